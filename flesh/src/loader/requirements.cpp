#include "loader/requirements.hpp"

#include <algorithm>

#include "text/names.hpp"

namespace blackthorn {

std::vector<Requirement> requirements_of(const ccl::Thorn& thorn) {
  std::vector<Requirement> requirements;
  const auto need_implementation = [&](const std::string& name) {
    requirements.push_back({"the implementation '" + name + "'",
                            [&name](const ccl::Thorn& other) { return same_name(other.implementation, name); }});
  };
  for (const auto& name : thorn.inherits) need_implementation(name.text);
  for (const auto& shared : thorn.shared_parameters) need_implementation(shared.implementation);

  for (const auto& name : thorn.required_thorns)
    requirements.push_back({"the thorn '" + name.text + "'",
                            [&name](const ccl::Thorn& other) { return same_name(other.name, name.text); }});

  for (const auto& function : thorn.functions) {
    const auto provides = [&function](const ccl::Thorn& other) {
      return std::ranges::any_of(other.functions, [&](const ccl::Function& offered) {
        return offered.name == function.name && !offered.provided_with.empty();
      });
    };
    if (function.is_required) requirements.push_back({"the function '" + function.name + "'", provides});
  }
  return requirements;
}

}  // namespace blackthorn
