#include "execution/values.hpp"

#include <utility>

namespace blackthorn {

Values::Values(const Domain& domain)
    : domain_(domain), time_levels_(domain.variables.level_count()), pending_counts_(domain.variables.count()) {
  for (const Variable variable : domain.variables.every_level()) {
    const VariableRecord& record = domain.variables[variable];
    if (record.is_grid_function()) continue;
    if (record.info.is_integer)
      at(variable).integers.resize(record.size());
    else
      at(variable).reals.resize(record.size());
  }
}

void* Values::data(Variable variable) {
  if (domain_.variables[variable].info.is_integer) return at(variable).integers.data();
  return at(variable).reals.data();
}

std::vector<double> Values::as_reals(Variable variable) const {
  const TimeLevel& values = time_levels_[domain_.variables.level_index(variable)];
  if (!domain_.variables[variable].info.is_integer) return values.reals;
  return {values.integers.begin(), values.integers.end()};
}

void Values::set(Variable variable, std::span<const double> values) {
  const VariableRecord& record = domain_.variables[variable];
  if (record.is_grid_function() || values.size() != record.size())
    throw std::invalid_argument(std::to_string(values.size()) + " values do not fit " + record.info.full_name());
  if (record.info.is_integer)
    std::ranges::transform(values, at(variable).integers.begin(), [](double value) { return static_cast<Int>(value); });
  else
    std::ranges::copy(values, at(variable).reals.begin());
}

void Values::rotate_time_levels() {
  for (int id = 0; id < domain_.variables.count(); ++id) {
    const auto first = time_levels_.begin() + domain_.variables.level_index({id});
    const int count = domain_.variables[{id}].info.time_levels;
    std::rotate(first, first + count - 1, first + count);
  }
}

Int* Values::pending_count(Variable counter) {
  has_pending_counts_ = true;
  return &pending_counts_[counter.id];
}

void Values::reset_counters() {
  for (int id = 0; id < domain_.variables.count(); ++id)
    if (domain_.variables[{id}].is_reset) at({id}).integers[0] = pending_counts_[id] = 0;
}

void Values::settle_counts() {
  domain_.ranks.sum(pending_counts_);
  for (int id = 0; id < domain_.variables.count(); ++id)
    if (domain_.schedule.is_counter({id})) at({id}).integers[0] += std::exchange(pending_counts_[id], 0);
  has_pending_counts_ = false;
}

}  // namespace blackthorn
