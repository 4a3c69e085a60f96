// The pass that differences one field on one plane of a patch.
//
// Opposite points are paired first, which keeps reflections exact. The nearest pair has weight 1, which saves a
// multiplication; tabulation::Scales makes up for it.
#pragma once

#include "Tabulation.hpp"
#include "wide_weights.hpp"

namespace Derivatives::tabulation {

using blackthorn::lanes;

enum class Second : std::uint8_t { none, hessian, laplacian };
// Upwinding and dissipation reach one point further than the centred stencils. The dissipation may have a weight.
enum class Reach : std::uint8_t { no_transport, centred, wide, weighted };

inline constexpr int lines_per_fetch = 4;

// term(1) + ... + term(Count), with compile-time arguments.
template <int Count> Batch sum_over(const auto& term) {
  if constexpr (Count == 1)
    return term(Tensors::index<1>);
  else
    return sum_over<Count - 1>(term) + term(Tensors::index<Count>);
}

template <std::size_t N> constexpr std::array<double, N> relative_to_first(std::array<double, N> weights) {
  for (std::size_t n = N; n-- > 0;) weights[n] /= weights[0];
  return weights;
}

template <const auto& Factors, int N> Batch times(const Batch& value) {
  constexpr double factor = Factors[N];
  return factor * value;
}

// Hides where a value came from. The compiler would otherwise keep a pointer for each load, run out of registers, and
// park addresses in the vector unit, where they wait behind the arithmetic.
template <class T> T opaque(T value) {
  asm("" : "+r"(value));
  return value;
}

// The neighbours along y or z. A load can add a register times 1, 2 or 4 to its address.
class Steps {
 public:
  explicit Steps(std::ptrdiff_t stride) : ahead_(opaque(stride * 8)), behind_(opaque(-stride * 8)) {}

  template <int N> const double* neighbour(const double* centre) const {
    constexpr int distance = N > 0 ? N : -N;
    const std::ptrdiff_t bytes = N > 0 ? ahead_ : behind_;
    const char* from = reinterpret_cast<const char*>(centre);
    if constexpr (distance == 3 || distance == 5)
      return reinterpret_cast<const double*>(opaque(from + bytes) + (distance - 1) * bytes);
    else
      return reinterpret_cast<const double*>(from + distance * bytes);
  }

 private:
  std::ptrdiff_t ahead_, behind_;
};

struct StepsAlongX {
  template <int N> static const double* neighbour(const double* centre) { return centre + N; }
};

template <int N> const double* neighbour(const double* centre, const auto& steps) {
  return steps.template neighbour<N>(centre);
}

inline Batch load(const double* place) { return Batch::load_unaligned(place); }

// For a value with two uses, each of which would load it again.
inline Batch load_once(const double* place) {
  Batch::register_type value = load(place);
#ifdef __SSE2__
  asm("" : "+v"(value));
#endif
  return value;
}

template <int Order> struct Passes {
  static constexpr int reach = Order / 2;
  static constexpr int rim = (reach + lanes - 1) / lanes * lanes;  // the same along x, in whole batches
  static constexpr auto first_weights = relative_to_first(Weights<Order>::first);
  static constexpr auto second_weights = relative_to_first(Weights<Order>::second);
  // At second order the four points of a mixed derivative are cheaper than a stored slope.
  static constexpr bool stores_slopes = Order > 2;
  using OddWeights = std::array<double, reach + 1>;

  static Batch difference(const auto& value_at, const double* centre, const auto& steps) {
    return sum_over<reach>([&]<int N>(std::integral_constant<int, N>) {
      return times<first_weights, N - 1>(value_at(neighbour<N>(centre, steps)) -
                                         value_at(neighbour<-N>(centre, steps)));
    });
  }
  static Batch difference(const double* centre, const auto& steps) {
    return difference([](const double* place) { return load(place); }, centre, steps);
  }

  // What is the same for all fields of a patch.
  struct Setting {
    Scales scales;
    OddWeights odd_weights;  // of the advection, relative to the nearest pair
    // The high difference's factor is lean × |velocity| + damping.
    double lean;
    blackthorn::Real3 damping;
    std::ptrdiff_t length, rows, row_stride, plane_stride;
    // Room for the z difference on a plane and its rim, laid out like the field. It points to the first interior point.
    // A mixed derivative is one more plain difference of that, or of the y difference.
    double* slopes;
    blackthorn::Lookahead* lookahead;
    int fetches_per_row;
  };

  // `corner` is the offset of the plane's first point, and `batch` its number in the patch.
  template <Second Kind, Reach Transport>
  [[gnu::flatten]] static void run(const Request& request, const Setting& setting, std::ptrdiff_t corner,
                                   std::ptrdiff_t batch) {
    const Steps y(setting.row_stride), z(setting.plane_stride);
    const auto row_at = [&](std::ptrdiff_t row) { return request.field + corner + row * setting.row_stride; };
    const auto slopes_at = [&](std::ptrdiff_t row) { return setting.slopes + row * setting.row_stride; };
    constexpr bool needs_slopes = stores_slopes && Kind != Second::none;
    if constexpr (needs_slopes)
      for (int row = -reach; row < reach; ++row) store_slope(row_at(row), setting.length, z, slopes_at(row));

    for (std::ptrdiff_t row = 0; row < setting.rows; ++row, batch += (setting.length + lanes - 1) / lanes) {
      for (int n = 0; n < setting.fetches_per_row; ++n) setting.lookahead->template fetch<lines_per_fetch>();
      // Just ahead of their use, while the rows are in the nearest cache. The y difference takes a row that is done
      // with.
      if constexpr (needs_slopes) {
        store_slope(row_at(row + reach), setting.length, z, slopes_at(row + reach));
        store_slope(row_at(row), setting.length, y, slopes_at(row - reach - 1));
      }
      run_row<Kind, Transport>(request, setting, row_at(row), slopes_at(row), batch);
    }
  }

 private:
  // On a row, and on its rim along x.
  static void store_slope(const double* row, std::ptrdiff_t length, const Steps& steps, double* slope) {
    for (std::ptrdiff_t i = -rim; i < length + reach; i += lanes)
      difference(opaque(row + i), steps).store_unaligned(slope + i);
  }

  struct Differences {
    Batch first, second;
    Batch odd, high;  // for transport
  };

  template <bool IsWide>
  static Differences along(const double* here, const auto& steps, const Batch& centre, const OddWeights& odd_weights) {
    constexpr int pairs = IsWide ? reach + 1 : reach;
    std::array<Batch, pairs + 1> odd, even;
    sum_over<pairs>([&]<int N>(std::integral_constant<int, N>) {
      const Batch ahead = load_once(neighbour<N>(here, steps)), behind = load_once(neighbour<-N>(here, steps));
      even[N] = ahead + behind;
      return odd[N] = ahead - behind;
    });
    return {sum_over<reach>([&](auto n) { return times<first_weights, n - 1>(odd[n]); }),
            sum_over<reach>([&](auto n) { return times<second_weights, n - 1>(even[n] - (centre + centre)); }),
            sum_over<pairs>([&](auto n) { return n == 1 ? odd[n] : odd_weights[n - 1] * odd[n]; }),
            sum_over<pairs + 1>(
                [&](auto n) { return times<WideWeights<Order>::high, n - 1>(n == 1 ? centre : even[n - 1]); })};
  }

  // The loads bound this loop, so it is a function of its own, with all that it needs in registers.
  template <Second Kind, Reach Transport>
  [[gnu::flatten, gnu::noinline]] static void run_row(const Request& request, const Setting& setting,
                                                      const double* here, const double* slopes, std::ptrdiff_t batch) {
    const StepsAlongX x_steps;
    const Steps y_steps(setting.row_stride), z_steps(setting.plane_stride);
    const Scales scales = setting.scales;
    const OddWeights odd_weights = setting.odd_weights;
    const double lean = setting.lean;
    const blackthorn::Real3 damping = setting.damping;
    const std::ptrdiff_t fields = request.fields_in_table;
    const auto start = [&]<class T>(T* table, std::ptrdiff_t per_batch) {
      return table == nullptr ? nullptr : table + batch * per_batch;
    };
    Batch* gradient = start(request.gradient, 3 * fields);
    Batch* second = start(request.second, Kind == Second::hessian ? 6 * fields : fields);
    Batch* transport = start(request.transport, fields);
    const Sym<Batch>* g_up = start(request.g_up, 1);
    const Vec<Batch>* velocity = start(request.flow.velocity, 1);
    const Batch* weight = start(request.flow.weight, 1);
    const auto append = [&](Batch*& column, const Batch& value) {
      *column = value;
      column = opaque(column + fields);
    };

    for (const double* const end = here + setting.length; here < end; here = opaque(here + lanes)) {
      constexpr bool is_wide = Transport == Reach::wide || Transport == Reach::weighted;
      const Batch centre = load_once(here);
      const Vec<Differences> d{{along<is_wide>(here, x_steps, centre, odd_weights),
                                along<is_wide>(here, y_steps, centre, odd_weights),
                                along<is_wide>(here, z_steps, centre, odd_weights)}};

      if constexpr (Transport != Reach::no_transport) {
        const auto terms = [&](auto k) {
          const Batch v = load_once(reinterpret_cast<const double*>(&(*velocity)(k)));
          if constexpr (Transport == Reach::centred) return v * d(k).first;
          if constexpr (Transport == Reach::wide) return v * d(k).odd + (lean * abs(v) + damping[k]) * d(k).high;
          if constexpr (Transport == Reach::weighted)
            return v * d(k).odd + (lean * abs(v) + damping[k] * *weight) * d(k).high;
        };
        append(transport, Tensors::sum(terms));
        ++velocity;
        if constexpr (Transport == Reach::weighted) ++weight;
      }

      if constexpr (Kind != Second::none) {
        const auto second_difference = [&](auto k, auto l) {
          const auto inner = [&](const double* place) { return difference(place, l == 1 ? y_steps : z_steps); };
          if constexpr (k == l)
            return d(k).second;
          else if constexpr (!stores_slopes)
            return k == 0 ? difference(inner, here, x_steps) : difference(inner, here, y_steps);
          else if constexpr (l == 1)
            return difference(neighbour<-reach - 1>(slopes, y_steps), x_steps);
          else
            return k == 0 ? difference(slopes, x_steps) : difference(slopes, y_steps);
        };
        const Sym<Batch> dd = Tensors::sym(
            [&](auto k, auto l) { return scales.second[Sym<Batch>::position(k, l)] * second_difference(k, l); });
        if constexpr (Kind == Second::laplacian) {
          append(second, contract(*g_up++, dd));
        } else {
#pragma GCC unroll 6
          for (int n = 0; n < 6; ++n) append(second, dd[n]);
        }
        if constexpr (stores_slopes) slopes = opaque(slopes + lanes);
      }

      if (gradient != nullptr) {
#pragma GCC unroll 3
        for (int k = 0; k < 3; ++k) append(gradient, scales.first[k] * d(k).first);
      }
    }
  }
};

}  // namespace Derivatives::tabulation
