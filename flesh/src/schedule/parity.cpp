#include "schedule/parity.hpp"

#include <fmt/format.h>

#include "text/names.hpp"

namespace blackthorn {

namespace {

// The indices of each component, in the order of storage. Nothing for an unknown type.
std::vector<std::string> components_of(const std::string& type, std::size_t variables) {
  if (type == "scalar") return {variables, ""};
  if (type == "u" || type == "d") return {"x", "y", "z"};
  if (type == "dd_sym" || type == "uu_sym") return {"xx", "xy", "xz", "yy", "yz", "zz"};
  if (type == "dd" || type == "uu" || type == "du" || type == "ud")
    return {"xx", "xy", "xz", "yx", "yy", "yz", "zx", "zy", "zz"};
  return {};
}

std::optional<int> sign_of(const std::string& word) {
  if (word == "1" || word == "+1") return 1;
  if (word == "-1") return -1;
  return std::nullopt;
}

std::vector<Index3> listed_parities(const std::string& list) {
  const auto words = split_words(list);
  if (words.size() % 3 != 0) return {};
  std::vector<Index3> parities(words.size() / 3);
  for (std::size_t n = 0; n < words.size(); ++n) {
    const auto sign = sign_of(words[n]);
    if (!sign) return {};
    parities[n / 3][n % 3] = *sign;
  }
  return parities;
}

std::vector<Index3> tensor_parities(const std::vector<std::string>& components, int sign) {
  std::vector<Index3> parities;
  for (const std::string& indices : components) {
    Index3& parity = parities.emplace_back(Index3{sign, sign, sign});
    for (const char index : indices) parity[index - 'x'] *= -1;
  }
  return parities;
}

// The exchange of x and y is a reflection too, so a pseudotensor takes its sign.
void set_swaps(const std::vector<std::string>& components, int sign, std::span<VariableInfo> variables) {
  for (int n = 0; n < std::ssize(components); ++n) {
    std::string swapped = components[n];
    for (char& index : swapped) index = index == 'x' ? 'y' : index == 'y' ? 'x' : 'z';
    if (std::ranges::count(components, swapped) == 0) std::ranges::reverse(swapped);
    VariableInfo& own = variables[n];
    own.swap_offset =
        swapped.empty() ? 0 : static_cast<int>(std::ranges::find(components, swapped) - components.begin()) - n;
    own.swap_sign = variables[n + own.swap_offset].centring == own.centring.with_x_and_y_swapped() ? sign : 0;
  }
}

// Returns how many of the first variables form a tensor.
std::size_t infer_first_tensor(std::span<VariableInfo> variables) {
  for (const char* type : {"dd", "dd_sym", "u", "scalar"})
    for (const int sign : {1, -1})
      if (const auto components = components_of(type, 1);
          components.size() <= variables.size() &&
          std::ranges::equal(tensor_parities(components, sign), variables.first(components.size()), {}, {},
                             &VariableInfo::parity)) {
        set_swaps(components, sign, variables);
        return components.size();
      }
  variables[0].swap_offset = variables[0].swap_sign = 0;
  return 1;
}

}  // namespace

void infer_swaps(std::span<VariableInfo> variables) {
  while (!variables.empty()) variables = variables.subspan(infer_first_tensor(variables));
}

void set_transformations(const ccl::Group& group, std::span<VariableInfo> variables, Findings& findings) {
  const auto tag = [&](const std::string& key, const char* fallback) -> std::string {
    return group.tags.contains(key) ? group.tags.at(key) : fallback;
  };
  const std::size_t count = variables.size();
  const bool is_listed = group.tags.contains("parities");
  const std::optional<int> sign = sign_of(tag("tensorparity", "+1"));
  const auto components =
      sign ? components_of(lower_case(tag("tensortypealias", "scalar")), count) : std::vector<std::string>{};
  const auto parities =
      is_listed ? listed_parities(tag("parities", "")) : tensor_parities(components, sign.value_or(1));
  if (parities.size() == count) {
    for (std::size_t n = 0; n < count; ++n) variables[n].parity = parities[n];
    is_listed ? infer_swaps(variables) : set_swaps(components, sign.value_or(1), variables);
    return;
  }
  findings.error(
      group.where,
      is_listed
          ? fmt::format("parities needs +1 or -1 three times for each of the {} variables of '{}'", count, group.name)
          : fmt::format("the tensor type '{}' with parity {} does not fit the {} variables of '{}'; the types "
                        "are scalar, U, D, DD_sym, UU_sym, DD, UU, DU and UD",
                        tag("tensortypealias", "scalar"), tag("tensorparity", "+1"), count, group.name));
}

}  // namespace blackthorn
