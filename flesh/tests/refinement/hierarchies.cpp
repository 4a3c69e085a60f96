// Random hierarchies, on every kind of axis.
#include <cmath>
#include <random>

#include "catch.hpp"
#include "grid/decompose.hpp"
#include "grid/rows.hpp"
#include "refinement/hierarchy.hpp"
#include "refinement/plans.hpp"
#include "refinement/weights.hpp"

namespace {

using namespace blackthorn;

struct Sample {
  Sample(unsigned seed, int levels, int ranks, int rank = 0)
      : random(seed), hierarchy({std::vector(levels, 1), 3 + 2 * below(2), {}, 2 * below(3)}) {
    Grid grid{.ghost_width = 1 + below(4)};
    for (Axis& axis : grid.axes) {
      const auto lower = static_cast<Face>(below(3));
      axis = {2 * grid.ghost_width + 12 + below(8), lower, lower == Face::periodic ? lower : Face::outer, 0.125};
      axis.anchor_index = (lower == Face::reflected ? grid.ghost_width : axis.points / 2) - 0.5 * below(2);
    }
    hierarchy.set_base(grid, decompose(grid, ranks, rank));
  }

  int below(int end) { return static_cast<int>(random() % end); }

  // A box on the finest level, about a point that it returns.
  Real3 ask_for_box() {
    const Geometry& geometry = hierarchy.geometry();
    const int level = geometry.max_levels() - 1;
    Real3 centre{}, lower{}, upper{};
    for (int axis = 0; axis < 3; ++axis) {
      const Grid& grid = geometry.grid(0);
      const double first = grid.axes[axis].coordinate(grid.ghost_width);
      centre[axis] = first + 0.125 * (grid.interior().extent(axis) - 1) * std::clamp(below(140) - 20, 0, 100) / 100;
      if (grid.is_reflected(axis) && below(2) == 0) centre[axis] *= -1;
      if (grid.is_periodic(axis)) centre[axis] += (below(3) - 1) * 0.125 * grid.interior().extent(axis);
      const double radius = (1 + below(5)) * geometry.grid(level).axes[axis].spacing;
      lower[axis] = centre[axis] - radius;
      upper[axis] = centre[axis] + radius;
    }
    hierarchy.request(level, lower, upper);
    return centre;
  }

  std::mt19937 random;
  Hierarchy hierarchy;
};

// Odd across mirrors, constant along periods, and of a degree that the stencils give exactly.
double polynomial(const Grid& grid, const Index3& index) {
  double value = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double x = grid.axes[axis].coordinate(index[axis]);
    value *= grid.is_periodic(axis) ? 1 : x * (1 - x * x) + (grid.is_reflected(axis) ? 0 : 0.5 + x * x);
  }
  return value;
}

void for_each_value(const Box& box, const Layout& layout, std::vector<double>& field, const auto& body) {
  for_each_row(box, layout, [&](std::ptrdiff_t offset, Index3 index) {
    for (; index[0] < box.end[0]; ++index[0]) body(field[offset++], index);
  });
}

std::vector<double> sampled(const Shape& shape) {
  std::vector<double> field(shape.field_length(0), NAN);
  for (const Component& part : shape.components())
    for_each_value(part.all, part.layout, field,
                   [&](double& value, const Index3& index) { value = polynomial(shape.grid(), index); });
  return field;
}

int wrong_points(const Shape& shape, Box Component::*region, std::vector<double>& field) {
  int wrong = 0;
  for (const Component& part : shape.components())
    for_each_value(part.*region, part.layout, field, [&](double value, const Index3& index) {
      wrong += std::abs(value - polynomial(shape.grid(), index)) < 1e-9 ? 0 : 1;
    });
  return wrong;
}

}  // namespace

TEST_CASE("ghosts, new points and restriction give a polynomial exactly") {
  const Ranks alone;
  Traffic traffic;
  Workspace space{{alone, traffic}};
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Sample sample(seed, 3, 1);
    const Hierarchy& hierarchy = sample.hierarchy;
    for (int box = 0; box < 2; ++box) sample.ask_for_box();
    sample.hierarchy.adopt(sample.hierarchy.take_requests());
    for (int level = 1; level < 3; ++level) {
      const Shape &coarse = hierarchy[level - 1], &fine = hierarchy[level];
      std::vector<double> from = sampled(coarse), to(fine.field_length(0), NAN), results;
      const std::array down{Cargo{from.data(), to.data(), {-1, -1, -1}}};
      plan_new_points(coarse, nullptr, fine, {}).run(down, space);
      plan_ghost_copies(fine, {}, 0).run(std::array{Cargo{to.data(), to.data(), {-1, -1, -1}}}, space.mail);
      plan_ghost_prolongation(coarse, fine, {}).run(down, space);
      REQUIRE(wrong_points(fine, &Component::stored, to) == 0);
      plan_ghost_prolongation(coarse, fine, {.has_boundary = false});

      std::vector<double> restricted(from.size(), NAN);
      Restriction(coarse, fine, {}).run(std::array{Cargo{to.data(), restricted.data(), {-1, -1, -1}}}, results, space);
      const auto written = std::ranges::count_if(restricted, [](double value) { return !std::isnan(value); });
      // A tight box may be thinner than a stencil.
      REQUIRE((written > 0 || hierarchy.geometry().box_step() > 0));
      REQUIRE(wrong_points(coarse, &Component::interior, restricted) == points_in(coarse.boxes()) - written);
    }
  }
}

TEST_CASE("the weights of all levels count each place once") {
  for (unsigned seed = 100; seed < 160; ++seed) {
    CAPTURE(seed);
    Sample sample(seed, 4, 1);
    const Hierarchy& hierarchy = sample.hierarchy;
    for (int box = 0; box < 3; ++box) sample.ask_for_box();
    sample.hierarchy.adopt(sample.hierarchy.take_requests());
    const Grid& base = hierarchy[0].grid();
    double volume = 0, expected = 1;
    for (int level = 0; level < 4; ++level)
      for (const Share& share :
           weighted_points(hierarchy[level], level < 3 ? &hierarchy[level + 1] : nullptr, {}, false))
        volume += share.weight * static_cast<double>(share.box.size());
    for (int axis = 0; axis < 3; ++axis)
      expected *=
          base.interior().extent(axis) - (base.is_reflected(axis) && has_point_at_zero(base.axes[axis]) ? 0.5 : 0);
    REQUIRE(volume == expected);
  }
}

TEST_CASE("one small box brings up to 19 levels that nest, and the ranks share each of them") {
  for (unsigned seed = 200; seed < 212; ++seed) {
    CAPTURE(seed);
    const int levels = seed % 2 == 0 ? 16 : 19, ranks = 1 + static_cast<int>(seed % 4);
    Sample sample(seed, levels, ranks);
    const Hierarchy& hierarchy = sample.hierarchy;
    const Real3 centre = sample.ask_for_box();
    sample.hierarchy.adopt(sample.hierarchy.take_requests());
    REQUIRE(hierarchy.count() == levels);
    REQUIRE(hierarchy.finest_at(centre) == levels - 1);
    for (int level = 1; level < levels; ++level) {
      Boxes shared;
      for (const Component& component : hierarchy[level].components()) shared.push_back(component.interior);
      REQUIRE(points_in(shared) == points_in(hierarchy[level].boxes()));
      REQUIRE(united(shared) == hierarchy[level].boxes());
    }
    for (int rank = 0; rank < ranks; ++rank) {
      Sample other(seed, levels, ranks, rank);
      other.ask_for_box();
      const Hierarchy::Shapes shapes = other.hierarchy.take_requests();
      for (int level = 1; level < levels; ++level)
        REQUIRE_NOTHROW(plan_ghost_prolongation(*shapes[level - 1], *shapes[level], {}));
    }
  }
}
