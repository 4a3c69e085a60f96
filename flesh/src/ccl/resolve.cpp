#include "ccl/resolve.hpp"

#include <fmt/format.h>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

using Thorns = std::vector<const Thorn*>;

bool names_implementation(const std::vector<Name>& names, const Thorn& thorn) {
  return std::any_of(names.begin(), names.end(),
                     [&](const Name& name) { return same_name(name.text, thorn.implementation); });
}

bool inherits_from(const Thorn& a, const Thorn& b) { return names_implementation(a.inherits, b); }
bool are_friends(const Thorn& a, const Thorn& b) {
  return names_implementation(a.friends, b) || names_implementation(b.friends, a);
}

bool is_among(const Thorns& thorns, const Thorn* thorn) {
  return std::find(thorns.begin(), thorns.end(), thorn) != thorns.end();
}

// The user, and all that a chain of links reaches from it.
Thorns reachable(const Thorn& user, const Thorns& thorns, bool (*is_linked)(const Thorn&, const Thorn&)) {
  Thorns reached{&user};
  for (std::size_t i = 0; i < reached.size(); ++i) {
    for (const Thorn* thorn : thorns) {
      if (!is_among(reached, thorn) && is_linked(*reached[i], *thorn)) reached.push_back(thorn);
    }
  }
  return reached;
}

std::optional<ResolvedName> find_in_thorn(const Thorn& thorn, std::string_view name, int time_level) {
  for (const Group& group : thorn.groups) {
    const int count = static_cast<int>(group.variables.size());
    if (same_name(group.name, name)) return ResolvedName{&thorn, &group, 0, count, time_level};
    for (int i = 0; i < count; ++i) {
      if (same_name(group.variables[i], name)) return ResolvedName{&thorn, &group, i, 1, time_level};
    }
  }
  return std::nullopt;
}

// The name as it is, or else with fewer and fewer "_p". Those of vel[0] stand before the index, or after it.
std::optional<ResolvedName> find_with_time_level(const Thorn& thorn, std::string_view name) {
  std::string stem = lower_case(name), index;
  if (const auto open = stem.find('['), close = stem.find(']'); open < close && close != std::string::npos) {
    index = stem.substr(open, close + 1 - open);
    stem.erase(open, index.size());
  }
  for (int time_level = 0;; ++time_level) {
    if (auto found = find_in_thorn(thorn, stem + index, time_level)) return found;
    if (!stem.ends_with("_p")) return std::nullopt;
    stem.resize(stem.size() - 2);
  }
}

class Resolver {
 public:
  Resolver(const Name& name, const Thorn& user, std::span<const Thorn* const> thorns, Findings& findings)
      : name_(name), user_(user), findings_(findings), bare_name_(name.text), searched_{&user} {
    for (const Thorn* thorn : thorns) {
      if (!same_name(thorn->name, user.name)) searched_.push_back(thorn);
    }
    ancestors_ = reachable(user, searched_, inherits_from);
    friends_ = reachable(user, searched_, are_friends);
  }

  std::optional<ResolvedName> resolve() {
    if (!apply_qualifier()) return std::nullopt;
    std::optional<ResolvedName> visible, hidden;
    for (const Thorn* thorn : searched_) {
      const auto found = find_with_time_level(*thorn, bare_name_);
      if (!found) continue;
      if (!is_visible(*thorn, *found->group)) {
        if (!hidden || is_among(ancestors_, thorn)) hidden = found;
      } else if (!visible) {
        visible = found;
        if (thorn == &user_) break;
      } else if (!same_name(visible->thorn->implementation, thorn->implementation)) {
        return fail(fmt::format("'{0}' is ambiguous; write {1}::{0} or {2}::{0}", bare_name_,
                                visible->thorn->implementation, thorn->implementation));
      }
    }
    if (!visible) return fail(hidden ? why_hidden(*hidden) : why_unknown());
    if (visible->time_level >= visible->group->time_levels) {
      return fail(fmt::format("'{}' needs TIMELEVELS={}, but the group '{}' has {}", name_.text,
                              visible->time_level + 1, visible->group->name, visible->group->time_levels));
    }
    return visible;
  }

 private:
  bool apply_qualifier() {
    const std::size_t colons = name_.text.find("::");
    if (colons == std::string::npos) return true;
    const std::string qualifier = name_.text.substr(0, colons);
    bare_name_ = name_.text.substr(colons + 2);
    std::erase_if(searched_, [&](const Thorn* thorn) {
      return !same_name(thorn->implementation, qualifier) && !same_name(thorn->name, qualifier);
    });
    if (!searched_.empty()) return true;
    std::vector<std::string> known;
    for (const Thorn* thorn : ancestors_) known.push_back(thorn->implementation);
    fail(fmt::format("{} inherits no implementation '{}'{}", user_.name, qualifier, did_you_mean(qualifier, known)));
    return false;
  }

  bool is_visible(const Thorn& owner, const Group& group) const {
    if (&owner == &user_) return true;
    if (group.visibility == Visibility::private_) return false;
    return is_among(friends_, &owner) || (group.visibility == Visibility::public_ && is_among(ancestors_, &owner));
  }

  std::string why_hidden(const ResolvedName& found) const {
    if (found.group->visibility == Visibility::private_) {
      return fmt::format("'{}' is private to {}", name_.text, found.thorn->name);
    }
    return fmt::format("'{}' belongs to {}; add '{}: {}' to interface.ccl", name_.text, found.thorn->name,
                       found.group->visibility == Visibility::public_ ? "inherits" : "friend",
                       found.thorn->implementation);
  }

  std::string why_unknown() const {
    std::vector<std::string> known;
    for (const Thorn* thorn : searched_) {
      for (const Group& group : thorn->groups) {
        if (!is_visible(*thorn, group)) continue;
        known.push_back(group.name);
        known.insert(known.end(), group.variables.begin(), group.variables.end());
      }
    }
    return fmt::format("there is no group or variable '{}'{}", name_.text, did_you_mean(bare_name_, known));
  }

  std::nullopt_t fail(std::string cause) const {
    findings_.error(name_.where, std::move(cause));
    return std::nullopt;
  }

  const Name& name_;
  const Thorn& user_;
  Findings& findings_;
  std::string bare_name_;
  Thorns searched_, ancestors_, friends_;
};

}  // namespace

std::optional<ResolvedName> resolve(const Name& name, const Thorn& user, std::span<const Thorn* const> thorns,
                                    Findings& findings) {
  return Resolver(name, user, thorns, findings).resolve();
}

}  // namespace blackthorn::ccl
