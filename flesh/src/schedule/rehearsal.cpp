#include "schedule/rehearsal.hpp"

#include <fmt/format.h>

#include "text/names.hpp"

namespace blackthorn {

Rehearsal::Rehearsal(const Schedule& schedule, const VariableTable& variables, bool has_outer_boundary, bool is_refined,
                     Findings& findings)
    : schedule_(schedule),
      variables_(variables),
      is_refined_(is_refined),
      findings_(findings),
      scheduler_(schedule, variables, has_outer_boundary, *this) {
  write("Before the grid has memory");
  walk(bins::checks);
  walk({"RECOVER_PARAMETERS"});
  write("Initial data");
  walk(bins::initial_data);
  initial_fields_ = fields_with_storage();
  scheduler_.drop_outdated(0);
  walk({"POSTSTEP", "ANALYSIS", "OUTPUT", "CPINITIAL"});

  is_writing_ = false;
  step();
  is_writing_ = true;
  write("Each step");
  step();
  write("The end");
  walk(bins::ending);

  write("When their variables are needed");
  depth_ = 2;
  for (const Trigger& trigger : schedule.triggers())
    for (const Entry* routine : trigger.routines) write_entry(*routine, "");
  is_writing_ = false;
}

void Rehearsal::walk(bins::List names) {
  for (const char* name : names) {
    if (schedule_.bin(name).empty()) continue;
    depth_ = 1;
    write(name);
    depth_ = 2;
    scheduler_.run_bin(name);
  }
  depth_ = 0;
}

void Rehearsal::step() {
  if (is_refined_) walk({"PREREGRID", "POSTPROLONG", "POSTREGRID"});
  scheduler_.start_step(0);
  walk({"PRESTEP", "EVOL"});
  if (schedule_.evolved().empty()) scheduler_.time_has_changed(0);
  if (is_refined_) walk({"POSTRESTRICT"});
  walk({"POSTSTEP", "ANALYSIS", "OUTPUT", "CHECKPOINT"});
}

void Rehearsal::expect_read(Variable variable) {
  scheduler_.require(std::array{Use{variable, ccl::Extent::interior}}, nullptr, 0);
}

int Rehearsal::fields_with_storage() const {
  return static_cast<int>(std::ranges::count_if(variables_.every_level(), [&](Variable variable) {
    return variables_[variable].is_grid_function() && scheduler_.validity(variable).has_storage;
  }));
}

int Rehearsal::stored_fields(int stage_copies) const {
  return std::max(initial_fields_,
                  fields_with_storage() + static_cast<int>(schedule_.evolved().size()) * (stage_copies - 1));
}

void Rehearsal::call(const Entry& routine, int /*level*/) {
  write_entry(routine, routine.is_triggered ? "triggered " : "");
}

void Rehearsal::copy_ghosts(std::span<const Variable> grid_functions, int /*level*/) {
  std::vector<std::string> groups;
  for (const Variable variable : grid_functions) {
    const VariableInfo& info = variables_[variable].info;
    if (std::string group = info.thorn + "::" + info.group; std::ranges::find(groups, group) == groups.end())
      groups.push_back(std::move(group));
  }
  write("sync " + join(groups));
}

void Rehearsal::enter(const Entry& group) {
  if (!group.children.empty()) write_entry(group, "group ");
  ++depth_;
}

void Rehearsal::leave(const Entry& /*group*/) { --depth_; }

void Rehearsal::read_invalid(const Entry* reader, const std::string& what) {
  findings_.error(reader != nullptr ? reader->item->where : Location{},
                  fmt::format("{} reads {}, which nothing has written by then",
                              reader != nullptr ? reader->name() : "output", what));
}

void Rehearsal::write(const std::string& line) {
  if (is_writing_) text_ += std::string(std::size_t{2} * depth_, ' ') + line + '\n';
}

void Rehearsal::write_entry(const Entry& entry, std::string_view prefix) {
  std::string line = std::string(prefix) + entry.name();
  for (const Variable flag : entry.if_nonzero) line += " if " + variables_.name_of(flag);
  for (const Variable flag : entry.while_nonzero) line += " while " + variables_.name_of(flag);
  write(entry.item->description.empty() ? line : line + ": " + entry.item->description);
}

}  // namespace blackthorn
