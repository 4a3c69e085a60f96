// Gaussian elimination on the coarsest level, which has a few dozen cells, all on one rank.
#pragma once

#include "level.hpp"

namespace Multigrid {

class DirectSolver {
 public:
  explicit DirectSolver(Level& level) : level_(level) {
    for_each_cell(level.own, [&](const Index3& cell) { offsets_.push_back(level.layout.offset(cell)); });
    size_ = static_cast<int>(offsets_.size());
    matrix_.resize(offsets_.size() * offsets_.size());
    pivots_.resize(size_);
    values_.resize(size_);
  }

  void factorise() {
    read_matrix();
    for (int n = 0; n < size_; ++n) {
      pivots_[n] = n;
      for (int row = n + 1; row < size_; ++row)
        if (std::abs(entry(row, n)) > std::abs(entry(pivots_[n], n))) pivots_[n] = row;
      for (int column = n; column < size_; ++column) std::swap(entry(n, column), entry(pivots_[n], column));
      // A periodic Poisson equation leaves a constant free. An infinite pivot sets it to zero.
      if (std::abs(entry(n, n)) < smallest_pivot) entry(n, n) = std::numeric_limits<double>::infinity();
      for (int row = n + 1; row < size_; ++row) {
        const double factor = entry(row, n) /= entry(n, n);
        if (factor == 0) continue;
        for (int column = n + 1; column < size_; ++column) entry(row, column) -= factor * entry(n, column);
      }
    }
  }

  void solve() {
    for (int n = 0; n < size_; ++n) values_[n] = level_.source.data()[offsets_[n]];
    for (int n = 0; n < size_; ++n) {
      std::swap(values_[n], values_[pivots_[n]]);
      for (int row = n + 1; row < size_; ++row) values_[row] -= entry(row, n) * values_[n];
    }
    for (int n = size_ - 1; n >= 0; --n) {
      values_[n] /= entry(n, n);
      for (int row = 0; row < n; ++row) values_[row] -= entry(row, n) * values_[n];
      level_.solution.data()[offsets_[n]] = static_cast<float>(values_[n]);
    }
  }

 private:
  static constexpr double smallest_pivot = 1e-5;  // the diagonal is 1, in single precision

  double& entry(int row, int column) { return matrix_[row * size_ + column]; }

  // Column by column, from the operator's effect on each cell.
  void read_matrix() {
    for (int column = 0; column < size_; ++column) {
      for (int n = 0; n < size_; ++n) level_.solution.data()[offsets_[n]] = n == column ? 1 : 0;
      level_.apply(level_.scratch, level_.solution);
      for (int row = 0; row < size_; ++row) entry(row, column) = level_.scratch.data()[offsets_[row]];
    }
  }

  Level& level_;
  int size_;
  std::vector<std::ptrdiff_t> offsets_;
  std::vector<double> matrix_, values_;
  std::vector<int> pivots_;
};

}  // namespace Multigrid
