// One level of refinement in a solve: its operator A = c − a^ij ∂_i ∂_j − b^i ∂_i, and the loops over this rank's
// points. Components may share memory, so a loop writes only their own points, and ghosts are left to the flesh.
#pragma once

#include <blackthorn/level_transfers.hpp>

#include "../defect.hpp"

namespace Multigrid::Composite {

using blackthorn::Batch;
using blackthorn::Component;
using blackthorn::Degree;
using blackthorn::LevelTransfers;

// Laid out as a grid function.
using Values = std::vector<double, xsimd::aligned_allocator<double, 64>>;

// Neighbouring interior points of a row.
struct Points {
  std::ptrdiff_t at, y_stride, z_stride;
  int count;

  Batch of(const double* values, std::ptrdiff_t step = 0) const { return Batch::load_unaligned(values + at + step); }
  Batch of(const Values& values) const { return of(values.data()); }
  void set(double* values, const Batch& batch) const { blackthorn::store_first(values + at, batch, count); }
  void set(Values& values, const Batch& batch) const { set(values.data(), batch); }
  Batch or_zero(const Batch& batch) const {
    return select(blackthorn::lane_numbers() < Batch(count), batch, Batch(0.0));
  }
};

struct Plane {
  Box box;
  Layout layout;

  void for_points(const auto& body) const {
    for_each_row(box, [&](const Index3& start) {
      const std::ptrdiff_t at = layout.offset(start);
      for (int i = 0, length = box.extent(0); i < length; i += blackthorn::lanes)
        body(Points{at + i, layout.stride[1], layout.stride[2], std::min(blackthorn::lanes, length - i)});
    });
  }
};

class Tier {
 public:
  Tier(const Team& team, blackthorn::Context& context, int level, const Shape& shape)
      : level(level),
        grid(context.levels().grid(level)),
        boxes(context.levels().boxes(level).begin(), context.levels().boxes(level).end()),
        components(context.levels().own_components(level).begin(), context.levels().own_components(level).end()),
        team_(team),
        shape_(shape),
        transfers_(context.service<LevelTransfers>()),
        length_(transfers_.length(level)),
        weights_(difference_weights(Mesh(grid, context.driver().decomposition()))) {
    coefficients.resize(shape.is_flat ? 1 : term_count, new_values());
    for (Values* values : {&scale, &replaced, &source, &scratch}) *values = new_values();
    for (int axis = 0; axis < 3; ++axis) is_vertex_centred_[axis] = context.levels().is_vertex_centred(axis);
    for (const Component& component : components) {
      list_planes(component);
      list_boundary(component);
    }
  }

  Values new_values() const { return Values(length_); }

  void for_planes(const auto& body) const {
    for (const Job& job : jobs_)
      team_.share(0, static_cast<int>(job.planes.size()), job.points, [&](int n) { body(Plane(job.planes[n])); });
  }
  void for_points(const auto& body) const {
    for_planes([&](const Plane& plane) { plane.for_points(body); });
  }

  // Whether a point has an equation of its own, and does not take its value from the finer level.
  blackthorn::Mask is_free(const Points& p) const { return p.of(replaced) == Batch(0.0); }

  void copy_coefficients(const Fields& fields) {
    for (int term = 0; term < std::ssize(coefficients); ++term) {
      const double* given = fields.coefficients[term];
      const Batch otherwise(term >= xx && term <= zz ? 1.0 : 0.0);
      for_points([&](const Points& p) { p.set(coefficients[term], given ? p.of(given) : otherwise); });
    }
  }

  // Call it when the coefficients are complete. The scale is NaN where the equation is not elliptic.
  void set_scale() {
    for_points([&](const Points& p) {
      Batch diagonal = max(p.of(coefficients[potential]), Batch(0.0));
      for (const Term term : {xx, yy, zz}) {
        const Batch a = shape_.is_flat ? Batch(1.0) : p.of(coefficients[term]);
        diagonal += 2 * weights_[term] * select(a > Batch(0.0), a, Batch(std::numeric_limits<double>::quiet_NaN()));
      }
      p.set(scale, 1.0 / diagonal);
    });
  }

  // The values need their ghosts.
  Batch image(const double* values, const Points& p) const {
    const auto d = differences<Batch>([&](std::ptrdiff_t step) { return p.of(values, step); }, p.y_stride, p.z_stride);
    Batch sum = p.of(coefficients[potential]) * d[potential];
    if (shape_.is_flat) return sum - (weights_[xx] * d[xx] + weights_[yy] * d[yy] + weights_[zz] * d[zz]);
#pragma GCC unroll 9
    for (int term = xx; term < term_count; ++term) sum -= weights_[term] * p.of(coefficients[term]) * d[term];
    return sum;
  }

  // With the Robin condition. A Dirichlet condition keeps the values of u.
  void fill_boundary(double* u, double asymptote) const {
    if (shape_.boundary == OuterBoundary::dirichlet) return;
    for (const auto& [target, inside, factor] : boundary_) u[target] = asymptote + factor * (u[inside] - asymptote);
  }
  // The same for a correction, which obeys the homogeneous condition.
  void fill_boundary(double* change) const {
    if (shape_.boundary == OuterBoundary::robin) return fill_boundary(change, 0);
    for (const BoundaryPoint& point : boundary_) change[point.target] = 0;
  }

  // Jacobi sweeps on A change = source, through the scratch array. Both must have the ghosts from the coarser level,
  // and the number of sweeps must be even.
  void smooth(double* change, std::span<const double> damping) {
    double *from = change, *to = scratch.data();
    for (const double weight : damping) {
      fill_boundary(from);
      transfers_.copy_ghosts(level, from, shape_.parity);
      for_points(
          [&](const Points& p) { p.set(to, p.of(from) + weight * p.of(scale) * (p.of(source) - image(from, p))); });
      std::swap(from, to);
    }
    fill_boundary(change);
  }

  // Linear restriction only picks out vertices. With this first, it keeps a density's integral in both centrings.
  void spread_into_scratch(Values& density, const Index3& parity) {
    const Index3 reach{is_vertex_centred_[0], is_vertex_centred_[1], is_vertex_centred_[2]};
    if (reach != Index3{}) transfers_.copy_ghosts(level, density.data(), parity);
    for_points([&](const Points& p) {
      const auto mean = [&](int axis, std::ptrdiff_t step, const auto& at) {
        return reach[axis] == 0 ? at(0) : 0.5 * at(0) + 0.25 * (at(-step) + at(step));
      };
      p.set(scratch, mean(2, p.z_stride, [&](std::ptrdiff_t z) {
              return mean(1, p.y_stride, [&](std::ptrdiff_t y) {
                return mean(0, 1, [&](std::ptrdiff_t x) { return p.of(density.data(), x + y + z); });
              });
            }));
    });
  }

  int level;
  blackthorn::Grid grid;
  std::vector<Box> boxes;
  std::vector<Component> components;
  std::vector<Values> coefficients;  // by Term; a flat operator has only the first
  Values scale;                      // one over A's diagonal
  Values replaced;                   // 1 where restriction gives the value, and else 0
  Values source, scratch;

 private:
  struct BoundaryPoint {
    std::ptrdiff_t target, inside;
    double factor;
  };

  // What the threads share in one loop.
  struct Job {
    std::vector<Plane> planes;
    std::int64_t points = 0;
  };

  // The boxes that are too small for threads of their own make up the first job together.
  void list_planes(const Component& part) {
    const Box& box = part.interior;
    Job& job = box.size() < Team::worth_threads ? jobs_.front() : jobs_.emplace_back();
    for (int k = box.begin[2]; k < box.end[2]; ++k) job.planes.push_back({box.with(2, k, k + 1), part.layout});
    job.points += box.size();
  }

  void list_boundary(const Component& part) {
    const auto square_radius = [&](const Index3& index) {
      const auto [x, y, z] = grid.position(index);
      return x * x + y * y + z * z;
    };
    if (part.all == part.interior) return;
    for_each_cell(part.all, [&](const Index3& index) {
      if (part.interior.contains(index)) return;
      Index3 inside{};
      for (int axis = 0; axis < 3; ++axis)
        inside[axis] = std::clamp(index[axis], part.interior.begin[axis], part.interior.end[axis] - 1);
      boundary_.push_back({part.layout.offset(index), part.layout.offset(inside),
                           std::sqrt(square_radius(inside) / square_radius(index))});
    });
  }

  Team team_;
  Shape shape_;
  LevelTransfers& transfers_;
  std::size_t length_;
  Terms<double> weights_;
  std::array<bool, 3> is_vertex_centred_{};
  std::vector<Job> jobs_{1};
  std::vector<BoundaryPoint> boundary_;
};

}  // namespace Multigrid::Composite
