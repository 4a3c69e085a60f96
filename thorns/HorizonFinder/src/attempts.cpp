#include "attempts.hpp"

#include "plan.hpp"

namespace HorizonFinder {

// The tables of harmonics, each made once.
struct Tables {
  Harmonics sphere, circles;
  std::vector<std::pair<std::vector<Symmetry>, Harmonics>> by_group{};

  const Harmonics& with(const std::vector<Symmetry>& group) {
    if (group.size() == 1) return sphere;
    for (const auto& [known, harmonics] : by_group)
      if (known == group) return harmonics;
    return by_group.emplace_back(group, Harmonics(sphere.l_max(), sphere.directions(), group)).second;
  }
};

namespace {

Tables& tables_for(Context& context, int l_max) {
  if (!context.find_service<Tables>()) {
    const int rings = 2 * ((3 * l_max + 6) / 4);  // half as many again as l_max needs, against aliasing
    const auto rule = context.service<Interpolation::Interpolator>().sphere_rule(rings);
    context.provide(std::make_shared<Tables>(Tables{{l_max, rule}, {l_max, great_circles(4 * rings)}}));
  }
  return context.service<Tables>();
}

// The flow keeps those of the grid's symmetries that its first surface has.
std::vector<Symmetry> group_of(const Surface& surface, const Grid& grid) {
  std::vector<Symmetry> group = symmetries_of(grid);
  std::erase_if(group, [&](const Symmetry& symmetry) { return !surface.image(symmetry).coincides_with(surface); });
  // At the edge of the tolerance, some of them may pass without their products.
  const auto has_product = [&](const Symmetry& a, const Symmetry& b) {
    constexpr Real3 generic{1, 2, 3};
    return std::ranges::any_of(group, [&](const Symmetry& c) { return c(generic) == a(b(generic)); });
  };
  for (const Symmetry& a : group)
    for (const Symmetry& b : group)
      if (!has_product(a, b)) return {Symmetry{}};
  return group;
}

bool is_image(const Start& image, const Start& start, const Symmetry& symmetry) {
  const auto is_image_of = [&](const Vec<double>& place, const Vec<double>& original) {
    return image.guess.is_negligible(length(place - Vec<double>{symmetry(original.parts)}));
  };
  return image.guess.coincides_with(start.guess.image(symmetry)) &&
         std::ranges::equal(image.punctures, start.punctures, is_image_of) &&
         (!image.radii_from || is_image_of(*image.radii_from, *start.radii_from));
}

}  // namespace

Attempt Attempts::from(const Start& start) {
  for (const auto& [known, attempt] : earlier_)
    for (const Symmetry& symmetry : symmetries_of(context_.grid()))
      if (is_image(start, known, symmetry))
        return {{attempt.flow.surface.image(symmetry), attempt.flow.iterations, attempt.flow.failure},
                attempt.horizon.image(symmetry)};
  return earlier_.emplace_back(start, run(start)).second;
}

Attempt Attempts::run(const Start& start) const {
  Tables& tables = tables_for(context_, params_.l_max);
  const Slice slice{context_, context_.service<SliceVariables>().list};
  Attempt attempt{flow(slice, tables.with(group_of(start.guess, context_.grid())), start.guess,
                       {params_.max_iterations, params_.tolerance, start.punctures})};
  if (!attempt.flow.failure.empty()) return attempt;
  const auto horizon = measure(slice, attempt.flow.surface, tables.sphere, tables.circles, start.radii_from);
  if (!horizon)
    attempt.flow.failure = "the surface left the grid";
  else if (!(horizon->rms_expansion * horizon->areal_radius() <= params_.max_expansion))
    attempt.flow.failure = "the flow stopped on a surface with more than HorizonFinder::max_expansion";
  else
    attempt.horizon = *horizon;
  return attempt;
}

}  // namespace HorizonFinder
