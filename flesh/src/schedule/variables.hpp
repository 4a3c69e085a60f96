// The active thorns' variables.
#pragma once

#include <blackthorn/driver.hpp>

#include "schedule/active_thorn.hpp"

namespace blackthorn {

struct VariableRecord {
  VariableInfo info;
  const ccl::Group* group;
  bool is_optional, is_accumulated, is_reset, is_checkpointed;
  int first_level;  // where its time levels start in a list of all variables' levels
  bool is_prolongated = true;
  bool has_storage_statement = false;

  bool is_grid_function() const { return info.kind == VariableKind::grid_function; }
  bool is_conservative() const { return group->transfer == ccl::TransferOperator::conservative; }
  // The number of values in a scalar or array.
  std::size_t size() const;
};

class VariableTable {
 public:
  VariableTable(std::span<const ActiveThorn> thorns, Findings& findings);

  int count() const { return static_cast<int>(records_.size()); }
  const VariableRecord& operator[](Variable variable) const { return records_.at(variable.id); }
  void set_parity(Variable variable, const Index3& parity);
  void set_quarter_turn(bool has_quarter_turn) { has_quarter_turn_ = has_quarter_turn; }
  // The variable that its ghosts come from as well: under a quarter turn another component, and else itself.
  Variable partner_of(Variable variable) const {
    return {variable.id + (has_quarter_turn_ ? (*this)[variable].info.swap_offset : 0), variable.time_level};
  }
  // "ADMBase::gxx", with _p for each earlier time level.
  std::string name_of(Variable variable) const;

  // Numbers every time level of every variable.
  int level_count() const { return level_count_; }
  int level_index(Variable variable) const { return (*this)[variable].first_level + variable.time_level; }
  std::vector<Variable> every_level() const;

  // A name in a thorn's schedule.ccl. Nothing, with an error, if it is unknown.
  std::vector<Variable> resolve(const ccl::Name& name, const ccl::Thorn& user, Findings& findings) const;
  // "prefix::group" or "prefix::variable", where the prefix is a thorn or an implementation.
  std::vector<Variable> find(std::string_view full_name) const;
  // The same for a single variable, which wins over a group of its name.
  Variable find_one(std::string_view full_name) const;
  std::vector<std::string> known_names() const;

 private:
  void add_group(const ActiveThorn& thorn, const ccl::Group& group, std::optional<int> stored_levels,
                 Findings& findings);

  std::vector<const ccl::Thorn*> thorns_;
  std::vector<VariableRecord> records_;
  std::map<const ccl::Group*, int> first_ids_;
  int level_count_ = 0;
  bool has_quarter_turn_ = false;
};

}  // namespace blackthorn
