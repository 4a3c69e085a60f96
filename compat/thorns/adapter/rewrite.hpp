// From a Cactus thorn's .ccl files to native ones. Every thorn takes a step before any takes the next.
#pragma once

#include "cactus_thorn.hpp"

namespace blackthorn::cactus {

// Reads the foreign thorns, and takes all the steps below. False after an error.
bool rewrite_all(Company& company, Findings& findings);

void rewrite_parameters(CactusThorn& thorn, const Company& company, Findings& findings);
void rewrite_interface(CactusThorn& thorn, const Company& company, Findings& findings);
// Lists the groups that it sees, and makes it inherit their native owners.
void find_seen_groups(CactusThorn& thorn, const Company& company, Findings& findings);
void rewrite_configuration(CactusThorn& thorn, const Company& company, Findings& findings);
void rewrite_schedule(CactusThorn& thorn, const Company& company, Findings& findings);

// The flesh evaluates sizes and conditions before anything is accumulated.
void refuse_accumulators(const ccl::Syntax& expression, const CactusThorn& thorn, const Company& company,
                         const ccl::Reader& reader);

// Whether it has an entry in a group of that name.
bool schedules_in(const CactusThorn& thorn, std::string_view group);
inline bool adds_own_fluid(const CactusThorn& thorn) {
  return schedules_in(thorn, "HydroBase_Con2Prim") && schedules_in(thorn, "AddToTmunu");
}

// Calls visit(item) for each routine and group of a schedule.
void for_each_item(const ccl::Syntax& statement, const auto& visit) {
  if (statement.kind == "item")
    visit(statement);
  else
    for (const ccl::Syntax& inner : statement.children) for_each_item(inner, visit);
}

}  // namespace blackthorn::cactus
