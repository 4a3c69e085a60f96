#include "xdmf.hpp"

#include <fmt/format.h>

namespace IOHDF5 {
namespace {

std::string coordinates_name(int axis) { return fmt::format("/xdmf/{}", "xyz"[axis]); }
std::string values_name(int iteration) { return fmt::format("/xdmf/it_{}", iteration); }

std::string data_item(const std::filesystem::path& file, const std::string& dataset, const std::string& dimensions) {
  return fmt::format(R"(<DataItem Dimensions="{}" NumberType="Float" Precision="8" Format="HDF">{}:{}</DataItem>)",
                     dimensions, file.string(), dataset);
}

}  // namespace

void add_xdmf_group(blackthorn::Context& context, const Writer& file, const Shape& shape) {
  file.add_group("xdmf");
  for (int axis = 0; axis < 3; ++axis) {
    std::vector<double> coordinates;
    for (int index = shape.box.begin[axis]; index < shape.box.end[axis]; ++index)
      coordinates.push_back(context.grid().axes[axis].coordinate(index));
    file.add_dataset(coordinates_name(axis), list_shape(coordinates.size()),
                     from_first_rank(IOUtil::Ranks(context), coordinates));
  }
}

void add_xdmf_name(const blackthorn::Context& context, const Writer& file, hid_t dataset) {
  checked(H5Olink(dataset, file.root(), values_name(context.iteration()).c_str(), H5P_DEFAULT, H5P_DEFAULT));
}

// A plane is a grid one point thick, so that it appears at its place in space. No name here needs escaping in XML.
void describe_in_xdmf(blackthorn::Context& context, const std::filesystem::path& file, const std::string& variable,
                      const Shape& shape) {
  const blackthorn::Box& box = shape.box;
  const std::string dimensions = fmt::format("{} {} {}", box.extent(2), box.extent(1), box.extent(0));
  std::string coordinates;
  for (int axis = 0; axis < 3; ++axis)
    coordinates += "    " + data_item(file, coordinates_name(axis), std::to_string(box.extent(axis))) + '\n';

  const std::string grid = fmt::format(R"(<Grid Name="{0}" GridType="Uniform">
  <Time Value="{1:.17g}"/>
  <Topology TopologyType="3DRectMesh" Dimensions="{2}"/>
  <Geometry GeometryType="VXVYVZ">
{3}  </Geometry>
  <Attribute Name="{0}" AttributeType="Scalar" Center="Node">
    {4}
  </Attribute>
</Grid>
)",
                                       variable, context.time(), dimensions, coordinates,
                                       data_item(file, values_name(context.iteration()), dimensions));
  context.service<IOUtil::Directory>().append_before_footer(
      context, file.filename().replace_extension(".xmf"),
      "<?xml version=\"1.0\"?>\n"
      "<Xdmf Version=\"2.0\"><Domain><Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
      grid, "</Grid></Domain></Xdmf>\n");
}

}  // namespace IOHDF5
