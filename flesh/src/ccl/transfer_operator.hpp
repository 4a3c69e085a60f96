// How a group moves between levels: its tag `prolongation`.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>
#include <utility>

namespace blackthorn::ccl {

enum class TransferOperator : std::uint8_t {
  polynomial,    // of the degree driver::prolongation_order_space
  linear,        // between the nearest two points
  conservative,  // for data with shocks: it makes no new extremum, and by cells it keeps the sum
  mimetic,       // for edges and faces: it commutes with the differences of a curl and a divergence
};

// After the first four come the names that thorns have brought along for them.
inline constexpr std::array<std::pair<std::string_view, TransferOperator>, 14> transfer_operators{{
    {"polynomial", TransferOperator::polynomial},
    {"linear", TransferOperator::linear},
    {"conservative", TransferOperator::conservative},
    {"mimetic", TransferOperator::mimetic},
    {"ENO", TransferOperator::conservative},
    {"WENO", TransferOperator::conservative},
    {"TVD", TransferOperator::conservative},
    {"Lagrange", TransferOperator::polynomial},
    {"Lagrange_monotone", TransferOperator::polynomial},
    {"Hermite", TransferOperator::polynomial},
    {"copy", TransferOperator::polynomial},
    {"sync", TransferOperator::polynomial},
    {"restrict", TransferOperator::polynomial},
    {"none", TransferOperator::polynomial},
}};

}  // namespace blackthorn::ccl
