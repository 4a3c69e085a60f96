// Carries the operator and the residual down from a level to the next, and the correction up again.
// The y and z directions work on whole rows. Only x needs scalar code, and only on the coarse level's rows.
#pragma once

#include "level.hpp"
#include "taps.hpp"

namespace Multigrid {

class Transfer {
 public:
  Transfer(Level& fine, Level& coarse, TransferTaps taps, const FaceRule& rule)
      : fine_(fine),
        coarse_(coarse),
        taps_(std::move(taps)),
        gather_(fine.team, fine.mesh, taps_.down.reach, fine.layout, Corners::included),
        scatter_(fine.team, coarse.mesh, taps_.up.reach, coarse.layout, rule, Corners::included),
        inverse_diagonal_(coarse.new_array()),
        row_length_(round_up(std::max(taps_.down.my_reach.extent(0), coarse.own.extent(0)))),
        rows_(row_length_ * rows_per_plane * coarse.own.extent(2), 0) {
    const Box& reach = taps_.up.my_reach;
    const std::ptrdiff_t length = round_up(fine.own.extent(0));
    widened_layout_.stride = {1, length, length * reach.extent(1)};
    widened_layout_.origin = -widened_layout_.offset({0, reach.begin[1], reach.begin[2]});
    widened_ = Array(widened_layout_.stride[2] * reach.extent(2), 0);

    const Terms<double> before = difference_weights(fine.mesh), after = difference_weights(coarse.mesh);
    for (int term = 0; term < term_count; ++term)
      rescale_[term] = before[term] == 0 ? 0 : static_cast<float>(after[term] / before[term]);
    if (fine.is_flat) rescale_[laplacian] = static_cast<float>(coarse.flat_diagonal / fine.flat_diagonal);
  }

  // The coarse operator has the mean coefficients of the fine one.
  void coarsen_operator() {
    for (Array& word : fine_.words) gather_(word.data());
    for_coarse_rows([&](const Index3& start, float* rows) {
      float *first = rows + term_count * row_length_, *second = first + row_length_;
      for (int term = 0; term < fine_.terms(); term += 2) {
        average_rows<2>(taps_.coefficients, fine_.words[term / 2], start, {first, second}, [](const Floats& word) {
          return std::array{first_of(word), second_of(word)};
        });
        taps_.coefficients.apply_to_row(first, rows + term * row_length_);
        taps_.coefficients.apply_to_row(second, rows + (term + 1) * row_length_);
      }
      for (int i = 0; i < coarse_.own.extent(0); i += width)
        set_coefficients(rows + i, coarse_.layout.offset(start) + i);
    });
  }

  // From the fine level's scratch to the coarse level's source.
  void restrict_residual() {
    gather_(fine_.scratch.data());
    for_coarse_rows([&](const Index3& start, float* rows) {
      average_rows<1>(taps_.down, fine_.scratch, start, {rows}, [](const Floats& value) { return std::array{value}; });
      taps_.down.apply_to_row(rows, coarse_.source.data() + coarse_.layout.offset(start));
    });
    coarse_.for_planes([&](const Level::Plane plane) {
      float* source = coarse_.source.data();
      const float* scale = inverse_diagonal_.data();
      for (std::ptrdiff_t at = plane.begin; at < plane.end; at += width)
        store(source + at, masked(load(source + at) * load(scale + at), plane.is_own(at)));
    });
  }

  void add_correction() {
    scatter_.fill(coarse_.solution.data());
    const Box &reach = taps_.up.my_reach, &own = fine_.own;
    const auto widened_row = [&](int j, int k) { return widened_.data() + widened_layout_.offset({0, j, k}); };
    fine_.team.for_planes(reach, [&](int k) {
      for (int j = reach.begin[1]; j < reach.end[1]; ++j)
        taps_.up.apply_to_row(coarse_.solution.data() + coarse_.layout.offset({reach.begin[0], j, k}),
                              widened_row(j, k));
    });
    fine_.team.for_planes(own, [&](int k) {
      const Taps<2> z = taps_.up.at(2, k);
      for (int j = own.begin[1]; j < own.end[1]; ++j) {
        const Taps<2> y = taps_.up.at(1, j);
        const std::array from{widened_row(y.cell[0], z.cell[0]), widened_row(y.cell[1], z.cell[0]),
                              widened_row(y.cell[0], z.cell[1]), widened_row(y.cell[1], z.cell[1])};
        float* to = fine_.solution.data() + fine_.layout.offset({own.begin[0], j, k});
        // Widened rows are padded with zeros, so the last vector adds nothing to the next row.
        for (int i = 0, count = own.extent(0); i < count; i += width)
          store(to + i, load(to + i) +
                            z.weight[0] * (y.weight[0] * load(from[0] + i) + y.weight[1] * load(from[1] + i)) +
                            z.weight[1] * (y.weight[0] * load(from[2] + i) + y.weight[1] * load(from[3] + i)));
      }
    });
  }

 private:
  static constexpr int rows_per_plane = term_count + 2;

  // Calls body(first cell, scratch rows).
  void for_coarse_rows(const auto& body) {
    const Box& own = coarse_.own;
    fine_.team.for_planes(own, [&](int k) {
      float* rows = rows_.data() + row_length_ * rows_per_plane * (k - own.begin[2]);
      for (int j = own.begin[1]; j < own.end[1]; ++j) body(Index3{own.begin[0], j, k}, rows);
    });
  }

  // The means over y and z, around a coarse row, of the `count` values that `decode` finds in each word.
  template <int count, int taps>
  void average_rows(const TapTable<taps>& table, const Array& fine, const Index3& start,
                    std::array<float*, count> means, const auto& decode) const {
    const Taps<taps> y = table.at(1, start[1]), z = table.at(2, start[2]);
    const Box reach = table.my_reach;
    const Layout layout = fine_.layout;
    const float* data = fine.data();
    for (int i = 0; i < reach.extent(0); i += width) {
      std::array<Floats, count> sum{};
#pragma GCC unroll 4
      for (int n = 0; n < taps; ++n) {
        std::array<Floats, count> along_y{};
#pragma GCC unroll 4
        for (int m = 0; m < taps; ++m) {
          const auto values = decode(load(data + layout.offset({reach.begin[0], y.cell[m], z.cell[n]}) + i));
#pragma GCC unroll 2
          for (int v = 0; v < count; ++v) along_y[v] += y.weight[m] * values[v];
        }
#pragma GCC unroll 2
        for (int v = 0; v < count; ++v) sum[v] += z.weight[n] * along_y[v];
      }
      for (int v = 0; v < count; ++v) store(means[v] + i, sum[v]);
    }
  }

  // The lanes past a row's end land in ghosts, where any finite value will do, or in rows that are yet to come.
  void set_coefficients(const float* means, std::ptrdiff_t at) {
    Terms<Floats> term{};
    for (int n = 0; n < fine_.terms(); ++n) term[n] = rescale_[n] * load(means + n * row_length_);
    Floats diagonal = larger(term[potential], Floats{});
    if (fine_.is_flat) {
      diagonal += term[laplacian];
    } else {
      for (int axis = 0; axis < 3; ++axis) {
        // Added diffusion keeps a coarse operator monotone where the drift dominates it.
        term[xx + axis] = larger(term[xx + axis], magnitude(term[dx + axis]));
        diagonal += 2 * term[xx + axis];
      }
    }
    const Floats scale = 1 / larger(diagonal, Floats{} + 1e-20F);
    store(inverse_diagonal_.data() + at, scale);
    for (int n = 0; n < fine_.terms(); n += 2)
      store(coarse_.words[n / 2].data() + at, pack(scale * term[n], scale * term[n + 1]));
  }

  Level &fine_, &coarse_;
  TransferTaps taps_;
  Exchange<float> gather_;
  Halo<float> scatter_;
  Terms<float> rescale_{};
  Array inverse_diagonal_;  // what the coarse equations were multiplied by
  std::ptrdiff_t row_length_;
  Array rows_;
  Layout widened_layout_;
  Array widened_;  // the coarse correction, interpolated along x only
};

}  // namespace Multigrid
