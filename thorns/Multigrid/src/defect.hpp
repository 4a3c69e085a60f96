// The equation itself, in double precision and in the flesh's own arrays: its residual, and corrections to u.
#pragma once

#include "level.hpp"

namespace Multigrid {

// An Equation's data on this rank. What it leaves out is null.
struct Fields {
  double* u = nullptr;
  Terms<const double*> coefficients{};
  const double* f = nullptr;
  double source_factor = 1, asymptote = 0;
};

class Defect {
 public:
  Defect(Level& finest, const blackthorn::Decomposition& decomposition, int ghost_width, const FaceRule& rule)
      : level_(finest),
        layout_{decomposition.layout.stride, decomposition.layout.offset({ghost_width, ghost_width, ghost_width})},
        weights_(difference_weights(finest.mesh)),
        halo_(finest.team, finest.mesh, finest.mesh.owned(1), layout_, rule, Corners::left_out,
              in_cells(decomposition.all, ghost_width)) {}

  void fill_boundary(const Fields& fields) { halo_.fill(fields.u, fields.asymptote); }

  struct Peaks {
    double residual, solution;  // the largest magnitudes; the first is NaN if any equation is not finite or elliptic
  };

  // Puts the residual, in units of `unit`, into the finest level's source, and if asked the operator into its words.
  Peaks measure(const Fields& fields, double unit, bool sets_operator) {
    std::array<std::int64_t, 2> peaks{};
    level_.team.for_planes(level_.own, [&](int k) {
      const auto plane = level_.is_flat ? measure_plane<true>(fields, k, 1 / unit, sets_operator)
                                        : measure_plane<false>(fields, k, 1 / unit, sets_operator);
      for (int n = 0; n < 2; ++n) raise_atomically(peaks[n], plane[n]);
    });
    level_.team.combine(peaks, MPI_MAX);
    return {std::bit_cast<double>(peaks[0]), std::bit_cast<double>(peaks[1])};
  }

  void correct(const Fields& fields, const Array& correction, double unit) {
    const Box own = level_.own;
    level_.team.for_planes(own, [&](int k) {
      for (int j = own.begin[1]; j < own.end[1]; ++j) {
        double* u = fields.u + layout_.offset({own.begin[0], j, k});
        const float* change = correction.data() + level_.layout.offset({own.begin[0], j, k});
        for (int i = 0; i < own.extent(0); i += lanes)
          blackthorn::store_first(u + i, Batch::load_unaligned(u + i) + unit * widen(load<HalfFloats>(change + i)),
                                  std::min(lanes, own.extent(0) - i));
      }
    });
    fill_boundary(fields);
  }

 private:
  using Batch = blackthorn::Batch;
  using Longs = Vector<std::int64_t, blackthorn::lanes>;
  static constexpr int lanes = blackthorn::lanes;

  static Box in_cells(Box box, int ghost_width) {
    for (int axis = 0; axis < 3; ++axis)
      box = box.with(axis, box.begin[axis] - ghost_width, box.end[axis] - ghost_width);
    return box;
  }

  struct Row {
    Terms<Batch> terms;
    Batch residual, diagonal;
    blackthorn::Mask is_elliptic;
  };

  // The equations of a batch of points, before they are divided by their diagonal terms.
  template <bool is_flat> Row equations_at(const Fields& fields, std::ptrdiff_t at) const {
    const auto value = [&](const double* field, double otherwise) {
      if (!field) return Batch(otherwise);
      __builtin_prefetch(field + at + 64);
      return Batch::load_unaligned(field + at);
    };
    const auto d = differences<Batch>([&](std::ptrdiff_t step) { return Batch::load_unaligned(fields.u + at + step); },
                                      layout_.stride[1], layout_.stride[2]);
    Row row;
    row.terms[potential] = value(fields.coefficients[potential], 0);
    row.residual = -fields.source_factor * value(fields.f, 0) - row.terms[potential] * d[potential];
    row.diagonal = max(row.terms[potential], Batch(0.0));
    row.is_elliptic = blackthorn::Mask(true);
    if constexpr (is_flat) {
      row.terms[laplacian] = level_.flat_diagonal;
      row.residual += weights_[xx] * d[xx] + weights_[yy] * d[yy] + weights_[zz] * d[zz];
      row.diagonal += level_.flat_diagonal;
    } else {
#pragma GCC unroll 9
      for (int term = xx; term < term_count; ++term) {
        const Batch coefficient = value(fields.coefficients[term], term <= zz ? 1 : 0);
        if (term <= zz) row.is_elliptic = row.is_elliptic && coefficient > Batch(0.0);
        row.terms[term] = weights_[term] * coefficient;
        row.residual += row.terms[term] * d[term];
      }
      row.diagonal += 2.0 * (row.terms[xx] + row.terms[yy] + row.terms[zz]);
    }
    return row;
  }

  // Returns the bit patterns of the Peaks. The lanes past a row's end store zeros, in ghosts or in later rows.
  template <bool is_flat>
  std::array<std::int64_t, 2> measure_plane(const Fields fields, int k, double per_unit, bool sets_operator) {
    const Box own = level_.own;
    const Batch zero(0.0), nan(std::numeric_limits<double>::quiet_NaN());
    Longs residual_peak{}, solution_peak{};
    for (int j = own.begin[1]; j < own.end[1]; ++j)
      for (int i = own.begin[0]; i < own.end[0]; i += lanes) {
        const std::ptrdiff_t from = layout_.offset({i, j, k}), to = level_.layout.offset({i, j, k});
        const blackthorn::Mask active = blackthorn::lane_numbers() < Batch(own.end[0] - i);
        const Row row = equations_at<is_flat>(fields, from);
        const Batch scale = 1.0 / row.diagonal;
        const Batch residual = select(active, select(row.is_elliptic, row.residual * scale, nan), zero);
        store(level_.source.data() + to, flush_tiny(narrow(residual * per_unit)));
        const Batch u = select(active, Batch::load_unaligned(fields.u + from), zero);
        residual_peak = larger(residual_peak, std::bit_cast<Longs>(abs(residual)));
        solution_peak = larger(solution_peak, std::bit_cast<Longs>(abs(u)));
        if (!sets_operator) continue;
        const auto scaled = [&](int term) { return narrow(select(active, row.terms[term] * scale, zero)); };
#pragma GCC unroll 5
        for (int term = 0; term < (is_flat ? flat_term_count : term_count); term += 2)
          store(level_.words[term / 2].data() + to, pack(scaled(term), scaled(term + 1)));
      }
    std::array<std::int64_t, 2> peaks{};
    for (int lane = 0; lane < lanes; ++lane)
      peaks = {std::max(peaks[0], residual_peak[lane]), std::max(peaks[1], solution_peak[lane])};
    return peaks;
  }

  Level& level_;
  Layout layout_;  // the flesh's, by cell
  Terms<double> weights_;
  Halo<double> halo_;
};

}  // namespace Multigrid
