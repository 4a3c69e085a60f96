// Times a cold solve of the a = 4 lapse equation on a full 66³ grid, to 1e-8 and with the set-up, on one core.
//
//   cold-solve multigrid    Blackthorn's solver
//   cold-solve hypre        PCG with PFMG, at the best of several settings
//
// Each prints its processor time in ns per point, and the smallest lapse to show that the work was the same.
#include <HYPRE_struct_ls.h>
#include <fmt/format.h>

#include <ctime>
#include <string_view>

#include "problem.hpp"

namespace {

using namespace Multigrid;

constexpr double reduction = 1e-8;

struct Timing {
  double seconds;
  int cycles;
  double smallest_lapse;
  std::string settings;
};

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

Timing time_multigrid(Problem& problem) {
  double* u = problem.fields.u;
  std::fill_n(u, problem.grid.whole().size(), 1);
  const double start = processor_seconds();
  const int cycles = problem.solve({.reduction = reduction}).cycles;
  return {processor_seconds() - start, cycles, *std::min_element(u, u + problem.grid.whole().size()), "Multigrid"};
}

// PCG needs a symmetric matrix. The operator is self-adjoint, so its matrix is symmetric up to truncation error, and
// averaging it with its transpose is another second-order scheme. hypre then stores only half of it.
class SymmetricSystem {
 public:
  static constexpr int entries = 10;
  static constexpr std::array<Index3, entries> offsets{{{0, 0, 0},
                                                        {-1, 0, 0},
                                                        {0, -1, 0},
                                                        {0, 0, -1},
                                                        {-1, -1, 0},
                                                        {1, -1, 0},
                                                        {-1, 0, -1},
                                                        {1, 0, -1},
                                                        {0, -1, -1},
                                                        {0, 1, -1}}};

  // For α − 1, with the sign of −∇².
  explicit SymmetricSystem(const Problem& problem)
      : problem_(problem), box(problem.grid.interior()), matrix(entries * box.size()), source(box.size()) {
    for_each_cell(box, [&](const Index3& index) {
      source[number(index)] = -problem.fields.coefficients[potential][problem.at(index)];
      matrix[entries * number(index)] -= source[number(index)];
      for (int entry = 1; entry < entries; ++entry)
        for (const int sign : {1, -1}) add_neighbour(index, entry, sign);
    });
  }

 private:
  std::ptrdiff_t number(const Index3& index) const {
    return index[0] - 1 + box.extent(0) * (index[1] - 1 + std::ptrdiff_t{box.extent(1)} * (index[2] - 1));
  }

  double weight(const Index3& index, const Index3& step) const {
    const auto term = [&](int n) { return problem_.fields.coefficients[n][problem_.at(index)]; };
    const double h = problem_.grid.axes[0].spacing;
    const auto [x, y, z] = step;
    if (x * x + y * y + z * z == 2) return (x * y * term(xy) + x * z * term(xz) + y * z * term(yz)) / (2 * h * h);
    return (x * x * term(xx) + y * y * term(yy) + z * z * term(zz)) / (h * h) +
           (x * term(dx) + y * term(dy) + z * term(dz)) / (2 * h);
  }

  void add_neighbour(const Index3& index, int entry, int sign) {
    Index3 step{}, back{}, other{};
    for (int axis = 0; axis < 3; ++axis) {
      step[axis] = sign * offsets[entry][axis];
      back[axis] = -step[axis];
      other[axis] = index[axis] + step[axis];
    }
    double* row = &matrix[entries * number(index)];
    if (box.contains(other)) {
      const double mean = (weight(index, step) + weight(other, back)) / 2;
      row[0] += mean;
      if (sign > 0) row[entry] = -mean;
    } else {  // Robin; the mixed terms vanish out here
      const auto [x, y, z] = problem_.grid.position(index);
      const auto [X, Y, Z] = problem_.grid.position(other);
      row[0] += weight(index, step) * (1 - std::hypot(x, y, z) / std::hypot(X, Y, Z));
    }
  }

  const Problem& problem_;

 public:
  Box box;
  std::vector<double> matrix, source;
};

struct Pfmg {
  int sweeps;
  bool skips_relaxation;
  double weight;  // of Jacobi sweeps; 0 leaves it to hypre
};

// The clock starts once hypre holds the matrix and the vectors.
Timing time_hypre(SymmetricSystem& system, const Pfmg& settings) {
  MPI_Comm world = MPI_COMM_WORLD;
  Index3 first = system.box.begin, last{system.box.end[0] - 1, system.box.end[1] - 1, system.box.end[2] - 1};
  HYPRE_StructGrid grid = nullptr;
  HYPRE_StructGridCreate(world, 3, &grid);
  HYPRE_StructGridSetExtents(grid, first.data(), last.data());
  HYPRE_StructGridAssemble(grid);
  HYPRE_StructStencil stencil = nullptr;
  HYPRE_StructStencilCreate(3, SymmetricSystem::entries, &stencil);
  std::vector<int> entries;
  for (Index3 offset : SymmetricSystem::offsets) {
    entries.push_back(static_cast<int>(entries.size()));
    HYPRE_StructStencilSetElement(stencil, entries.back(), offset.data());
  }
  HYPRE_StructMatrix A = nullptr;
  HYPRE_StructMatrixCreate(world, grid, stencil, &A);
  HYPRE_StructMatrixSetSymmetric(A, 1);
  HYPRE_StructMatrixInitialize(A);
  HYPRE_StructMatrixSetBoxValues(A, first.data(), last.data(), SymmetricSystem::entries, entries.data(),
                                 system.matrix.data());
  HYPRE_StructMatrixAssemble(A);
  const auto make_vector = [&](std::vector<double>& values) {
    HYPRE_StructVector vector = nullptr;
    HYPRE_StructVectorCreate(world, grid, &vector);
    HYPRE_StructVectorInitialize(vector);
    HYPRE_StructVectorSetBoxValues(vector, first.data(), last.data(), values.data());
    HYPRE_StructVectorAssemble(vector);
    return vector;
  };
  std::vector<double> solution(system.source.size());
  HYPRE_StructVector b = make_vector(system.source), x = make_vector(solution);

  const double start = processor_seconds();
  HYPRE_StructSolver pcg = nullptr, pfmg = nullptr;
  HYPRE_StructPFMGCreate(world, &pfmg);
  HYPRE_StructPFMGSetMaxIter(pfmg, 1);
  HYPRE_StructPFMGSetTol(pfmg, 0);
  HYPRE_StructPFMGSetZeroGuess(pfmg);
  HYPRE_StructPFMGSetNumPreRelax(pfmg, settings.sweeps);
  HYPRE_StructPFMGSetNumPostRelax(pfmg, settings.sweeps);
  HYPRE_StructPFMGSetSkipRelax(pfmg, settings.skips_relaxation ? 1 : 0);
  if (settings.weight > 0) HYPRE_StructPFMGSetJacobiWeight(pfmg, settings.weight);
  HYPRE_StructPCGCreate(world, &pcg);
  HYPRE_StructPCGSetTol(pcg, reduction);
  HYPRE_StructPCGSetTwoNorm(pcg, 1);
  HYPRE_StructPCGSetMaxIter(pcg, 200);
  HYPRE_StructPCGSetPrecond(pcg, HYPRE_StructPFMGSolve, HYPRE_StructPFMGSetup, pfmg);
  HYPRE_StructPCGSetup(pcg, A, b, x);
  HYPRE_StructPCGSolve(pcg, A, b, x);
  const double seconds = processor_seconds() - start;

  int cycles = 0;
  double reached = 1;
  HYPRE_StructPCGGetNumIterations(pcg, &cycles);
  HYPRE_StructPCGGetFinalRelativeResidualNorm(pcg, &reached);
  HYPRE_StructVectorGetBoxValues(x, first.data(), last.data(), solution.data());
  HYPRE_StructPCGDestroy(pcg);
  HYPRE_StructPFMGDestroy(pfmg);
  HYPRE_StructVectorDestroy(x);
  HYPRE_StructVectorDestroy(b);
  HYPRE_StructMatrixDestroy(A);
  HYPRE_StructStencilDestroy(stencil);
  HYPRE_StructGridDestroy(grid);
  return {reached <= reduction ? seconds : std::numeric_limits<double>::infinity(), cycles,
          1 + std::ranges::min(solution),
          fmt::format("hypre with {0}+{0} sweeps, skip_relax {1}, weight {2}", settings.sweeps,
                      settings.skips_relaxation, settings.weight)};
}

}  // namespace

int main(int count, char** arguments) {
  const std::string_view solver = count == 2 ? arguments[1] : "";
  if (solver != "multigrid" && solver != "hypre") {
    fmt::print(stderr, "usage: cold-solve multigrid|hypre\n");
    return 2;
  }
  const blackthorn::Axis axis = make_axis(64, 10.24, Face::outer);
  Problem problem(blackthorn::Grid{{axis, axis, axis}});
  make_brill_lapse_equation(problem);

  std::vector<Timing> timings;
  if (solver == "multigrid") {
    for (int repeat = 0; repeat < 3; ++repeat) timings.push_back(time_multigrid(problem));
  } else {
    MPI_Init(nullptr, nullptr);
    HYPRE_Init();
    SymmetricSystem system(problem);
    for (const Pfmg settings : {Pfmg{1, true, 0}, {2, true, 0}, {1, false, 0}, {1, true, 0.9}, {2, true, 0.9}})
      timings.push_back(time_hypre(system, settings));
    HYPRE_Finalize();
    MPI_Finalize();
  }
  const Timing best = std::ranges::min(timings, {}, &Timing::seconds);
  fmt::print("{:.0f} ns per point ({}; {} cycles; smallest lapse {:.4f})\n",
             1e9 * best.seconds / static_cast<double>(problem.grid.interior().size()), best.settings, best.cycles,
             best.smallest_lapse);
}
