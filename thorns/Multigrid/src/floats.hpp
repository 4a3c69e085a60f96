// Single-precision vectors and their storage. They are the compiler's own vector types, because xsimd cannot convert
// between batches of different widths.
#pragma once

#include <bit>
#include <blackthorn/simd.hpp>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

namespace Multigrid {

template <class T, int count> struct VectorOf {
  typedef T type __attribute__((vector_size(count * sizeof(T))));  // NOLINT(modernize-use-using): GCC needs typedef
};
template <class T, int count> using Vector = typename VectorOf<T, count>::type;

inline constexpr int width = 2 * blackthorn::lanes;
using Floats = Vector<float, width>;
using Ints = Vector<std::int32_t, width>;
// These match a Batch lane for lane.
using HalfFloats = Vector<float, blackthorn::lanes>;
using Doubles = Vector<double, blackthorn::lanes>;

template <class V = Floats> V load(const void* from) {
  V value;
  std::memcpy(&value, from, sizeof value);
  return value;
}
// The sweeps stream more arrays than the processor's own prefetcher follows.
inline void prefetch_ahead(const float* place) { __builtin_prefetch(place + 128); }
template <class V> void store(float* to, const V& value) {
  typedef V Unaligned __attribute__((aligned(alignof(float))));  // NOLINT(modernize-use-using)
  *reinterpret_cast<Unaligned*>(to) = value;                     // unlike memcpy, this can only alias floats
}

inline HalfFloats narrow(const blackthorn::Batch& value) {
  return __builtin_convertvector(std::bit_cast<Doubles>(value), HalfFloats);
}
inline blackthorn::Batch widen(const HalfFloats& value) {
  return std::bit_cast<blackthorn::Batch>(__builtin_convertvector(value, Doubles));
}

template <class V> auto bits(const V& value) { return std::bit_cast<Vector<std::uint32_t, sizeof(V) / 4>>(value); }
template <class V> V magnitude(const V& value) { return std::bit_cast<V>(bits(value) & 0x7fffffffU); }
template <class V> V larger(const V& a, const V& b) { return a > b ? a : b; }
inline Floats masked(const Floats& value, const Ints& mask) {
  return std::bit_cast<Floats>(std::bit_cast<Ints>(value) & mask);
}
// The vector that starts `count` lanes into `first`, and goes on in `second`.
template <int count> Floats shifted(const Floats& first, const Floats& second) {
  return [&]<int... lane>(std::integer_sequence<int, lane...>) {
    return __builtin_shufflevector(first, second, (count + lane)...);
  }(std::make_integer_sequence<int, width>());
}
// Subnormal numbers are very slow, and the tails of Gaussians are full of them.
template <class V> V flush_tiny(const V& value) { return magnitude(value) < 1e-24F ? V{} : value; }

// Two coefficients share a word, as floats of 8 significant bits: the smoother is bound by memory traffic.
template <class V> V pack(const V& first, const V& second) {
  constexpr std::uint32_t half_unit = 0x8000;
  return std::bit_cast<V>(((bits(flush_tiny(first)) + half_unit) & 0xffff0000U) |
                          ((bits(flush_tiny(second)) + half_unit) >> 16));
}
inline Floats first_of(const Floats& word) { return std::bit_cast<Floats>(bits(word) & 0xffff0000U); }
inline Floats second_of(const Floats& word) { return std::bit_cast<Floats>(bits(word) << 16); }

// The largest magnitude seen. Comparing the bits ranks NaN highest, whatever the order.
class Peak {
 public:
  void add(const Floats& value) { lanes_ = larger(lanes_, std::bit_cast<Ints>(magnitude(value))); }
  std::int64_t pattern() const {
    std::int32_t highest = 0;
    for (int lane = 0; lane < width; ++lane) highest = std::max(highest, lanes_[lane]);
    return highest;
  }
  static double value(std::int64_t pattern) { return std::bit_cast<float>(static_cast<std::int32_t>(pattern)); }

 private:
  Ints lanes_{};
};

// Zeroed, aligned floats with a margin at each end, so that loops need no remainders.
class Array {
 public:
  Array() = default;
  // Arrays that are read together get different `stagger`s, to fall into different cache sets.
  Array(std::ptrdiff_t size, int stagger)
      : start_(2 + stagger % 16 * 3), blocks_(start_ + static_cast<std::size_t>(size / width) + 3) {}

  float* data() { return reinterpret_cast<float*>(blocks_.data() + start_); }
  const float* data() const { return reinterpret_cast<const float*>(blocks_.data() + start_); }

 private:
  struct alignas(sizeof(Floats)) Block {
    float values[width];
  };
  std::size_t start_ = 0;
  std::vector<Block> blocks_;
};

constexpr std::ptrdiff_t round_up(std::ptrdiff_t count) { return (count + width - 1) / width * width; }

}  // namespace Multigrid
