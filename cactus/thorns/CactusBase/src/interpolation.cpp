// CCTK_InterpGridArrays, by the thorn Interpolation. In Cactus each rank has points of its own.
#include "Interpolation.hpp"

#include <fmt/format.h>

#include "numbers.hpp"

namespace CactusBase {

namespace {

// The entry of each output: what the table says, or else `usual`.
std::vector<int> for_outputs(int table, const char* key, std::vector<int> usual) {
  Util_TableGetIntArray(table, static_cast<int>(usual.size()), usual.data(), key);
  return usual;
}

std::vector<blackthorn::Real3> as_points(const std::vector<double>& coordinates) {
  std::vector<blackthorn::Real3> points(coordinates.size() / 3);
  for (std::size_t n = 0; n < coordinates.size(); ++n) points[n / 3][n % 3] = coordinates[n];
  return points;
}

}  // namespace

}  // namespace CactusBase

int CCTK_InterpHandle(const char* name) {
  for (const char* known : {"Lagrange polynomial interpolation", "Lagrange polynomial interpolation (tensor product)",
                            "generalized polynomial interpolation", "uniform cartesian"})
    if (CCTK_Equals(name, known) != 0) return 0;
  return -1;
}

int CCTK_CoordSystemHandle(const char* name) { return CCTK_Equals(name, "cart3d") != 0 ? 0 : -1; }

int CCTK_InterpGridArrays(const cGH* cctkGH, int dimensions, int handle, int table, int system, int points,
                          int coordinate_type, const void* const coordinates[], int inputs, const CCTK_INT variables[],
                          int outputs, const CCTK_INT output_types[], void* const results[]) {
  using namespace CactusBase;
  std::vector<int> in_order(outputs);
  std::iota(in_order.begin(), in_order.end(), 0);
  const std::vector<int> operands = for_outputs(table, "operand_indices", in_order);
  const std::vector<int> operations = for_outputs(table, "operation_codes", std::vector<int>(outputs));
  if (dimensions != 3 || handle != 0 || system != 0) return UTIL_ERROR_BAD_INPUT;

  std::vector<blackthorn::Variable> wanted;
  std::vector<std::size_t> column(outputs);
  for (int n = 0; n < outputs; ++n) {
    if (operands[n] < 0 || operands[n] >= inputs) return UTIL_ERROR_BAD_INPUT;
    if (operations[n] < 0 || operations[n] > 3)
      fail(fmt::format("CCTK_InterpGridArrays gives values and first derivatives, and not the operation {}",
                       operations[n]));
    const blackthorn::Variable variable{variables[operands[n]]};
    if (!variable) continue;
    if (CCTK_GroupTypeFromVarI(variable.id) != CCTK_GF || CCTK_ActiveTimeLevelsVI(cctkGH, variable.id) == 0)
      return UTIL_ERROR_BAD_INPUT;
    column[n] = std::ranges::find(wanted, variable) - wanted.begin();
    if (column[n] == wanted.size()) wanted.push_back(variable);
  }

  runtime().require_all_ranks("CCTK_InterpGridArrays");
  std::vector<double> own;
  for (int point = 0; point < points; ++point)
    for (int axis = 0; axis < 3; ++axis) own.push_back(number_at(coordinates[axis], coordinate_type, point));
  const Gathered all = gather_from_ranks(own);
  const std::vector<blackthorn::Real3> places = as_points(all.values);
  blackthorn::Context& context = runtime().context();
  const auto& interpolator = context.service<Interpolation::Interpolator>();
  const bool needs_gradients = std::ranges::count(operations, 0) < outputs;
  const Interpolation::Samples samples =
      interpolator.sample(context, wanted, places,
                          needs_gradients ? Interpolation::Want::values_and_gradients : Interpolation::Want::values);

  int status = 0;
  for (int point = 0; point < points; ++point) {
    const std::size_t row = all.own_start / 3 + point;
    for (int n = 0; n < outputs; ++n) {
      if (variables[operands[n]] < 0 || results[n] == nullptr) continue;
      const double value =
          operations[n] == 0 ? samples.value(row, column[n]) : samples.derivative(row, column[n], operations[n] - 1);
      if (std::isnan(value) && !interpolator.covers(context.levels().grid(0), places[row]))
        status = CCTK_ERROR_INTERP_POINT_OUTSIDE;
      set_number(results[n], output_types[n], point, value);
    }
  }
  return status;
}
