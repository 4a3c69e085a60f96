#include "box.hpp"

#include <algorithm>
#include <blackthorn/levels.hpp>
#include <cmath>
#include <limits>

namespace IOScalar {

using blackthorn::Reduction;

// The part of a point's cell that is between the box's faces.
double BoxReducer::share(const blackthorn::Grid& grid, int axis, int index) const {
  // Round-off must not let in a point whose cell only touches the box.
  constexpr double steps = 1 << 20;
  const blackthorn::Axis& line = grid.axes[axis];
  const auto below = [&](double face) {
    return std::round(steps * std::clamp((face - line.coordinate(index)) / line.spacing + 0.5, 0.0, 1.0)) / steps;
  };
  return below(upper_[axis]) - below(lower_[axis]);
}

// Reduces term(weight, value).
double BoxReducer::reduce_terms(blackthorn::Variable grid_function, Reduction reduction, const auto& term) const {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const double outside = reduction == Reduction::sum ? 0 : reduction == Reduction::minimum ? infinity : -infinity;
  blackthorn::Levels& levels = context_.levels();
  for (int level = 0; level < levels.count(); ++level) {
    const blackthorn::Grid& grid = levels.grid(level);
    const blackthorn::FieldData field = levels.read(grid_function, level, blackthorn::Ghosts::none);
    double* terms =
        levels.write(scratch_, level, field.has_boundary ? blackthorn::Region::all : blackthorn::Region::interior);
    for (const blackthorn::Component& part : levels.own_components(level)) {
      const blackthorn::Box& box = field.has_boundary ? part.all : part.interior;
      std::vector<double> along_x;
      for (int i = box.begin[0]; i < box.end[0]; ++i) along_x.push_back(share(grid, 0, i));
      for (int k = box.begin[2]; k < box.end[2]; ++k)
        for (int j = box.begin[1]; j < box.end[1]; ++j) {
          const double of_row = share(grid, 1, j) * share(grid, 2, k);
          std::ptrdiff_t at = part.layout.offset({box.begin[0], j, k});
          for (const double of_point : along_x) {
            terms[at] = of_row * of_point > 0 ? term(of_row * of_point, field.data[at]) : outside;
            ++at;
          }
        }
    }
  }
  return context_.reduce(scratch_, reduction);
}

double BoxReducer::operator()(blackthorn::Variable grid_function, Reduction reduction) const {
  const auto sum = [&](const auto& term) { return reduce_terms(grid_function, Reduction::sum, term); };
  const auto count = [&] { return sum([](double weight, double) { return weight; }); };
  const auto mean = [&](const auto& term) {
    const double total = sum(term);
    return total / count();
  };
  const auto weighted = [](double weight, double value) { return weight * value; };
  switch (reduction) {
    case Reduction::minimum:
    case Reduction::maximum:
      return reduce_terms(grid_function, reduction, [](double, double value) { return value; });
    case Reduction::norm_inf:
      return reduce_terms(grid_function, Reduction::maximum, [](double, double value) { return std::abs(value); });
    case Reduction::sum:
      return sum(weighted);
    case Reduction::average:
      return mean(weighted);
    case Reduction::norm1:
      return mean([](double weight, double value) { return weight * std::abs(value); });
    case Reduction::norm2:
      return std::sqrt(mean([](double weight, double value) { return weight * value * value; }));
    case Reduction::count:
      break;
  }
  return count();
}

}  // namespace IOScalar
