#include "fields.hpp"

#include <fmt/format.h>

#include "IOFiles.hpp"
#include "IOHDF5/bindings.hpp"
#include "sharing.hpp"
#include "xdmf.hpp"

namespace IOHDF5 {
namespace {

int compression_of(blackthorn::Context& context, const IOUtil::Request& request, const std::string& parameter,
                   int usual) {
  const auto own = request.options.find("compression_level");
  if (own == request.options.end()) return usual;
  const std::string& level = own->second;
  if (level.size() == 1 && level[0] >= '0' && level[0] <= '9') return level[0] - '0';
  context.reject(parameter, fmt::format("{}: compression_level is '{}', and must be from 0 to 9", parameter, level));
  return usual;
}

std::string all_parameters(const blackthorn::RunInfo& run) {
  std::string text;
  for (const auto& parameter : run.parameters) text += parameter.name + " = " + parameter.value + '\n';
  // The dataset is ASCII, and a path may be in any encoding.
  std::ranges::replace_if(
      text, [](unsigned char byte) { return byte > 127; }, '?');
  return text;
}

std::int64_t iteration_label(blackthorn::Context& context) {
  return context.service<IOUtil::Directory>().iteration_label(context);
}

void describe_dataset(blackthorn::Context& context, hid_t dataset, const std::string& name, int level,
                      const blackthorn::Grid& grid, const Shape& shape) {
  std::vector<double> origin, delta;
  std::vector<int> first_index, ends_grid;
  for (const int axis : shape.axes) {
    origin.push_back(grid.position(shape.box.begin)[axis]);
    delta.push_back(grid.axes[axis].spacing);
    first_index.push_back(shape.box.begin[axis]);
    ends_grid.push_back(shape.box.begin[axis] <= grid.all().begin[axis] ? 1 : 0);
    ends_grid.push_back(shape.box.end[axis] == grid.all().end[axis] ? 1 : 0);
  }
  set_attribute(dataset, "name", name);
  set_attribute(dataset, "time", context.time());
  set_attribute(dataset, "timestep", static_cast<int>(iteration_label(context)));
  set_attribute(dataset, "origin", origin);
  set_attribute(dataset, "delta", delta);
  set_attribute(dataset, "iorigin", first_index);
  set_attribute(dataset, "cctk_nghostzones", std::vector<int>(shape.axes.size(), 0));
  set_attribute(dataset, "cctk_bbox", ends_grid);
  set_attribute(dataset, "level", level);
  for (const char* unused : {"carpet_mglevel", "group_timelevel"}) set_attribute(dataset, unused, 0);
}

std::string dataset_name(blackthorn::Context& context, const std::string& name, const IOUtil::Piece& piece) {
  const std::string component = context.levels().is_refined() ? fmt::format(" c={}", piece.number) : "";
  return fmt::format("{} it={} tl=0 rl={}{}", name, iteration_label(context), piece.level, component);
}

// Whether a file can take the next dataset. One that readers could not use either is moved out of their way.
bool is_usable(blackthorn::Context& context, const Written& written, const std::string& next_dataset) {
  const std::filesystem::path path = context.service<IOUtil::Directory>().path() / written.file;
  const auto warn = [&](const std::string& what) { context.warn("IO::out_dir", path.string() + " " + what); };
  if (!IOUtil::is_present(path)) {
    warn("has gone. Its output goes on in a new file");
    return false;
  }
  std::string cause = "it holds other output";
  try {
    const Reader file(path);
    if (file.has(written.first_dataset) && !file.has(next_dataset)) {
      if (!file.has(written.last_dataset)) warn("has been changed, and lacks some of its output");
      return true;
    }
  } catch (const std::runtime_error& error) {
    cause = error.what();
  }
  if (IOUtil::is_present(path))
    warn(fmt::format("has been changed ({}), and is now {}. Its output goes on in a new file", cause,
                     IOUtil::move_out_of_the_way(path).string()));
  return false;
}

// The file is closed again, so that it can be read during the run and survives a failure.
void write_section(blackthorn::Context& context, const std::filesystem::path& path, bool is_new, const Stream& stream,
                   const std::string& name, const Section& section, const std::vector<Block>& blocks) {
  const std::string parameters = is_new ? all_parameters(context.driver().run_info()) : "";
  std::uintmax_t bytes = parameters.size();
  for (const IOUtil::Piece& piece : section.pieces) bytes += sizeof(double) * piece.box.size() + structure_per_dataset;

  const auto fill = [&](const Writer& writer) {
    if (is_new) {
      set_attribute(writer.add_group("Parameters and Global Attributes"), "nioprocs", 1);
      writer.add_text("Parameters and Global Attributes/All Parameters", parameters);
      add_xdmf_group(context, writer, section);
    }
    for (std::size_t n = 0; n < blocks.size(); ++n) {
      const IOUtil::Piece& piece = section.pieces[n];
      const Shape shape{piece.box, section.axes};
      const Handle dataset =
          writer.add_dataset(dataset_name(context, name, piece), shape, blocks[n], stream.compression);
      describe_dataset(context, dataset, name, piece.level, section.grid(context.levels(), piece.level), shape);
      if (!stream.request.shares_file()) add_xdmf_name(context, writer, dataset, piece);
    }
  };
  Writer::write(IOUtil::Ranks(context), path, is_new ? Writer::Mode::create : Writer::Mode::extend, bytes, fill);
}

std::vector<Block> pack_section(blackthorn::Context& context, blackthorn::Variable variable, const Section& section,
                                bool with_symmetry_points) {
  std::vector<Block> blocks;
  std::optional<IOUtil::LevelValues> values;
  for (int level = -1; const IOUtil::Piece& piece : section.pieces) {
    if (std::exchange(level, piece.level) != piece.level)
      values.emplace(context, variable, level, with_symmetry_points);
    blocks.push_back(pack(*values, piece.box));
  }
  return blocks;
}

// Relative to the run's directory.
struct Destination {
  std::filesystem::path file;
  std::filesystem::path lost;  // the stream's last file, if its output has gone
};

Destination write_stream(blackthorn::Context& context, const Stream& stream, const Section& section,
                         const std::vector<Block>& blocks) {
  std::string thorn = context.driver().describe(stream.request.variable).implementation;
  for (char& letter : thorn) letter = static_cast<char>(std::toupper(letter));
  const std::string name = thorn + "::" + stream.request.name;
  const std::string dataset = dataset_name(context, name, section.pieces.front());

  const IOUtil::Ranks ranks(context);
  auto& directory = context.service<IOUtil::Directory>();
  const std::filesystem::path file = directory.segment() / stream.file_name;
  std::filesystem::path lost;
  Written& written = context.state<Streams>().latest[stream.file_name];
  write_again_if_removed(
      context, [&] { return directory.path() / file; },
      [&] {
        const bool is_sound =
            !written.file.empty() && ranks.decide([&] { return is_usable(context, written, dataset); });
        if (!is_sound && !written.file.empty()) lost = written.file;
        const bool is_new = !is_sound || written.file != file;
        if (is_new) {
          written = {};
          directory.claim(context, file);
        }
        write_section(context, directory.path() / file, is_new, stream, name, section, blocks);
        written = {file, is_new ? dataset : written.first_dataset, dataset};
      });
  return {file, lost};
}

}  // namespace

void choose_fields(const ChooseFields& in) {
  const Parameters& p = in.params;
  const auto& lists = in.context.service<IOUtil::Lists>();
  auto& streams = in.context.state<Streams>().list;
  using Cut = std::pair<std::string, IOUtil::Crossings>;  // with the end of its files' names
  const auto add = [&](const IOUtil::VariableList& list, const std::vector<Cut>& cuts) {
    for (const IOUtil::Request& request : lists.requests(in.context, list)) {
      const int compression = compression_of(in.context, request, list.parameter, p.compression_level);
      for (const auto& [ending, crossings] : cuts)
        streams.push_back({request, crossings, request.file() + ending, compression});
    }
  };
  const auto plane = [&](int first, int second, double coordinate) {
    const int normal = 3 - first - second;
    const std::string axes{"xyz"[first], "xyz"[second]};
    // This rejects a place outside the grid.
    lists.nearest_index(in.context, normal, coordinate, fmt::format("IOHDF5::out2D_{}plane_{}", axes, "xyz"[normal]));
    IOUtil::Crossings crossings;
    crossings[normal] = coordinate;
    return Cut{"." + axes + ".h5", crossings};
  };

  std::vector<Cut> planes;
  if (p.out2D_xy) planes.push_back(plane(0, 1, p.out2D_xyplane_z));
  if (p.out2D_xz) planes.push_back(plane(0, 2, p.out2D_xzplane_y));
  if (p.out2D_yz) planes.push_back(plane(1, 2, p.out2D_yzplane_x));
  const std::vector<std::string> options{"compression_level", "as", "file"};
  add({"IOHDF5::out2D_vars", p.out2D_vars, p.out2D_criterion.text(), p.out2D_every, p.out2D_dt, options, true}, planes);
  add({"IOHDF5::out_vars", p.out_vars, p.out_criterion.text(), p.out_every, p.out_dt, options, true}, {Cut{".h5", {}}});

  if (std::ranges::any_of(streams, [](const Stream& stream) { return stream.request.timing.is_ever_due(); }))
    require_shared_folder(in.context, in.context.service<IOUtil::Directory>().path(), "IO::out_dir");

  // One variable at a time is packed, for output or for a checkpoint.
  in.context.driver().expect_memory(sizeof(double));
}

void write_fields(const WriteFields& in) {
  blackthorn::Context& context = in.context;
  const bool with_symmetry_points = in.params.output_symmetry_points;
  bool is_first = true;
  for (const Stream& stream : context.state<Streams>().list) {
    if (!stream.request.is_due(context)) continue;
    if (std::exchange(is_first, false)) context.service<IOUtil::Directory>().restore(context);
    const blackthorn::Centring& centring = context.driver().describe(stream.request.variable).centring;
    const Section section{IOUtil::pieces_of(context.levels(), stream.crossings, with_symmetry_points, centring),
                          IOUtil::axes_along(stream.crossings), centring};
    const auto [file, lost] = write_stream(
        context, stream, section, pack_section(context, stream.request.variable, section, with_symmetry_points));
    if (in.params.out_xdmf && !stream.request.shares_file())
      describe_in_xdmf(context, file, stream.request.name, section, lost);
  }
}

void flush_fields(blackthorn::Context& context) {
  const auto& directory = context.service<IOUtil::Directory>();
  IOUtil::Ranks(context).on_each([&] {
    for (const auto& [name, written] : context.state<Streams>().latest)
      if (written.file == directory.segment() / name) IOUtil::sync_if_present(directory.path() / written.file);
  });
}

}  // namespace IOHDF5
