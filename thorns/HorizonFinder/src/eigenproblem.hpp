#pragma once

#include <span>
#include <vector>

namespace HorizonFinder {

// The `count` vectors of `size` numbers that make |A x|² / |B x|² stationary at its least values. The matrices are
// given row by row. Empty if the iteration fails.
std::vector<std::vector<double>> least_ratio_vectors(std::span<const double> A, std::span<const double> B, int size,
                                                     int count);

}  // namespace HorizonFinder
