#include "execution/fields.hpp"

#include <utility>

namespace blackthorn {

Fields::Fields(const VariableTable& variables, const Sizes& sizes)
    : variables_(variables),
      sizes_(sizes),
      arena_(sizes.length, sizes.expected_blocks),
      time_levels_(variables.level_count()),
      copies_(variables.count()) {}

double* Fields::operator[](Variable variable) {
  if (sizes_.length == 0) throw std::logic_error("grid functions have no memory before BASEGRID");
  double*& field = at(variable);
  if (field == nullptr) field = arena_.allocate();
  return field;
}

void Fields::release(Variable variable) {
  if (double* field = std::exchange(at(variable), nullptr)) arena_.release(field);
}

std::span<double* const> Fields::copies(Variable variable) {
  std::vector<double*>& copies = copies_[variable.id];
  if (copies.empty()) copies.push_back((*this)[variable]);
  while (std::ssize(copies) < sizes_.copies_of_evolved) copies.push_back(arena_.allocate());
  return copies;
}

void Fields::replace_copy(Variable variable, int copy, double* spare) {
  arena_.release(std::exchange(copies_[variable.id].at(copy), spare));
}

void Fields::start_step(std::span<const Variable> evolved) {
  for (int id = 0; id < variables_.count(); ++id) {
    const int count = variables_[{id}].info.time_levels;
    const bool is_evolved = std::ranges::find(evolved, Variable{id}) != evolved.end();
    const auto first = time_levels_.begin() + variables_.level_index({id});
    if (!is_evolved) {
      std::rotate(first, first + count - 1, first + count);
    } else if (count > 1) {
      std::rotate(first + 1, first + count - 1, first + count);
      std::copy_n((*this)[{id}], sizes_.length, (*this)[{id, 1}]);
    }
    if (std::vector<double*>& copies = copies_[id]; !copies.empty())
      std::swap(copies[0], *std::ranges::find(copies, *first));
  }
}

}  // namespace blackthorn
