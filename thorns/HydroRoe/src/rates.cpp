// The rates of the conserved variables: the sources, less the divergence of the fluxes.
//
// The atmosphere stands in for vacuum, so it feels no force and nothing flows within it. That is decided lane by lane;
// skipping a batch of nothing but atmosphere then changes no bit.
#include "HydroRoe/bindings.hpp"
#include "face_flux.hpp"
#include "seams.hpp"
#include "sources.hpp"

namespace HydroRoe {
namespace {

using blackthorn::Box;
using blackthorn::lanes;
using blackthorn::Point;

bool is_near_fluid(const Rates& in) {
  const Batch thin(in.params.atmosphere_density);
  Mask found(false);
  in.patch.for_box(in.patch.interior.grown(1),
                   [&](const Point& p) { found = found || (in.rho(p) > thin && p.active()); });
  return any(found);
}

// The lanes of `first` from its second on, and then the first of `next`.
Batch slide(const Batch& first, const Batch& next) {
  double both[2 * lanes];
  first.store_unaligned(both);
  next.store_unaligned(both + lanes);
  return Batch::load_unaligned(both + 1);
}

// Walks along one axis from face to face, so that only the last flux needs keeping.
template <int Axis> class Divergence {
 public:
  explicit Divergence(const Rates& in)
      : in_(in),
        flux_(in, Axis),
        evolved_{in.dens, in.scon[flux_.turned(0)], in.scon[flux_.turned(1)], in.scon[flux_.turned(2)], in.tau},
        per_spacing_(1 / in.patch.grid->axes[Axis].spacing),
        end_(in.patch.interior.end[Axis]),
        owns_last_face_(end_ == in.patch.grid->interior().end[Axis] && !in.patch.grid->is_periodic(Axis)) {}

  void subtract() {
    const Box& cells = in_.patch.interior;
    in_.patch.for_box(cells.with(Axis, cells.begin[Axis], cells.begin[Axis] + 1),
                      [&](const Point& first) { walk(first); });
    in_.hlle_fallbacks.add(hlle_fallbacks_);
    in_.reconstruction_fallbacks.add(reconstruction_fallbacks_);
  }

 private:
  using Flux = std::array<Batch, 5>;

  // Along x a batch runs along the walk, and is cut off at `end`.
  Point up_to(Point p, int end) const {
    if (Axis == 0) p.count = std::min(lanes, end - p.index[0]);
    return p;
  }

  void walk(Point p) {
    constexpr int stride = Axis == 0 ? lanes : 1;
    std::array<Flux, 2> fluxes;
    Flux *lower = &fluxes[0], *next = &fluxes[1];
    bool has_lower = find_flux(p, *lower);
    while (p.index[Axis] < end_) {
      const Point ahead = p.shifted(Axis, stride);
      const bool has_next = find_flux(ahead, *next);
      if (has_lower || has_next) {
        const Point cells = up_to(p, end_);
#pragma GCC unroll 5
        for (int n = 0; n < 5; ++n) {
          const Batch upper = Axis == 0 ? slide((*lower)[n], (*next)[n]) : (*next)[n];
          in_.add_rate(evolved_[n], cells, ((*lower)[n] - upper) * per_spacing_);
        }
      }
      std::swap(lower, next);
      has_lower = has_next;
      p = ahead;
    }
  }

  // False if it is zero for lack of fluid.
  bool find_flux(const Point& p, Flux& flux) {
    const Point face = up_to(p, end_ + 1);
    if (face.index[Axis] > end_ || !any(flux_.has_fluid(face))) {
      flux = Conserved<Batch>{}.components();
      return false;
    }
    in_.patch.prefetch();
    const FaceFlux::Result found = flux_(in_.patch.point(face.index, face.count));
    flux = found.flux.components();
    if (any(found.fell_back_to_hlle || found.fell_back_in_order)) {
      // Two patches compute the face between them, and the upper one counts it.
      const int own_end = owns_last_face_ ? end_ + 1 : end_;
      if (const Point own = up_to(p, own_end); own.index[Axis] < own_end) {
        hlle_fallbacks_ += own.count_where(found.fell_back_to_hlle);
        reconstruction_fallbacks_ += own.count_where(found.fell_back_in_order);
      }
    }
    return true;
  }

  const Rates& in_;
  FaceFlux flux_;
  std::array<blackthorn::EvolvedField, 5> evolved_;
  double per_spacing_;
  int end_;
  bool owns_last_face_;
  blackthorn::Int hlle_fallbacks_ = 0, reconstruction_fallbacks_ = 0;
};

}  // namespace

void rates(const Rates& in) {
  advance_by_sources(in);
  report_seam_fluxes(in);
  if (!is_near_fluid(in)) return;
  Divergence<0>(in).subtract();
  Divergence<1>(in).subtract();
  Divergence<2>(in).subtract();
}

}  // namespace HydroRoe
