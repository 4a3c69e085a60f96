#include "driver/routine_context.hpp"

#include <fmt/format.h>

#include <boost/core/demangle.hpp>

namespace blackthorn {

namespace {

std::string readable(std::string_view type) { return boost::core::demangle(std::string(type).c_str()); }

}  // namespace

void RoutineContext::warn(std::string_view parameter, std::string_view cause) {
  if (world_.is_checking)
    world_.findings.warning(world_.composition.where_is(parameter), std::string(cause));
  else
    world_.warn(fmt::format("warning ({}, t = {:.6g}): {}", routine_.thorn->declarations->name, time_, cause));
}

void RoutineContext::info(std::string_view message) {
  if (world_.request.goal != Goal::print_schedule)
    world_.log << fmt::format("{}: {}\n", routine_.thorn->declarations->name, message) << std::flush;
}

double RoutineContext::reduce(Variable variable, Reduction reduction) {
  if (world_.variables[variable].is_grid_function()) return levels_.reduce(variable, reduction);
  const std::vector<double> values = driver_.read_values(variable);
  const Share all{values.data(), {{0, 0, 0}, {static_cast<int>(values.size()), 1, 1}}, {}};
  return blackthorn::reduce({&all, 1}, reduction, Ranks());
}

void RoutineContext::store_object(std::string_view type, std::shared_ptr<void> object) {
  if (!world_.services.emplace(type, std::move(object)).second)
    reject("",
           fmt::format("{} provides {}, which another thorn has provided already", routine_.name(), readable(type)));
}

void* RoutineContext::find_object(std::string_view type) const {
  const auto found = world_.services.find(type);
  return found == world_.services.end() ? nullptr : found->second.get();
}

void* RoutineContext::require_object(std::string_view type) const {
  if (void* object = find_object(type)) return object;
  throw std::runtime_error(
      fmt::format("{} needs {}, which no active thorn has provided", routine_.name(), readable(type)));
}

}  // namespace blackthorn
