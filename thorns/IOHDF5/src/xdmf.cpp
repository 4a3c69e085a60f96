#include "xdmf.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "IOFiles.hpp"
#include "uncovered.hpp"

// No name here needs escaping in XML. XDMF lists everything in the order z, y, x.
namespace IOHDF5 {
namespace {

using blackthorn::Box;

std::string coordinates_name(int axis) { return fmt::format("/xdmf/{}", "xyz"[axis]); }

std::string values_name(const blackthorn::Context& context, const IOUtil::Piece& piece) {
  const std::string place = context.levels().is_refined() ? fmt::format("_rl_{}_c_{}", piece.level, piece.number) : "";
  return fmt::format("/xdmf/it_{}{}", context.iteration(), place);
}

std::string data_item(const std::filesystem::path& file, const std::string& dataset, const std::string& dimensions) {
  return fmt::format(R"(<DataItem Dimensions="{}" NumberType="Float" Precision="8" Format="HDF">{}:{}</DataItem>)",
                     dimensions, file.string(), dataset);
}

std::string listed(const std::vector<int>& axes, const auto& along) {
  std::vector<decltype(along(0))> numbers;
  for (const int axis : axes) numbers.insert(numbers.begin(), along(axis));
  return fmt::format("{}", fmt::join(numbers, " "));
}

std::string extents(const Box& box, const std::vector<int>& axes = {0, 1, 2}) {
  return listed(axes, [&](int axis) { return box.extent(axis); });
}

// A plane is a grid one point thick, so that it appears at its place in space.
std::string uniform_grid(const blackthorn::Context& context, const std::filesystem::path& file,
                         const std::string& variable, const IOUtil::Piece& piece) {
  std::string coordinates;
  for (int axis = 0; axis < 3; ++axis)
    coordinates += "    " + data_item(file, coordinates_name(axis), std::to_string(piece.box.extent(axis))) + '\n';

  return fmt::format(R"(<Grid Name="{0}" GridType="Uniform">
  <Time Value="{1:.17g}"/>
  <Topology TopologyType="3DRectMesh" Dimensions="{2}"/>
  <Geometry GeometryType="VXVYVZ">
{3}  </Geometry>
  <Attribute Name="{0}" AttributeType="Scalar" Center="Node">
    {4}
  </Attribute>
</Grid>
)",
                     variable, context.time(), extents(piece.box), coordinates,
                     data_item(file, values_name(context, piece), extents(piece.box)));
}

// Each point is the centre of a cell, so that neighbouring blocks leave no gap.
std::string block_of_cells(const blackthorn::Context& context, const std::filesystem::path& file,
                           const std::string& variable, const Section& section, const IOUtil::Piece& piece,
                           const Box& part) {
  const blackthorn::Grid grid = section.grid(context.levels(), piece.level);
  const std::vector<int>& axes = section.axes;
  const std::vector<int> space{0, 1, 2};
  const std::string selection =
      fmt::format("{} {} {}", listed(axes, [&](int axis) { return part.begin[axis] - piece.box.begin[axis]; }),
                  listed(axes, [](int) { return 1; }), extents(part, axes));
  return fmt::format(R"(  <Grid Name="level {0} at {1}" GridType="Uniform">
    <Topology TopologyType="3DCoRectMesh" Dimensions="{2}"/>
    <Geometry GeometryType="ORIGIN_DXDYDZ">
      <DataItem Dimensions="3" Precision="8">{3}</DataItem>
      <DataItem Dimensions="3" Precision="8">{4}</DataItem>
    </Geometry>
    <Attribute Name="{5}" Center="Cell"><DataItem ItemType="HyperSlab" Dimensions="{6}">
      <DataItem Dimensions="3 {7}" NumberType="Int">{8}</DataItem>
      {9}
    </DataItem></Attribute>
  </Grid>
)",
                     piece.level, fmt::join(part.begin, " "),
                     listed(space, [&](int axis) { return part.extent(axis) + 1; }),
                     listed(space, [&](int axis) { return grid.axes[axis].coordinate(part.begin[axis] - 0.5); }),
                     listed(space, [&](int axis) { return grid.axes[axis].spacing; }), variable, extents(part),
                     axes.size(), selection, data_item(file, values_name(context, piece), extents(piece.box, axes)));
}

// XDMF knows no levels, so the coarse cells that finer ones cover are left out.
std::string refined_grid(const blackthorn::Context& context, const std::filesystem::path& file,
                         const std::string& variable, const Section& section) {
  std::string blocks;
  for (const IOUtil::Piece& piece : section.pieces)
    for (const Box& part : uncovered_parts(context.levels(), section, piece))
      blocks += block_of_cells(context, file, variable, section, piece, part);
  return fmt::format(R"(<Grid Name="{}" GridType="Collection" CollectionType="Spatial">
  <Time Value="{:.17g}"/>
{}</Grid>
)",
                     variable, context.time(), blocks);
}

// The outputs in a description, but for those in a file. Only an output's own tags start a line.
std::string outputs_not_in(const std::string& description, const std::filesystem::path& file) {
  constexpr std::string_view opening = "\n<Grid ", closing = "\n</Grid>\n";
  const std::string reference = fmt::format(">{}:", file.string());
  std::string kept;
  for (std::size_t start = description.find(opening); start != std::string::npos;
       start = description.find(opening, start + 1)) {
    const std::size_t end = description.find(closing, start);
    if (end == std::string::npos) break;
    const std::string output = description.substr(start + 1, end + closing.size() - start - 1);
    if (output.find(reference) == std::string::npos) kept += output;
  }
  return kept;
}

// Sets aside a description that names a lost file, and returns the outputs that are still there.
std::string withdraw(blackthorn::Context& context, const std::string& name, const std::filesystem::path& lost) {
  const std::filesystem::path path = context.service<IOUtil::Directory>().path() / name;
  return IOUtil::Ranks(context).from_root([&]() -> std::string {
    if (::access(path.c_str(), R_OK) != 0 || !std::filesystem::is_regular_file(path)) return {};
    const std::string description = IOUtil::File(path, O_RDONLY).read();
    if (description.find(fmt::format(">{}:", lost.string())) == std::string::npos) return {};
    context.warn("IO::out_dir", fmt::format("{} lists the lost output, and is now {}. A new one lists the rest",
                                            path.string(), IOUtil::move_out_of_the_way(path).string()));
    return outputs_not_in(description, lost);
  });
}

}  // namespace

void add_xdmf_group(blackthorn::Context& context, const Writer& file, const Section& section) {
  file.add_group("xdmf");
  if (context.levels().is_refined()) return;
  const Box& box = section.pieces.front().box;
  const blackthorn::Grid grid = section.grid(context.levels(), 0);
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> coordinates;
    for (int index = box.begin[axis]; index < box.end[axis]; ++index)
      coordinates.push_back(grid.axes[axis].coordinate(index));
    file.add_dataset(coordinates_name(axis), list_shape(coordinates.size()),
                     from_first_rank(IOUtil::Ranks(context), coordinates));
  }
}

void add_xdmf_name(const blackthorn::Context& context, const Writer& file, hid_t dataset, const IOUtil::Piece& piece) {
  checked(H5Olink(dataset, file.root(), values_name(context, piece).c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

void describe_in_xdmf(blackthorn::Context& context, const std::filesystem::path& file, const std::string& variable,
                      const Section& section, const std::filesystem::path& lost) {
  const std::string name = file.filename().replace_extension(".xmf");
  std::string outputs = lost.empty() ? "" : withdraw(context, name, lost);
  outputs += context.levels().is_refined() ? refined_grid(context, file, variable, section)
                                           : uniform_grid(context, file, variable, section.pieces.front());
  context.service<IOUtil::Directory>().append_before_footer(
      context, name,
      "<?xml version=\"1.0\"?>\n"
      "<Xdmf Version=\"2.0\"><Domain><Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
      outputs, "</Grid></Domain></Xdmf>\n");
}

}  // namespace IOHDF5
