// Multigrid::Solver: from an Equation's handles to the flesh's arrays, and the workspace's lifetime.
#include <memory>

#include "Multigrid/bindings.hpp"
#include "iteration.hpp"

namespace Multigrid {
namespace {

using blackthorn::Driver;
using blackthorn::Region;
using blackthorn::Variable;

Fields fields_of(Driver& driver, const Equation& equation) {
  const auto read = [&](Variable variable) {
    return variable ? driver.read(variable, Region::interior).data : nullptr;
  };
  Fields fields{.f = read(equation.f), .source_factor = equation.source_factor, .asymptote = equation.asymptote};
  fields.coefficients[potential] = read(equation.c);
  for (int n = 0; const Term term : {xx, xy, xz, yy, yz, zz}) fields.coefficients[term] = read(equation.a[n++]);
  for (int axis = 0; axis < 3; ++axis) fields.coefficients[dx + axis] = read(equation.b[axis]);

  const bool is_dirichlet = equation.boundary == OuterBoundary::dirichlet;
  if (!driver.read(equation.u, is_dirichlet ? Region::everywhere : Region::interior).has_boundary && is_dirichlet)
    throw std::invalid_argument("a Dirichlet condition needs values on the outer boundary of " +
                                driver.describe(equation.u).full_name());
  fields.u = driver.write(equation.u, Region::all);
  return fields;
}

Shape shape_of(const Driver& driver, const blackthorn::Grid& grid, const Equation& equation) {
  const auto is_given = [](Variable variable) { return static_cast<bool>(variable); };
  const Index3 parity = driver.describe(equation.u).parity;
  for (int axis = 0; axis < 3; ++axis)
    if (grid.is_reflected(axis) && parity[axis] < 0 && equation.asymptote != 0)
      throw std::invalid_argument(driver.describe(equation.u).full_name() + " is odd, so it can only tend to 0");
  return {equation.boundary, parity,
          std::ranges::none_of(equation.a, is_given) && std::ranges::none_of(equation.b, is_given)};
}

class Service final : public Solver {
 public:
  explicit Service(const Parameters& parameters)
      : most_cycles_(parameters.max_cycles), is_verbose_(parameters.verbose) {}

  Report solve(blackthorn::Context& context, const Equation& equation, const Tolerance& tolerance) override {
    Driver& driver = context.driver();
    const Shape shape = shape_of(driver, context.grid(), equation);
    const Fields fields = fields_of(driver, equation);
    if (!workspace_ || workspace_->shape() != shape) {
      workspace_.reset();
      const Team team{MPI_Comm_f2c(driver.communicator()), driver.decomposition().ranks(), driver.run_info().threads};
      workspace_ = std::make_unique<Iteration>(team, context.grid(), driver.decomposition(), shape);
    }
    const std::string name = driver.describe(equation.u).full_name();
    const Report report = workspace_->solve(fields, tolerance, most_cycles_, name);
    if (!keeps_workspace_) workspace_.reset();
    if (is_verbose_)
      context.info(fmt::format("solved for {} in {} cycles: the residual fell from {:.3e} to {:.3e}", name,
                               report.cycles, report.first_residual, report.last_residual));
    return report;
  }

  void keep_workspace(blackthorn::Context& context) override {
    constexpr double bytes_per_point = 70;
    if (!std::exchange(keeps_workspace_, true)) context.driver().expect_memory(bytes_per_point);
  }

 private:
  int most_cycles_;
  bool is_verbose_;
  bool keeps_workspace_ = false;
  std::unique_ptr<Iteration> workspace_;
};

}  // namespace

void provide_solver(const ProvideSolver& in) { in.context.provide<Solver>(std::make_shared<Service>(in.params)); }

}  // namespace Multigrid
