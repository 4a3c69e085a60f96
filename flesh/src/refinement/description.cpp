#include "refinement/description.hpp"

#include <fmt/format.h>

#include "refinement/plans.hpp"

namespace blackthorn {

namespace {

std::string describe_extent(const Shape& shape) {
  const Box bounds = bounds_of(shape.boxes());
  std::string text;
  for (int axis = 0; axis < 3; ++axis) {
    const Axis& line = shape.grid().axes[axis];
    text += fmt::format("{}{:.4g} to {:.4g}", axis > 0 ? ", " : "", line.coordinate(bounds.begin[axis]),
                        line.coordinate(bounds.end[axis] - 1));
  }
  return text;
}

std::string describe_sharing(const Hierarchy& hierarchy, int ranks) {
  constexpr std::string_view columns = "  {:>5} {:>6} {:>14} {:>10.3} {:>9}\n";
  std::string text = "Sharing   the rank with most points, against the mean of all, and its messages in a sync\n";
  text += fmt::format(columns, "level", "ranks", "most points", "×", "messages");
  for (const auto& shape : hierarchy.shapes()) {
    std::vector<Int> points(ranks);
    for (const Component& component : shape->components()) points[component.rank] += component.interior.size();
    const auto most = std::ranges::max_element(points);
    text += fmt::format(columns, shape->level(), ranks - std::ranges::count(points, 0), *most,
                        static_cast<double>(*most) * ranks / static_cast<double>(points_in(shape->boxes())),
                        plan_ghost_copies(*shape, {}, static_cast<int>(most - points.begin())).senders());
  }
  return text;
}

}  // namespace

std::string describe_levels(const Hierarchy& hierarchy, double time_step) {
  constexpr std::string_view columns = "  {:>5} {:>11.6} {:>11.6} {:>6} {:>11}  {}\n";
  std::string table = fmt::format(columns, "level", "Δx", "Δt", "boxes", "points", "x, y and z");
  double point_steps = 0;
  for (const auto& shape : hierarchy.shapes()) {
    const double step = time_step / hierarchy.geometry().steps(shape->level());
    const Int points = points_in(shape->boxes());
    table += fmt::format(columns, shape->level(), shape->grid().smallest_spacing(), step, shape->boxes().size(), points,
                         describe_extent(*shape));
    point_steps += static_cast<double>(points) / step;
  }
  const int ranks = hierarchy[0].ranks();
  return fmt::format(
             "Levels    {} of at most {}, with {} interior points and {:.4g} point-steps for each unit of time\n",
             hierarchy.count(), hierarchy.geometry().max_levels(), hierarchy.points(), point_steps) +
         table + (ranks > 1 ? describe_sharing(hierarchy, ranks) : "");
}

}  // namespace blackthorn
