// One level's arrays, and the smoother.
//
// Rows are not padded. A loop runs through a whole plane as one line of vectors, ghosts included, and what it leaves
// in the ghosts is replaced before anything reads it.
#pragma once

#include "halo.hpp"
#include "stencil.hpp"

namespace Multigrid {

class Level {
 public:
  // `needed` holds the cells that the transfers to and from this level read.
  Level(const Team& team, const Mesh& mesh, const Box& needed, const FaceRule& rule)
      : team(team),
        mesh(mesh),
        own(mesh.mine()),
        stored(hull(mesh.mine(1), needed)),
        layout(layout_of(stored)),
        is_flat(rule.shape.is_flat),
        halo_(team, mesh, mesh.owned(1), layout, rule, Corners::left_out) {
    for (int term = 0; term < terms(); term += 2) words.push_back(new_array());
    for (Array* array : {&source, &solution, &scratch}) *array = new_array();

    const Terms<double> weights = difference_weights(mesh);
    flat_diagonal = std::max(2 * (weights[xx] + weights[yy] + weights[zz]), std::numeric_limits<double>::min());
    for (int axis = 0; axis < 3; ++axis) axis_weights_[axis] = static_cast<float>(weights[xx + axis] / flat_diagonal);

    if (own.empty()) return;
    const auto in_plane = [&](int i, int j) { return layout.offset({i, j, stored.begin[2]}); };
    plane_begin_ = in_plane(own.begin[0], own.begin[1]) / width * width;
    plane_end_ = round_up(in_plane(own.end[0], own.end[1] - 1));
    plane_mask_.resize(plane_end_ - plane_begin_);
    for (int j = own.begin[1]; j < own.end[1]; ++j)
      std::fill_n(&plane_mask_[in_plane(own.begin[0], j) - plane_begin_], own.extent(0), -1);
  }

  int terms() const { return is_flat ? flat_term_count : term_count; }
  Array new_array() { return {layout.stride[2] * stored.extent(2), arrays_++}; }

  // The whole vectors that cover a rank's own cells in one plane.
  struct Plane {
    std::ptrdiff_t begin, end;
    const std::int32_t* masks;
    Ints is_own(std::ptrdiff_t at) const { return load<Ints>(masks + (at - begin)); }
  };
  void for_planes(const auto& body) const {
    team.for_planes(own, [&](int k) {
      const std::ptrdiff_t start = (k - stored.begin[2]) * layout.stride[2];
      body(Plane{start + plane_begin_, start + plane_end_, plane_mask_.data()});
    });
  }

  // Damped Jacobi sweeps on A solution = source, from zero. There must be at least two.
  void smooth_from_zero(std::span<const float> damping) {
    // The first sweep gives damping[0] source, so the second can work on the source itself.
    combine(solution, source, damping[0], damping[1], damping[0] * damping[1]);
    smooth(damping.subspan(2));
  }
  void smooth(std::span<const float> damping) {
    for (const float weight : damping) {
      combine(scratch, solution, 1, weight, weight);
      std::swap(scratch, solution);
    }
  }
  void put_residual_in_scratch() { combine(scratch, solution, 0, 1, 1); }

  // out = A in, and zero in the ghosts. Returns this rank's Peak::pattern of it.
  std::int64_t apply(Array& out, Array& in) {
    halo_.fill(in.data());
    std::int64_t highest = 0;
    with_stencil([&](const auto& stencil) {
      for_planes([&](const Plane plane) {
        const auto A = stencil;
        float* result = out.data();
        Peak peak;
        A.along(in.data(), plane.begin, plane.end, [&](std::ptrdiff_t at, const Floats&, const Floats& image) {
          const Floats value = masked(image, plane.is_own(at));
          store(result + at, value);
          peak.add(value);
        });
        raise_atomically(highest, peak.pattern());
      });
    });
    return highest;
  }

  Team team;
  Mesh mesh;
  Box own, stored;
  Layout layout;
  bool is_flat;
  double flat_diagonal;  // of −∇²
  std::vector<Array> words;
  Array source, solution, scratch;

 private:
  // A vector's room after each plane keeps a row's last store away from another thread's plane.
  static Layout layout_of(const Box& box) {
    Layout layout{{1, box.extent(0), round_up(std::ptrdiff_t{box.extent(0)} * box.extent(1)) + width}};
    layout.origin = -layout.offset(box.begin);
    return layout;
  }

  void with_stencil(const auto& body) const {
    std::array<const float*, term_count / 2> pointers{};
    for (std::size_t n = 0; n < words.size(); ++n) pointers[n] = words[n].data();
    if (is_flat)
      body(Stencil<true>{pointers, axis_weights_, layout.stride[1], layout.stride[2]});
    else
      body(Stencil<false>{pointers, axis_weights_, layout.stride[1], layout.stride[2]});
  }

  // out = p in + q source − s A in
  [[gnu::noinline]] void combine(Array& out, Array& in, float p, float q, float s) {
    halo_.fill(in.data());
    with_stencil([&](const auto& stencil) {
      for_planes([&](const Plane plane) {
        const auto A = stencil;
        const float* f = source.data();
        float* result = out.data();
        const std::array weight{p, q, s};
        A.along(in.data(), plane.begin, plane.end, [&](std::ptrdiff_t at, const Floats& u, const Floats& image) {
          prefetch_ahead(f + at);
          prefetch_ahead(result + at);
          store(result + at, weight[0] * u + weight[1] * load(f + at) - weight[2] * image);
        });
      });
    });
  }

  Halo<float> halo_;
  std::array<float, 3> axis_weights_{};
  std::ptrdiff_t plane_begin_ = 0, plane_end_ = 0;
  std::vector<std::int32_t> plane_mask_;
  int arrays_ = 0;
};

}  // namespace Multigrid
