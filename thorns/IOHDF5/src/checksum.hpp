// A checksum to which ranks add their points in any order. docs/checkpoints.md defines it.
#pragma once

#include <cstdint>

namespace IOHDF5 {

// SplitMix64's finaliser is one-to-one, so a change to any single word always changes the sum.
constexpr std::uint64_t checksum_term(std::uint64_t position, std::uint64_t word) {
  std::uint64_t bits = word + (position + 1) * 0x9e3779b97f4a7c15;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
  return bits ^ bits >> 31;
}

}  // namespace IOHDF5
