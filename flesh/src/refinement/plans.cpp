#include "refinement/plans.hpp"

namespace blackthorn {

namespace {

Resampler prolong(const Shape& coarse, const Shape& fine, const Kind& kind,
                  std::function<std::vector<Resampler::Target>(int rank)> targets_of, Resampler::Reading reading) {
  const Rules rules = fine.geometry().prolongation(fine.level(), kind);
  const auto ranks_reading = [&](const Box& sources) { return fine.ranks_near(rules.readers_of(sources)); };
  return {rules, coarse, kind.centring, {std::move(targets_of), ranks_reading}, reading};
}

Index3 order_of_axes(const Box& slab) {
  Index3 thinnest_first{0, 1, 2};
  std::ranges::stable_sort(thinnest_first, {}, [&](int axis) { return slab.extent(axis); });
  // Along x the loops are least efficient, so that axis comes while there are few points.
  if (thinnest_first[2] == 0) std::swap(thinnest_first[1], thinnest_first[2]);
  return thinnest_first;
}

template <class Key, class Plan> const Plan& made(std::map<Key, Plan>& plans, const Key& key, const auto& make) {
  const auto found = plans.find(key);
  return found != plans.end() ? found->second : plans.emplace(key, make()).first->second;
}

}  // namespace

Transfer plan_ghost_copies(const Shape& shape, const Centring& centring, int rank) {
  const auto ghosts_on = [&](int any_rank) {
    std::vector<Piece> ghosts = ghosts_of(shape.components_of(any_rank));
    for (const Component& part : shape.components_of(any_rank))
      for (const Box& box : shape.rim(centring).within(part.all)) ghosts.push_back({box, part.layout});
    return ghosts;
  };
  const Holdings sources = shape.holdings(centring);
  return {sources,
          shape.holdings(centring.with_x_and_y_swapped()),
          {ghosts_on, sources.ranks_near},
          shape.geometry().images(shape.level(), centring),
          rank};
}

Resampler plan_ghost_prolongation(const Shape& coarse, const Shape& fine, const Kind& kind) {
  const BoxIndex& slabs = fine.interpolated_ghosts(kind.centring);
  const auto targets_of = [&](int rank) {
    std::vector<Resampler::Target> targets;
    for (const SharedArray& array : arrays_of(fine.components_of(rank))) {
      const BoxIndex stored(array.stored);
      for (const int number : slabs.meeting(bounds_of(array.stored)))
        for (const Box& slab = slabs.boxes()[number]; const Box& box : united(stored.within(slab)))
          targets.push_back({{box, array.layout}, order_of_axes(slab)});
    }
    return targets;
  };
  return prolong(coarse, fine, kind, targets_of, Resampler::Reading::gathered);
}

Transfer plan_kept_points(const Shape& before, const Shape& after, const Centring& centring) {
  return {before.holdings(centring), after.holdings(centring), after.rank()};
}

Resampler plan_new_points(const Shape& coarse, const Shape* before, const Shape& fine, const Kind& kind) {
  const BoxIndex nothing;
  const BoxIndex& kept = before != nullptr ? before->held(kind.centring) : nothing;
  const auto targets_of = [&](int rank) {
    std::vector<Resampler::Target> targets;
    for (const Component& part : fine.components_of(rank))
      for (const Box& box : kept.outside({kind.has_boundary ? part.all : part.interior}))
        targets.push_back({{box, part.layout}});
    return targets;
  };
  return prolong(coarse, fine, kind, targets_of, Resampler::Reading::in_place);
}

Restriction::Restriction(const Shape& coarse, const Shape& fine, const Kind& kind) {
  const Rules rules = fine.geometry().restriction(fine.level(), kind);
  const int reach = rules[0].degree + 1;
  Boxes readers;
  for (const Box& box : fine.lacking(reach, kind.centring)) readers.push_back(rules.readers_of(box));
  const BoxIndex incomplete(std::move(readers));

  // The first staggered value lies on an outer face or beyond it, as the one that mirrors it lies in the boundary.
  Box inside = coarse.grid().interior();
  for (int axis = 0; axis < 3; ++axis)
    if (kind.centring.is_staggered[axis] && coarse.grid().axes[axis].lower == Face::outer) ++inside.begin[axis];

  const auto results_of = [&](int rank) {
    Boxes covered;
    for (const Component& part : fine.components_of(rank)) {
      // A staggered value goes with the point above it, which is the one that a period has.
      Box box = part.interior;
      for (int axis = 0; axis < 3; ++axis) box = shifted(box, axis, kind.centring.is_staggered[axis] ? -1 : 0);
      covered.push_back(rules.points_at(box));
    }
    std::vector<Piece> results;
    std::ptrdiff_t length = 0;
    for (const Box& box : united(incomplete.outside(within(covered, inside)))) {
      results.push_back({box, dense_layout(box, length)});
      length += box.size();
    }
    return results;
  };
  const auto targets_of = [&](int rank) {
    std::vector<Resampler::Target> targets;
    for (const Piece& result : results_of(rank)) targets.push_back({result, {2, 1, 0}});
    return targets;
  };
  const auto ranks_reading = [&](const Box& sources) { return fine.ranks_near(sources.grown(reach)); };
  const auto ranks_computing = [&](const Box& results) { return fine.ranks_near(rules.source_of(results)); };
  length_ = points_in(boxes_of(results_of(fine.rank())));
  resampler_.emplace(rules, fine, kind.centring, Resampler::Targets{targets_of, ranks_reading},
                     Resampler::Reading::in_place);
  delivery_ = Transfer({results_of, ranks_computing}, coarse.holdings(), fine.rank());
}

void Restriction::run(std::span<const Cargo> cargo, std::vector<double>& results, Workspace& space) const {
  results.resize(std::max(results.size(), cargo.size() * length_));
  std::vector<Cargo> computed, delivered;
  for (const Cargo& field : cargo) {
    double* own = results.data() + computed.size() * length_;
    computed.emplace_back(field).to = own;
    delivered.push_back({own, field.to, field.parity});
  }
  resampler_->run(computed, space);
  delivery_.run(delivered, space.mail);
}

Plans::OfLevel& Plans::of(int level) {
  const auto &fine = hierarchy_.shapes().at(level), &coarse = hierarchy_.shapes()[std::max(level - 1, 0)];
  OfLevel& plans = by_level_[level];
  if (plans.fine != fine) plans.ghost_copies.clear();
  if (plans.fine != fine || plans.coarse != coarse) plans = {coarse, fine, std::move(plans.ghost_copies), {}, {}, {}};
  return plans;
}

const Transfer& Plans::ghost_copies(int level, const Centring& centring) {
  OfLevel& plans = of(level);
  return made(plans.ghost_copies, centring,
              [&] { return plan_ghost_copies(*plans.fine, centring, plans.fine->rank()); });
}

const Resampler& Plans::ghost_prolongation(int fine_level, const Kind& kind) {
  OfLevel& plans = of(fine_level);
  return made(plans.ghost_prolongations, kind,
              [&] { return plan_ghost_prolongation(*plans.coarse, *plans.fine, kind); });
}

const Resampler& Plans::whole_prolongation(int fine_level, const Kind& kind) {
  OfLevel& plans = of(fine_level);
  return made(plans.whole_prolongations, kind,
              [&] { return plan_new_points(*plans.coarse, nullptr, *plans.fine, kind); });
}

const Restriction& Plans::restriction(int fine_level, const Kind& kind) {
  OfLevel& plans = of(fine_level);
  return made(plans.restrictions, kind, [&] { return Restriction(*plans.coarse, *plans.fine, kind); });
}

}  // namespace blackthorn
