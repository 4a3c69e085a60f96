#include "cuts.hpp"

#include <fmt/format.h>

#include "IOASCII/bindings.hpp"

namespace IOASCII {
namespace {

// Spans `axes`, and passes through `point` on the others. Their parameters' names start with `prefix`.
Cut cut_through(blackthorn::Context& context, const std::string& axes, std::string_view prefix,
                const blackthorn::Real3& point) {
  Cut cut{axes};
  for (int axis = 0; axis < 3; ++axis) {
    const char letter = "xyz"[axis];
    if (axes.find(letter) != std::string::npos) continue;
    // This rejects a place outside the grid.
    context.service<IOUtil::Lists>().nearest_index(context, axis, point[axis],
                                                   fmt::format("IOASCII::{}_{}", prefix, letter));
    cut.crossings[axis] = point[axis];
  }
  return cut;
}

// It passes through the level's point nearest the origin.
std::vector<blackthorn::Box> diagonal_boxes(const blackthorn::Levels& levels, int level,
                                            const blackthorn::Centring& centring) {
  const blackthorn::Grid grid = levels.grid(level).staggered(centring);
  blackthorn::Index3 centre{};
  for (int axis = 0; axis < 3; ++axis) centre[axis] = IOUtil::nearest_index(grid, axis, 0);

  // Along x, these hold the steps from the centre that stay in one box.
  std::vector<blackthorn::Box> stretches;
  for (const blackthorn::Box& interior : levels.boxes(level)) {
    const blackthorn::Box box = grid.with_boundary(interior);
    blackthorn::Box steps{{box.begin[0] - centre[0], 0, 0}, {box.end[0] - centre[0], 1, 1}};
    for (int axis = 1; axis < 3; ++axis)
      steps = intersection(steps, steps.with(0, box.begin[axis] - centre[axis], box.end[axis] - centre[axis]));
    if (!steps.empty()) stretches.push_back(steps);
  }
  std::vector<blackthorn::Box> cubes;
  for (const blackthorn::Box& steps : IOUtil::joined(stretches)) {
    blackthorn::Box& cube = cubes.emplace_back();
    for (int axis = 0; axis < 3; ++axis)
      cube = cube.with(axis, centre[axis] + steps.begin[0], centre[axis] + steps.end[0]);
  }
  return cubes;
}

// A row has one place for all its columns.
void require_one_centring(blackthorn::Context& context, const Selection& selection, const std::string& parameter) {
  for (const auto& file : IOUtil::by_file(selection.requests)) {
    const blackthorn::VariableInfo& first = context.driver().describe(file[0].variable);
    for (const IOUtil::Request& request : file)
      if (const auto& other = context.driver().describe(request.variable); other.centring != first.centring) {
        context.reject(parameter, fmt::format("{}: {} and {} have their values at different places, and cannot share "
                                              "the file '{}'",
                                              parameter, first.full_name(), other.full_name(), request.file()));
        break;
      }
  }
}

}  // namespace

std::vector<IOUtil::Piece> Cut::pieces(const blackthorn::Levels& levels, bool with_symmetry_points,
                                       const blackthorn::Centring& centring) const {
  if (axes.empty()) return {IOUtil::pieces_of(levels, crossings, false, centring).back()};
  std::vector<IOUtil::Piece> found;
  if (!is_diagonal()) {
    // A level on vertices that ends at a periodic or turned face has a lone row where the images of that end are.
    // Text gives a reader no spacing for that, and kuibit would refuse the whole file.
    for (const IOUtil::Piece& piece : IOUtil::pieces_of(levels, crossings, with_symmetry_points, centring))
      if (piece.level == 0 || !IOUtil::is_thin(piece.box, IOUtil::axes_along(crossings))) found.push_back(piece);
    return found;
  }
  for (int level = 0; level < levels.count(); ++level) {
    int number = 0;
    for (const blackthorn::Box& cube : diagonal_boxes(levels, level, centring))
      found.push_back({level, number++, cube});
  }
  return found;
}

void choose_cuts(const ChooseCuts& in) {
  const Parameters& p = in.params;
  const auto& lists = in.context.service<IOUtil::Lists>();
  auto& [points, lines, planes] = in.context.state<Selections>().by_dimension;
  const auto add = [&](Selection& selection, const char* axes, const char* prefix, const blackthorn::Real3& point) {
    if (!selection.requests.empty()) selection.cuts.push_back(cut_through(in.context, axes, prefix, point));
  };

  const std::vector<std::string> options{"as", "file"};
  points.requests = lists.requests(
      in.context, {"IOASCII::out0D_vars", p.out0D_vars, p.out0D_criterion.text(), p.out0D_every, p.out0D_dt, options});
  add(points, "", "out0D_point", {p.out0D_point_x, p.out0D_point_y, p.out0D_point_z});

  lines.requests = lists.requests(in.context, {"IOASCII::out1D_vars", p.out1D_vars, p.out1D_criterion.text(),
                                               p.out1D_every, p.out1D_dt, options, true});
  if (p.out1D_x) add(lines, "x", "out1D_xline", {0, p.out1D_xline_y, p.out1D_xline_z});
  if (p.out1D_y) add(lines, "y", "out1D_yline", {p.out1D_yline_x, 0, p.out1D_yline_z});
  if (p.out1D_z) add(lines, "z", "out1D_zline", {p.out1D_zline_x, p.out1D_zline_y, 0});
  if (p.out1D_d) lines.cuts.push_back({"d"});

  planes.requests = lists.requests(in.context, {"IOASCII::out2D_vars", p.out2D_vars, p.out2D_criterion.text(),
                                                p.out2D_every, p.out2D_dt, options, true});
  if (p.out2D_xy) add(planes, "xy", "out2D_xyplane", {0, 0, p.out2D_xyplane_z});
  if (p.out2D_xz) add(planes, "xz", "out2D_xzplane", {0, p.out2D_xzplane_y, 0});
  if (p.out2D_yz) add(planes, "yz", "out2D_yzplane", {p.out2D_yzplane_x, 0, 0});

  for (int dimension = 0; const Selection& selection : in.context.state<Selections>().by_dimension)
    require_one_centring(in.context, selection, fmt::format("IOASCII::out{}D_vars", dimension++));
}

}  // namespace IOASCII
