#include "identity.hpp"

#include <fmt/format.h>

#include "PunctureTracker.hpp"

namespace HorizonFinder {
namespace {

std::string name_of(std::string_view kind, int number, const Symmetry& symmetry) {
  return fmt::format("{}{} {}", symmetry == Symmetry{} ? "" : "an image of ", kind, number);
}

bool lie_apart(const Surface& a, const Surface& b) { return !a.encloses(b.centre) && !b.encloses(a.centre); }

}  // namespace

Identity::Identity(const FindHorizons& in, int n)
    : has_punctures_(in.params.puncture[n] >= 0), expected_(Plan(in).expected(n)) {
  if (has_punctures_ && !Plan(in).is_common(n)) {
    list_other_punctures(in.context, in.params.puncture[n]);
  } else if (expected_) {
    reach_ = Plan(in).within_reach(n);
    list_neighbours(in, n);
  }
}

// Two tracks, or a track and its image, that start closer than any level resolves are those of one hole.
void Identity::list_other_punctures(const Context& context, int own) {
  const auto& punctures = context.service<PunctureTracker::Punctures>();
  const double resolved = smallest_radius_on(context.levels().grid(context.levels().max_count() - 1));
  for (const Symmetry& symmetry : symmetries_of(context.grid()))
    for (int other = 0; other < std::ssize(punctures.positions); ++other) {
      if (!punctures.positions[other]) continue;
      const Vec<double> start{symmetry(punctures.initial_positions[other])};
      if (length(start - Vec<double>{punctures.initial_positions[own]}) > resolved)
        other_punctures_.push_back({name_of("puncture", other, symmetry), {symmetry(*punctures.positions[other])}});
    }
}

void Identity::list_neighbours(const FindHorizons& in, int n) {
  const Plan plan(in);
  for (const Symmetry& symmetry : symmetries_of(in.context.grid()))
    for (int other = 0; other < in.params.N_horizons; ++other) {
      const std::optional<Surface> horizon = plan.expected(other);
      if (!horizon || plan.has_ended(other) || (other == n && symmetry == Symmetry{})) continue;
      if (lie_apart(plan.last_found(other).image(symmetry), plan.last_found(n)))
        neighbours_.push_back({name_of("horizon", other + 1, symmetry), {symmetry(horizon->centre.parts)}});
    }
}

std::string Identity::other_puncture_in(const Surface& surface) const {
  for (const Hole& hole : other_punctures_)
    if (surface.encloses(hole.centre)) return hole.name;
  return {};
}

// A neighbour within the expected surface was swallowed earlier, unless the horizon has jumped outwards now.
std::string Identity::neighbour_in(const Surface& surface) const {
  for (const Hole& hole : neighbours_)
    if (surface.encloses(hole.centre) &&
        (!expected_->encloses(hole.centre) || surface.mean_radius() > 1.25 * expected_->mean_radius()))
      return hole.name;
  return {};
}

std::string Identity::objection(const Surface& surface, const Guess& guess) const {
  if (const std::string other = other_puncture_in(surface); !other.empty())
    return fmt::format("the flow went to a common horizon, which also encloses {}", other);
  const bool is_where_sought = guess.is_from_last_horizon || surface.encloses(guess.surface.centre);
  if (!is_where_sought && (has_punctures_ || !reach_ || !reach_->encloses(surface.centre)))
    return "the flow went to a horizon that does not enclose the origin of the search";
  if (has_punctures_ || !expected_ || surface.encloses(expected_->centre)) return {};
  for (const Hole& neighbour : neighbours_)
    if (length(surface.centre - neighbour.centre) < length(surface.centre - expected_->centre))
      return fmt::format("the flow went to {}", neighbour.name);
  return {};
}

}  // namespace HorizonFinder
