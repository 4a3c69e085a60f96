// The typed values of the active thorns' parameters.
#pragma once

#include <deque>
#include <span>

#include "ccl/thorn.hpp"
#include "par/parse.hpp"

namespace blackthorn {

struct ParameterValue {
  const ccl::Thorn* thorn;
  const ccl::Parameter* declaration;
  std::vector<ccl::Range> ranges;  // with those that active thorns add
  std::vector<ccl::Value> values;  // a keyword is spelt as in its declaration
  std::optional<Location> assigned_at;
  std::map<std::size_t, Location> elements_assigned_at{};
  ccl::Value default_value{};
};

// Gives every known thorn, active or not. It is only called to explain an error.
using KnownThorns = std::function<std::vector<const ccl::Thorn*>()>;

class Parameters {
 public:
  // The defaults, then the file's assignments. A bad assignment is reported and leaves the default.
  Parameters(std::span<const ccl::Thorn* const> active, const par::File& file, const KnownThorns& known,
             Findings& findings);

  // "Thorn::name" or "implementation::name", with or without an index.
  const ParameterValue* find(std::string_view full_name) const;
  // One of a thorn's own, shared or global parameters, by its local name.
  const ParameterValue* find(const ccl::Thorn& user, std::string_view local_name) const;
  const std::deque<ParameterValue>& all() const { return values_; }

  // A parameter file with ActiveThorns and every value, which gives these same values under any file name.
  std::string resolved_file() const;
  // Its lines after ActiveThorns, or only those for the parameters that the file did not set.
  std::string assignments(bool only_defaults) const;

 private:
  std::vector<const ccl::Thorn*> active_;
  std::deque<ParameterValue> values_;
};

// In parameter-file syntax; it reads back as exactly this value.
std::string to_par_syntax(const ccl::Value& value);

}  // namespace blackthorn
