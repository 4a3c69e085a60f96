#include "eigenproblem.hpp"

#include <Eigen/Eigenvalues>

namespace HorizonFinder {
namespace {

Eigen::MatrixXd gram_matrix(std::span<const double> rows, int size) {
  const Eigen::Map<const Eigen::MatrixXd> transpose(rows.data(), size, std::ssize(rows) / size);
  return transpose * transpose.transpose();
}

}  // namespace

std::vector<std::vector<double>> least_ratio_vectors(std::span<const double> A, std::span<const double> B, int size,
                                                     int count) {
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(gram_matrix(A, size), gram_matrix(B, size));
  if (solver.info() != Eigen::Success) return {};
  std::vector<std::vector<double>> vectors;
  vectors.reserve(count);
  for (int n = 0; n < count; ++n)
    vectors.emplace_back(solver.eigenvectors().col(n).begin(), solver.eigenvectors().col(n).end());
  return vectors;
}

}  // namespace HorizonFinder
