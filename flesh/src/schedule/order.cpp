#include "schedule/order.hpp"

#include <set>

#include "text/names.hpp"

namespace blackthorn {

namespace {

// before[a][b]: a must run before b, directly or through others.
class Precedence {
 public:
  explicit Precedence(std::size_t size) : before_(size, std::vector<bool>(size)) {}

  bool operator()(std::size_t a, std::size_t b) const { return before_[a][b]; }

  // False, with no change, if that would close a cycle.
  bool add(std::size_t a, std::size_t b) {
    if (a == b || before_[b][a]) return false;
    for (std::size_t from = 0; from < before_.size(); ++from)
      if (from == a || before_[from][a])
        for (std::size_t to = 0; to < before_.size(); ++to)
          if (to == b || before_[b][to]) before_[from][to] = true;
    return true;
  }

 private:
  std::vector<std::vector<bool>> before_;
};

// A thorn's own routine hides other thorns' routines of the same name.
std::vector<std::size_t> named(const std::vector<const Entry*>& siblings, std::size_t user, const std::string& name) {
  std::vector<std::size_t> own, others;
  for (std::size_t n = 0; n < siblings.size(); ++n)
    if (n != user && (same_name(siblings[n]->item->alias, name) || same_name(siblings[n]->item->name, name)))
      (siblings[n]->thorn == siblings[user]->thorn ? own : others).push_back(n);
  return own.empty() ? others : own;
}

void add_declared_order(const std::vector<const Entry*>& siblings, Precedence& before, Findings& findings) {
  const auto add = [&](std::size_t a, std::size_t b, const Location& where) {
    if (before.add(a, b)) return;
    std::vector<std::string> cycle{siblings[a]->name(), siblings[b]->name()};
    for (std::size_t n = 0; n < siblings.size(); ++n)
      if (before(b, n) && before(n, a)) cycle.push_back(siblings[n]->name());
    findings.error(where, "BEFORE and AFTER form a cycle among " + join(cycle));
  };
  for (std::size_t n = 0; n < siblings.size(); ++n) {
    for (const ccl::Name& name : siblings[n]->item->before)
      for (const std::size_t other : named(siblings, n, name.text)) add(n, other, name.where);
    for (const ccl::Name& name : siblings[n]->item->after)
      for (const std::size_t other : named(siblings, n, name.text)) add(other, n, name.where);
  }
}

// Of two thorns that write one variable in a stage, its owner, or the one that the other inherits, advances it.
bool advances_for(const Entry& first, const Entry& second, const VariableTable& variables) {
  if (!first.is_in_stage() || !second.is_in_stage() || first.thorn == second.thorn) return false;
  const ccl::Thorn& thorn = *first.thorn->declarations;
  const bool is_inherited = std::ranges::any_of(second.thorn->declarations->inherits, [&](const ccl::Name& name) {
    return same_name(name.text, thorn.implementation);
  });
  return std::ranges::any_of(first.writes, [&](const Use& use) {
    return find_use(second.writes, use.variable) != nullptr &&
           (is_inherited || variables[use.variable].info.thorn == thorn.name);
  });
}

struct Flow {
  std::set<int> reads, writes;

  explicit Flow(const Entry& entry) {
    for_each_routine(entry, [&](const Entry& routine) {
      if (routine.is_triggered) return;
      for (const Use& use : routine.reads)
        if (use.variable.time_level == 0) reads.insert(use.variable.id);
      for (const Use& use : routine.writes) writes.insert(use.variable.id);
    });
  }
  bool feeds(const Flow& other) const {
    return std::ranges::any_of(writes, [&](int id) { return other.reads.contains(id) && !other.writes.contains(id); });
  }
};

void add_data_order(const std::vector<const Entry*>& siblings, Precedence& before) {
  std::vector<Flow> flows;
  flows.reserve(siblings.size());
  for (const Entry* entry : siblings) flows.emplace_back(*entry);
  for (std::size_t a = 0; a < siblings.size(); ++a)
    for (std::size_t b = 0; b < siblings.size(); ++b)
      if (siblings[a]->thorn != siblings[b]->thorn && flows[a].feeds(flows[b])) before.add(a, b);
}

}  // namespace

std::vector<const Entry*> order_siblings(std::vector<const Entry*> siblings, const VariableTable& variables,
                                         Findings& findings) {
  const std::size_t count = siblings.size();
  Precedence before(count);
  add_declared_order(siblings, before, findings);
  for (std::size_t a = 0; a < count; ++a)
    for (std::size_t b = 0; b < count; ++b)
      if (!siblings[a]->takes_all_evolved && siblings[b]->takes_all_evolved) before.add(a, b);
  for (std::size_t a = 0; a < count; ++a)
    for (std::size_t b = 0; b < count; ++b)
      if (advances_for(*siblings[a], *siblings[b], variables)) before.add(a, b);
  add_data_order(siblings, before);

  std::vector<const Entry*> ordered;
  const auto is_ready = [&](std::size_t n) {
    for (std::size_t other = 0; other < count; ++other)
      if (siblings[other] != nullptr && before(other, n)) return false;
    return siblings[n] != nullptr;
  };
  while (ordered.size() < count) {
    std::size_t next = 0;
    while (!is_ready(next)) ++next;
    ordered.push_back(siblings[next]);
    siblings[next] = nullptr;
  }
  return ordered;
}

}  // namespace blackthorn
