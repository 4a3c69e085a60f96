#include "cuts.hpp"

#include <fmt/format.h>

#include "IOASCII/bindings.hpp"

namespace IOASCII {
namespace {

// Spans `axes`, and passes through `point` on the others. Their parameters' names start with `prefix`.
Cut cut_through(blackthorn::Context& context, const std::string& axes, std::string_view prefix,
                const blackthorn::Real3& point) {
  blackthorn::Box box = context.grid().all();
  for (int axis = 0; axis < 3; ++axis) {
    const char letter = "xyz"[axis];
    if (axes.find(letter) != std::string::npos) continue;
    const std::string parameter = fmt::format("IOASCII::{}_{}", prefix, letter);
    const int index = context.service<IOUtil::Lists>().nearest_index(context, axis, point[axis], parameter);
    box = box.with(axis, index, index + 1);
  }
  return {axes, box};
}

Cut diagonal(blackthorn::Context& context) {
  const blackthorn::Box all = context.grid().all();
  const blackthorn::Index3 centre = cut_through(context, "", "out0D_point", {0, 0, 0}).box.begin;
  int below = centre[0] - all.begin[0], above = all.end[0] - centre[0];
  for (int axis = 1; axis < 3; ++axis) {
    below = std::min(below, centre[axis] - all.begin[axis]);
    above = std::min(above, all.end[axis] - centre[axis]);
  }
  blackthorn::Box box;
  for (int axis = 0; axis < 3; ++axis) box = box.with(axis, centre[axis] - below, centre[axis] + above);
  return {"d", box};
}

}  // namespace

void choose_cuts(const ChooseCuts& in) {
  const Parameters& p = in.params;
  const auto& lists = in.context.service<IOUtil::Lists>();
  auto& [points, lines, planes] = in.context.state<Selections>().by_dimension;
  const auto add = [&](Selection& selection, const char* axes, const char* prefix, const blackthorn::Real3& point) {
    if (!selection.requests.empty()) selection.cuts.push_back(cut_through(in.context, axes, prefix, point));
  };

  points.requests = lists.requests(
      in.context, {"IOASCII::out0D_vars", p.out0D_vars, p.out0D_criterion.text(), p.out0D_every, p.out0D_dt});
  add(points, "", "out0D_point", {p.out0D_point_x, p.out0D_point_y, p.out0D_point_z});

  lines.requests = lists.requests(
      in.context, {"IOASCII::out1D_vars", p.out1D_vars, p.out1D_criterion.text(), p.out1D_every, p.out1D_dt, {}, true});
  if (p.out1D_x) add(lines, "x", "out1D_xline", {0, p.out1D_xline_y, p.out1D_xline_z});
  if (p.out1D_y) add(lines, "y", "out1D_yline", {p.out1D_yline_x, 0, p.out1D_yline_z});
  if (p.out1D_z) add(lines, "z", "out1D_zline", {p.out1D_zline_x, p.out1D_zline_y, 0});
  if (p.out1D_d) lines.cuts.push_back(diagonal(in.context));

  planes.requests = lists.requests(
      in.context, {"IOASCII::out2D_vars", p.out2D_vars, p.out2D_criterion.text(), p.out2D_every, p.out2D_dt, {}, true});
  if (p.out2D_xy) add(planes, "xy", "out2D_xyplane", {0, 0, p.out2D_xyplane_z});
  if (p.out2D_xz) add(planes, "xz", "out2D_xzplane", {0, p.out2D_xzplane_y, 0});
  if (p.out2D_yz) add(planes, "yz", "out2D_yzplane", {p.out2D_yzplane_x, 0, 0});
}

}  // namespace IOASCII
