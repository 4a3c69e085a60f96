// Accelerates the V-cycles by the truncated generalised conjugate residual method, in single precision.
// The finest level's source is the residual r.
#pragma once

#include "cycle.hpp"

namespace Multigrid {

class Krylov {
 public:
  explicit Krylov(Cycle& cycle) : correction(cycle.finest().new_array()), cycle_(cycle), level_(cycle.finest()) {}

  // Starts a solve, so that nothing depends on the one before.
  void forget() {
    used_ = 0;
    depth_ = 1;
  }

  // Takes up a new residual, whose largest magnitude is `peak`, with a zero correction. Returns its root mean square.
  double restart(double peak) {
    residual_peak_ = peak;
    has_correction_ = false;
    const Operand r{level_.source.data(), peak};
    return root_mean(inner_products({{r, r}})[0]);
  }

  struct Step {
    double residual;  // the root mean square
    double size;      // the largest change of the correction
  };

  // One V-cycle, and the step along its result that leaves the least residual.
  Step step() {
    cycle_.run();
    if (directions_.size() == used_) directions_.push_back({level_.new_array(), level_.new_array()});
    Direction& next = directions_[used_];
    std::swap(next.change, level_.solution);
    std::array peak{level_.apply(next.image, next.change)};
    level_.team.combine(peak, MPI_MAX);

    const Operand r{level_.source.data(), residual_peak_}, w{next.image.data(), Peak::value(peak[0])};
    std::vector<std::array<Operand, 2>> pairs{{r, r}, {w, w}, {w, r}};
    for (std::size_t n = 0; n < used_; ++n) {
      const Operand earlier{directions_[n].image.data(), directions_[n].peak};
      pairs.insert(pairs.end(), {{earlier, w}, {earlier, r}});
    }
    const std::vector<double> products = inner_products(pairs);

    // Make the new image orthogonal to the earlier ones.
    const double rr = products[0];
    double ww = products[1], wr = products[2];
    std::vector<float> overlaps;
    for (std::size_t n = 0; n < used_; ++n) {
      const double overlap = products[3 + 2 * n] / directions_[n].square;
      overlaps.push_back(static_cast<float>(overlap));
      ww -= overlap * products[3 + 2 * n];
      wr -= overlap * products[4 + 2 * n];
    }
    // If that leaves only rounding errors, take the cycle's result as it is.
    const bool is_new = ww > 1e-5 * products[1];
    if (!is_new) {
      overlaps.clear();
      ww = products[1];
      wr = products[2];
    }
    const double length = is_new ? wr / ww : 1;
    const double size = std::abs(length) * advance(next, overlaps, static_cast<float>(length));
    next.square = ww;

    const double new_rr = std::max(rr - 2 * length * wr + length * length * ww, 1e-6 * rr);
    if (is_new)
      remember_direction(new_rr > rr / 4);
    else
      used_ = 0;
    return {root_mean(new_rr), size};
  }

  Array correction;

 private:
  static constexpr std::size_t greatest_depth = 12;

  struct Direction {
    Array change, image;          // z, and w = A z
    double peak = 0, square = 0;  // of the image
  };
  struct Operand {
    const float* values;
    double peak;
  };

  double root_mean(double square) const { return std::sqrt(square / static_cast<double>(level_.mesh.cells())); }

  // One earlier direction is enough, except for the nearly singular operators on which progress is slow.
  void remember_direction(bool was_slow) {
    if (was_slow) depth_ = std::min(depth_ + 1, greatest_depth);
    if (++used_ <= depth_) return;
    std::rotate(directions_.begin(), directions_.begin() + 1, directions_.begin() + static_cast<int>(used_--));
  }

  // Each product is cut to a whole multiple of 2⁻³⁰ of the largest possible, so the sums are exact in any order.
  std::vector<double> inner_products(const std::vector<std::array<Operand, 2>>& pairs) const {
    std::vector<float> scales;
    scales.reserve(pairs.size());
    for (const auto& [a, b] : pairs) scales.push_back(static_cast<float>(0x1p30 / std::max(a.peak * b.peak, 0x1p-96)));
    std::vector<std::int64_t> sums(pairs.size());
    level_.for_planes([&](const Level::Plane plane) {
      for (std::size_t n = 0; n < pairs.size(); ++n)
        add_atomically(sums[n], sum_of_products(plane, pairs[n][0].values, pairs[n][1].values, scales[n]));
    });
    // Summed in two halves, the total cannot overflow on any number of ranks.
    for (std::size_t n = 0; n < pairs.size(); ++n) {
      sums.push_back(sums[n] >> 24);
      sums[n] &= (1 << 24) - 1;
    }
    level_.team.combine(sums, MPI_SUM);
    std::vector<double> products(pairs.size());
    for (std::size_t n = 0; n < pairs.size(); ++n)
      products[n] = (static_cast<double>(sums[pairs.size() + n]) * 0x1p24 + static_cast<double>(sums[n])) / scales[n];
    return products;
  }

  static std::int64_t sum_of_products(const Level::Plane& plane, const float* a, const float* b, float scale) {
    constexpr std::ptrdiff_t before_overflow = std::ptrdiff_t{width} << 14;
    std::int64_t sum = 0;
    for (std::ptrdiff_t start = plane.begin; start < plane.end; start += before_overflow) {
      Ints high{}, low{};
      for (std::ptrdiff_t at = start, end = std::min(plane.end, start + before_overflow); at < end; at += width) {
        const Ints term = __builtin_convertvector(masked(load(a + at) * load(b + at), plane.is_own(at)) * scale, Ints);
        high += term >> 16;
        low += term & 0xffff;
      }
      for (int lane = 0; lane < width; ++lane) sum += std::int64_t{high[lane]} * 0x10000 + low[lane];
    }
    return sum;
  }

  // Orthogonalises `next` and steps along it, in one pass. Returns the largest magnitude of its change.
  double advance(Direction& next, const std::vector<float>& overlaps, float length) {
    std::array<std::int64_t, 3> peaks{};
    const Ints keep = Ints{} - (has_correction_ ? 1 : 0);
    level_.for_planes([&](const Level::Plane plane) {
      float *z = next.change.data(), *w = next.image.data(), *r = level_.source.data(), *e = correction.data();
      Peak z_peak, w_peak, r_peak;
      for (std::ptrdiff_t at = plane.begin; at < plane.end; at += width) {
        Floats change = load(z + at), image = load(w + at);
        for (std::size_t n = 0; n < overlaps.size(); ++n) {
          change -= overlaps[n] * load(directions_[n].change.data() + at);
          image -= overlaps[n] * load(directions_[n].image.data() + at);
        }
        change = masked(change, plane.is_own(at));
        const Floats residual = masked(load(r + at) - length * image, plane.is_own(at));
        store(z + at, change);
        store(w + at, image);
        store(r + at, residual);
        store(e + at, masked(load(e + at), keep) + length * change);
        z_peak.add(change);
        w_peak.add(image);
        r_peak.add(residual);
      }
      raise_atomically(peaks[0], z_peak.pattern());
      raise_atomically(peaks[1], w_peak.pattern());
      raise_atomically(peaks[2], r_peak.pattern());
    });
    level_.team.combine(peaks, MPI_MAX);
    has_correction_ = true;
    next.peak = Peak::value(peaks[1]);
    residual_peak_ = Peak::value(peaks[2]);
    return Peak::value(peaks[0]);
  }

  Cycle& cycle_;
  Level& level_;
  std::vector<Direction> directions_;  // the first used_ are in use, oldest first
  std::size_t used_ = 0, depth_ = 1;
  double residual_peak_ = 0;
  bool has_correction_ = false;
};

}  // namespace Multigrid
