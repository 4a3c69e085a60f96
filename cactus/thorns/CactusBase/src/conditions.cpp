// Boundary's selection of conditions, and their application in the group ApplyBCs.
#include <fmt/format.h>

#include <blackthorn/patch.hpp>
#include <cmath>
#include <utility>

#include "CactusBase/bindings.hpp"
#include "aliased.hpp"
#include "names.hpp"
#include "runtime.hpp"

namespace CactusBase {

struct Selections {
  enum class Kind : std::uint8_t { none, scalar, flat, static_, radiation, robin };
  struct One {
    int variable, faces, width;
    Kind kind;
    double value = 0;  // the constant, or that far away
    double speed = 1;
    int power = 1;
  };
  std::map<int, std::vector<One>> by_level;
};

namespace {

using Kind = Selections::Kind;

// Boundary_SelectVarForBC's codes.
constexpr int no_such_condition = -2, no_such_variable = -7;

std::optional<Kind> kind_of_condition(const std::string& name) {
  static const std::map<std::string, Kind> kinds{{"none", Kind::none},           {"scalar", Kind::scalar},
                                                 {"flat", Kind::flat},           {"static", Kind::static_},
                                                 {"radiation", Kind::radiation}, {"robin", Kind::robin}};
  const auto found = kinds.find(lower_case(name));
  return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

// A point of the boundary or its neighbour inside, along the face's normal.
struct Sample {
  double x, r, now, before;
};

// The box scheme for (x / r) ∂_t f / v + ∂_x f + x (f − f₀) / r² = 0, centred between the two points and times.
double radiated(const Sample& outer, const Sample& inner, double asymptote, double travel) {
  const double courant = travel / (outer.x - inner.x);
  const auto weight = [&](const Sample& at, double sign) { return at.x / at.r * (1 + sign * travel / (2 * at.r)); };
  const double source = travel * asymptote * (outer.x / (outer.r * outer.r) + inner.x / (inner.r * inner.r));
  return (source + outer.before * (weight(outer, -1) - courant) + inner.before * (weight(inner, -1) + courant) -
          inner.now * (weight(inner, 1) - courant)) /
         (weight(outer, 1) + courant);
}

double boundary_value(const Selections::One& selected, const Sample& outer, const Sample& inner, double elapsed) {
  if (selected.kind == Kind::scalar) return selected.value;
  if (selected.kind == Kind::flat) return inner.now;
  if (selected.kind == Kind::static_) return outer.before;
  if (selected.kind == Kind::robin)
    return selected.value + (inner.now - selected.value) * std::pow(inner.r / outer.r, selected.power);
  return radiated(outer, inner, selected.value, selected.speed * elapsed);
}

// Layer by layer from the inside.
void apply_on_face(const Selections::One& selected, const Grid& grid, const Component& part, int face, double* now,
                   const double* before, double elapsed) {
  const int axis = face / 2, outward = face % 2 == 0 ? -1 : 1;
  const int outermost = outward < 0 ? 0 : grid.axes[axis].points - 1;
  const auto sample = [&](const blackthorn::ScalarPoint& p) {
    const auto [x, y, z] = grid.position(p.index);
    return Sample{grid.axes[axis].coordinate(p.index[axis]), std::sqrt(x * x + y * y + z * z), now[p.offset],
                  before[p.offset]};
  };
  const Patch patch{&grid, part.layout, part.interior, part.all};
  for (int depth = selected.width - 1; depth >= 0; --depth) {
    const Box layer = part.all.with(axis, outermost - outward * depth, outermost - outward * depth + 1);
    patch.for_each_point(layer, [&](const blackthorn::ScalarPoint& p) {
      now[p.offset] = boundary_value(selected, sample(p), sample(p.shifted(axis, -outward)), elapsed);
    });
  }
}

}  // namespace

int Boundary_SelectVarForBCI(const void* /*cctkGH*/, int faces, int width, int table, int variable,
                             const char* condition) {
  Runtime& own = runtime();
  const auto kind = kind_of_condition(condition);
  if (!kind) {
    own.context().warn(
        "",
        fmt::format("there is no boundary condition '{}'; there are none, scalar, flat, static, radiation and robin",
                    condition));
    return no_such_condition;
  }
  if (CCTK_GroupTypeFromVarI(variable) != CCTK_GF || CCTK_ActiveTimeLevelsVI(nullptr, variable) == 0)
    return no_such_variable;
  if (*kind == Kind::radiation && CCTK_ActiveTimeLevelsVI(nullptr, variable) < 2)
    fail(fmt::format("the radiation condition needs two time levels of {}", CCTK_FullVarName(variable)));

  // A wider one would reach points that other ranks may own.
  const int widest = own.frame.grid().ghost_width;
  Selections::One selected{variable, faces, width < 0 ? widest : std::min(width, widest), *kind};
  Util_TableGetReal(table, &selected.value, *kind == Kind::scalar ? "SCALAR" : *kind == Kind::robin ? "FINF" : "LIMIT");
  Util_TableGetReal(table, &selected.speed, "SPEED");
  Util_TableGetInt(table, &selected.power, "DECAY_POWER");
  for (int level = 0; level < own.context().levels().count(); ++level)
    if (own.mode() == cctki::Mode::global || level == own.frame.level())
      own.context().state<Selections>().by_level[level].push_back(selected);
  return 0;
}

int Boundary_SelectGroupForBCI(const void* cctkGH, int faces, int width, int table, int group, const char* condition) {
  int status = CCTK_NumVarsInGroupI(group) < 0 ? no_such_variable : 0;
  for (int n = 0; n < CCTK_NumVarsInGroupI(group) && status == 0; ++n)
    status = Boundary_SelectVarForBCI(cctkGH, faces, width, table, CCTK_FirstVarIndexI(group) + n, condition);
  return status;
}

int Boundary_SelectVarForBC(const void* cctkGH, int faces, int width, int table, const char* variable,
                            const char* condition) {
  return Boundary_SelectVarForBCI(cctkGH, faces, width, table, CCTK_VarIndex(variable), condition);
}

int Boundary_SelectGroupForBC(const void* cctkGH, int faces, int width, int table, const char* group,
                              const char* condition) {
  return Boundary_SelectGroupForBCI(cctkGH, faces, width, table, CCTK_GroupIndex(group), condition);
}

void apply_conditions(const ApplyConditions& in) {
  Context& context = in.context;
  Runtime& own = Runtime::of(context);
  const int level = context.level();
  const auto selections = std::exchange(context.state<Selections>().by_level[level], {});

  // A routine in local mode has selected nothing on a rank without a part of the level, and all must agree on syncs.
  std::vector<Int> is_selected(own.variables.count());
  for (const Selections::One& selected : selections) is_selected[selected.variable] = 1;
  if (level > 0) context.driver().sum_over_ranks(is_selected);
  for (int id = 0; id < own.variables.count(); ++id)
    if (is_selected[id] != 0) context.levels().write({{id}}, level, Region::all);

  const double since_start = context.time() - own.frame.step_start(context);
  const double elapsed =
      since_start > 1e-6 * context.time_step() ? std::min(since_start, context.time_step()) : context.time_step();
  for (const Selections::One& selected : selections) {
    // The initial data has no past.
    const bool has_past = context.iteration() > 0 && own.variables[selected.variable].info->time_levels > 1;
    const bool needs_past = selected.kind == Kind::static_ || selected.kind == Kind::radiation;
    if (selected.kind == Kind::none || (needs_past && !has_past)) continue;
    const auto data = [&](int time_level) {
      return static_cast<double*>(own.direct.data({selected.variable, time_level}, level));
    };
    for (const Component& part : context.levels().own_components(level))
      for (int face = 0; face < 6; ++face)
        if ((selected.faces >> face & 1) != 0 && side_of(context.grid(), part, face) == Side::physical)
          apply_on_face(selected, context.grid(), part, face, data(0), data(needs_past ? 1 : 0), elapsed);
  }
}

}  // namespace CactusBase
