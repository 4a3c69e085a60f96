// Multigrid::Solver: from an Equation's handles to the flesh's arrays, and the workspace's lifetime.
#include <memory>

#include "Multigrid/bindings.hpp"
#include "composite/iteration.hpp"
#include "iteration.hpp"

namespace Multigrid {
namespace {

using blackthorn::Driver;
using blackthorn::Ghosts;
using blackthorn::Region;
using blackthorn::Variable;

// By level. Every term is read before u is written, as a triggered term may depend on u.
std::vector<Fields> fields_of(blackthorn::Context& context, const Equation& equation) {
  blackthorn::Levels& levels = context.levels();
  std::vector<Fields> all;
  for (int level = 0; level < levels.count(); ++level) {
    const auto read = [&](Variable variable) {
      return variable ? levels.read(variable, level, Ghosts::none).data : nullptr;
    };
    Fields fields{.f = read(equation.f), .source_factor = equation.source_factor, .asymptote = equation.asymptote};
    fields.coefficients[potential] = read(equation.c);
    for (int n = 0; const Term term : {xx, xy, xz, yy, yz, zz}) fields.coefficients[term] = read(equation.a[n++]);
    for (int axis = 0; axis < 3; ++axis) fields.coefficients[dx + axis] = read(equation.b[axis]);
    all.push_back(fields);

    const bool is_dirichlet = equation.boundary == OuterBoundary::dirichlet;
    if (!levels.read(equation.u, level, is_dirichlet ? Ghosts::copied : Ghosts::none).has_boundary && is_dirichlet)
      throw std::invalid_argument("a Dirichlet condition needs values on the outer boundary of " +
                                  context.driver().describe(equation.u).full_name());
  }
  for (int level = 0; level < levels.count(); ++level) all[level].u = levels.write(equation.u, level, Region::all);
  return all;
}

void check_symmetry(const blackthorn::Grid& grid, const blackthorn::VariableInfo& u, double asymptote) {
  // Other components of a tensor would be further unknowns.
  if (grid.is_rotated(1) && (u.swap_offset != 0 || u.swap_sign != u.parity[0] || u.swap_sign != u.parity[1]))
    throw blackthorn::InputError("Multigrid cannot solve for " + u.full_name() +
                                 " with grid::rotation = 90, as it is not a scalar under a quarter turn");
  for (const Symmetry& symmetry : symmetries_of(grid))
    if (!symmetry.swaps && symmetry.sign_of(u.parity) < 0 && asymptote != 0)
      throw std::invalid_argument(u.full_name() + " is odd, so it can only tend to 0");
}

Shape shape_of(const Driver& driver, const blackthorn::Grid& grid, const Equation& equation) {
  const auto is_given = [](Variable variable) { return static_cast<bool>(variable); };
  Index3 parity = driver.describe(equation.u).parity;
  // A quarter turn and a mirror in z treat a vector's z component as a pseudoscalar, which LevelTransfers can move.
  if (grid.is_rotated(1)) parity.fill(parity[2]);
  return {equation.boundary, parity,
          std::ranges::none_of(equation.a, is_given) && std::ranges::none_of(equation.b, is_given)};
}

class Service final : public Solver {
 public:
  explicit Service(const Parameters& parameters)
      : most_cycles_(parameters.max_cycles), is_verbose_(parameters.verbose) {}

  Report solve(blackthorn::Context& context, const Equation& equation, const Tolerance& tolerance) override {
    Driver& driver = context.driver();
    check_symmetry(context.grid(), driver.describe(equation.u), equation.asymptote);
    const Shape shape = shape_of(driver, context.grid(), equation);
    const std::vector<Fields> fields = fields_of(context, equation);
    const std::string name = driver.describe(equation.u).full_name();
    prepare_workspace(context, shape);
    const Report report = uniform_ ? uniform_->solve(fields[0], tolerance, most_cycles_, name)
                                   : composite_->solve(fields, tolerance, most_cycles_, name);
    if (!keeps_workspace_) free_workspace();
    if (is_verbose_)
      context.info(fmt::format("solved for {} in {} cycles: the residual fell from {:.3e} to {:.3e}", name,
                               report.cycles, report.first_residual, report.last_residual));
    return report;
  }

  void keep_workspace(blackthorn::Context& context) override {
    const double bytes_per_point = context.levels().is_refined() ? 170 : 70;
    if (!std::exchange(keeps_workspace_, true)) context.driver().expect_memory(bytes_per_point);
  }

 private:
  void prepare_workspace(blackthorn::Context& context, const Shape& shape) {
    const bool is_uniform = context.levels().count() == 1;
    if (is_uniform ? uniform_ && uniform_->shape() == shape : composite_ && composite_->suits(context.levels(), shape))
      return;
    free_workspace();
    const Driver& driver = context.driver();
    const Team team{MPI_Comm_f2c(driver.communicator()), driver.decomposition().ranks(), driver.run_info().threads};
    if (is_uniform)
      uniform_ = std::make_unique<Iteration>(team, context.grid(), driver.decomposition(), shape);
    else
      composite_ = std::make_unique<Composite::Iteration>(team, context, shape);
  }

  void free_workspace() {
    uniform_.reset();
    composite_.reset();
  }

  int most_cycles_;
  bool is_verbose_;
  bool keeps_workspace_ = false;
  std::unique_ptr<Iteration> uniform_;
  std::unique_ptr<Composite::Iteration> composite_;
};

}  // namespace

void provide_solver(const ProvideSolver& in) { in.context.provide<Solver>(std::make_shared<Service>(in.params)); }

}  // namespace Multigrid
