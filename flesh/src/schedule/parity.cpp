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

std::vector<Index3> tensor_parities(const std::string& type, const std::string& tensor_parity, std::size_t variables) {
  const auto sign = sign_of(tensor_parity);
  if (!sign) return {};
  std::vector<Index3> parities;
  for (const std::string& indices : components_of(lower_case(type), variables)) {
    Index3& parity = parities.emplace_back(Index3{*sign, *sign, *sign});
    for (const char index : indices) parity[index - 'x'] *= -1;
  }
  return parities;
}

}  // namespace

std::vector<Index3> parities_of(const ccl::Group& group, Findings& findings) {
  const auto tag = [&](const std::string& key, const char* fallback) -> std::string {
    return group.tags.contains(key) ? group.tags.at(key) : fallback;
  };
  const std::size_t count = group.variables.size();
  const bool is_listed = group.tags.contains("parities");
  auto parities = is_listed ? listed_parities(tag("parities", ""))
                            : tensor_parities(tag("tensortypealias", "scalar"), tag("tensorparity", "+1"), count);
  if (parities.size() == count) return parities;
  findings.error(
      group.where,
      is_listed
          ? fmt::format("parities needs +1 or -1 three times for each of the {} variables of '{}'", count, group.name)
          : fmt::format("the tensor type '{}' with parity {} does not fit the {} variables of '{}'; the types "
                        "are scalar, U, D, DD_sym, UU_sym, DD, UU, DU and UD",
                        tag("tensortypealias", "scalar"), tag("tensorparity", "+1"), count, group.name));
  return std::vector<Index3>(count, {1, 1, 1});
}

}  // namespace blackthorn
