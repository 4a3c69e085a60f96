#include "run/storage.hpp"

#include <utility>

namespace blackthorn {

Storage::Storage(const VariableTable& variables)
    : variables_(variables), levels_(variables.level_count()), copies_(variables.count()) {
  for (const Variable variable : variables.every_level()) {
    const VariableRecord& record = variables[variable];
    if (record.is_grid_function()) continue;
    if (record.info.is_integer)
      at(variable).integers.resize(record.size());
    else
      at(variable).reals.resize(record.size());
  }
}

void Storage::reserve_grid(std::size_t field_length, int copies_of_evolved, int evolved) {
  field_length_ = field_length;
  copies_of_evolved_ = copies_of_evolved;
  const auto fields = std::ranges::count_if(variables_.every_level(),
                                            [&](Variable level) { return variables_[level].is_grid_function(); });
  // One more copy than needed of each evolved variable leaves room for a spare.
  arena_.emplace(field_length, fields + std::ptrdiff_t{evolved} * copies_of_evolved);
}

Arena& Storage::arena() {
  if (!arena_) throw std::logic_error("grid functions have no memory before BASEGRID");
  return *arena_;
}

double* Storage::field(Variable variable) {
  double*& field = at(variable).field;
  if (field == nullptr) field = arena().allocate();
  return field;
}

void Storage::release(Variable variable) {
  if (double* field = std::exchange(at(variable).field, nullptr)) arena().release(field);
}

void* Storage::values(Variable variable) {
  if (variables_[variable].info.is_integer) return at(variable).integers.data();
  return at(variable).reals.data();
}

std::vector<double> Storage::values_as_reals(Variable variable) const {
  const Level& level = levels_[variables_.level_index(variable)];
  if (!variables_[variable].info.is_integer) return level.reals;
  return {level.integers.begin(), level.integers.end()};
}

void Storage::set_values(Variable variable, std::span<const double> values) {
  const VariableRecord& record = variables_[variable];
  if (record.is_grid_function() || values.size() != record.size())
    throw std::invalid_argument(std::to_string(values.size()) + " values do not fit " + record.info.full_name());
  if (record.info.is_integer)
    std::ranges::transform(values, at(variable).integers.begin(), [](double value) { return static_cast<Int>(value); });
  else
    std::ranges::copy(values, at(variable).reals.begin());
}

std::span<double* const> Storage::copies(Variable variable) {
  std::vector<double*>& copies = copies_[variable.id];
  if (copies.empty()) copies.push_back(field(variable));
  while (std::ssize(copies) < copies_of_evolved_) copies.push_back(arena().allocate());
  return copies;
}

void Storage::make_current(Variable variable, int copy) { at(variable).field = copies_[variable.id].at(copy); }

void Storage::replace_copy(Variable variable, int copy, double* spare) {
  arena().release(std::exchange(copies_[variable.id].at(copy), spare));
}

void Storage::start_step(std::span<const Variable> evolved) {
  for (int id = 0; id < variables_.count(); ++id) {
    const int levels = variables_[{id}].info.time_levels;
    const bool is_evolved = std::ranges::find(evolved, Variable{id}) != evolved.end();
    const auto first = levels_.begin() + variables_.level_index({id});
    if (!is_evolved) {
      std::rotate(first, first + levels - 1, first + levels);
    } else if (levels > 1) {
      std::rotate(first + 1, first + levels - 1, first + levels);
      std::copy_n(field({id}), field_length_, field({id, 1}));
    }
    if (std::vector<double*>& copies = copies_[id]; !copies.empty())
      std::swap(copies[0], *std::ranges::find(copies, first->field));
  }
}

}  // namespace blackthorn
