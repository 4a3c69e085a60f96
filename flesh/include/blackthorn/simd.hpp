// The number type of vectorised loops: neighbouring points along x, one in each lane.
//
// Results must not depend on which points share a batch. Arithmetic, sqrt, exp, log, cbrt, abs, min, max and select
// are safe. xsimd's pow and trigonometric functions choose their algorithm for the whole batch: use a scalar loop.
#pragma once

#include <cmath>

// GCC 12 warns about its own AVX-512 header.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <xsimd/xsimd.hpp>
#pragma GCC diagnostic pop

namespace blackthorn {

using Batch = xsimd::batch<double>;
using Mask = xsimd::batch_bool<double>;
inline constexpr int lanes = Batch::size;

// The scalar twins of xsimd's functions, so that one formula serves both number types.
inline double select(bool condition, double if_true, double if_false) { return condition ? if_true : if_false; }
inline bool any(bool condition) { return condition; }
inline bool all(bool condition) { return condition; }

// 0, 1, 2, ...
inline Batch lane_numbers() {
  static constexpr double numbers[] = {0, 1, 2, 3, 4, 5, 6, 7};
  static_assert(lanes <= 8);
  return Batch::load_unaligned(numbers);
}

// Stores the first `count` lanes and leaves the memory behind them untouched.
inline void store_first(double* to, const Batch& value, int count) {
#if defined(__AVX512F__)
  _mm512_mask_storeu_pd(to, static_cast<__mmask8>((1U << count) - 1), value);
#else
  // An intrinsic's store may alias anything, which would make the compiler load every pointer again.
  typedef double Lanes __attribute__((vector_size(sizeof(Batch)), aligned(alignof(double))));
  Lanes values = static_cast<Batch::register_type>(value);
#ifdef __SSE2__
  // Or the compiler may copy arithmetic into both branches, and fuse it differently in each.
  asm("" : "+x"(values), "+r"(count));
#endif
  if (count == lanes) [[likely]] {
    *reinterpret_cast<Lanes*>(to) = values;
    return;
  }
#pragma GCC unroll 4
  for (int lane = 0; lane < lanes - 1; ++lane)
    if (lane < count) to[lane] = values[lane];
#endif
}

}  // namespace blackthorn

#if XSIMD_VERSION_MAJOR >= 9
// xsimd 9 renamed hadd, and xsimd 8 lacks the new name. Thorns must compile with both.
namespace xsimd {
inline double hadd(const batch<double>& values) { return reduce_add(values); }
}  // namespace xsimd
#endif
