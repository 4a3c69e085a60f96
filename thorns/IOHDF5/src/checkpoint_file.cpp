#include "checkpoint_file.hpp"

#include <fmt/format.h>

#include <bit>

#include "checksum.hpp"
#include "writer.hpp"

namespace IOHDF5 {
namespace {

using blackthorn::Box;
using blackthorn::Index3;

constexpr int values_per_read = 1 << 17;
constexpr std::uintmax_t structure_per_dataset = 1024, bytes_per_parameter = 128;

Shape shape_of(const SavedVariable& variable) {
  return variable.is_grid_function ? Shape{variable.box} : list_shape(variable.box.size());
}

// A block's share of the checksum of a dataset over `whole`.
std::uint64_t checksum_of(const Block& block, const Box& whole) {
  blackthorn::Layout layout{{1, whole.extent(0), std::ptrdiff_t{whole.extent(0)} * whole.extent(1)}};
  layout.origin = -layout.offset(whole.begin);
  std::uint64_t sum = 0;
  const double* value = block.values.data();
  IOUtil::for_each_index(block.box, [&](const Index3& index) {
    sum += checksum_term(layout.offset(index), std::bit_cast<std::uint64_t>(*value++));
  });
  return sum;
}

void require_checksum(const IOUtil::Ranks& ranks, const SavedVariable& variable, std::uint64_t share) {
  if (ranks.sum(share) != variable.checksum) throw std::runtime_error(variable.name + " has the wrong checksum");
}

// Without its checksum.
SavedVariable describe_saved(blackthorn::Context& context, blackthorn::Variable variable) {
  blackthorn::Driver& driver = context.driver();
  const blackthorn::VariableInfo& info = driver.describe(variable);
  if (info.kind != blackthorn::VariableKind::grid_function)
    return {info.full_name(), variable.time_level, false, list_shape(driver.read_values(variable).size()).box};
  const bool has_boundary = IOUtil::OutputValues(driver, variable).has_boundary();
  return {info.full_name(), variable.time_level, true, has_boundary ? context.grid().all() : context.grid().interior()};
}

Header describe_state(blackthorn::Context& context, const std::vector<blackthorn::Variable>& state,
                      const std::vector<blackthorn::Variable>& expected) {
  const blackthorn::RunInfo& run = context.driver().run_info();
  Header header;
  header.iteration = context.iteration();
  header.time = context.time();
  header.simulation = context.service<IOUtil::Directory>().simulation();
  header.program_version = run.version;
  header.ranks = IOUtil::Ranks(context).count();
  header.thorns = run.thorns;
  for (const auto& parameter : run.parameters) header.parameters[parameter.name] = parameter.value;
  for (const blackthorn::Variable variable : state) header.variables.push_back(describe_saved(context, variable));
  for (const blackthorn::Variable variable : expected)
    if (std::ranges::find(state, variable) == state.end())
      header.unset.push_back(dataset_name(context.driver(), variable));
  return header;
}

}  // namespace

void write_checkpoint(blackthorn::Context& context, const std::filesystem::path& path,
                      const std::vector<blackthorn::Variable>& expected) {
  blackthorn::Driver& driver = context.driver();
  const IOUtil::Ranks ranks(context);
  const std::vector<blackthorn::Variable> state = driver.state();
  Header header = describe_state(context, state, expected);
  std::uintmax_t bytes = bytes_per_parameter * header.parameters.size();
  for (const SavedVariable& saved : header.variables)
    bytes += sizeof(double) * saved.box.size() + structure_per_dataset;

  Writer::write(ranks, path, Writer::Mode::create_with_checksums, bytes, [&](const Writer& writer) {
    set_attribute(writer.root(), "format_version", format_version);
    for (std::size_t n = 0; n < state.size(); ++n) {
      SavedVariable& saved = header.variables[n];
      const Block block = saved.is_grid_function ? pack({driver, state[n]}, saved.box)
                                                 : from_first_rank(ranks, driver.read_values(state[n]));
      saved.checksum = ranks.sum(checksum_of(block, saved.box));
      writer.add_dataset(saved.dataset(), shape_of(saved), block);
    }
    writer.add_text("header", to_text(header));
  });
}

Header read_header(blackthorn::Context& context, const std::filesystem::path& path) {
  return parse_header(IOUtil::Ranks(context).from_root([&] {
    const Reader file(path);
    if (const int version = file.integer_attribute("format_version"); version != format_version)
      throw blackthorn::InputError(
          fmt::format("it has format version {}, and this program reads version {}", version, format_version));
    return file.text("header");
  }));
}

void verify_checkpoint(blackthorn::Context& context, const std::filesystem::path& path, const Header& header) {
  const IOUtil::Ranks ranks(context);
  std::optional<Reader> file;
  ranks.on_each([&] { file.emplace(path); });

  // The ranks take the pieces in turn.
  std::int64_t piece = 0;
  Block block;
  for (const SavedVariable& saved : header.variables) {
    const Box& box = saved.box;
    const int rows = std::max(1, values_per_read / std::max(1, box.extent(0)));
    const int planes = std::max(1, rows / std::max(1, box.extent(1)));
    std::uint64_t share = 0;
    ranks.on_each([&] {
      for (int k = box.begin[2]; k < box.end[2]; k += planes)
        for (int j = box.begin[1]; j < box.end[1]; j += rows) {
          if (piece++ % ranks.count() != ranks.rank()) continue;
          block.box = intersection(box, box.with(2, k, k + planes).with(1, j, j + rows));
          file->read(saved.dataset(), shape_of(saved), block.box, block.values);
          share += checksum_of(block, box);
        }
    });
    require_checksum(ranks, saved, share);
  }
}

void load_checkpoint(blackthorn::Context& context, const std::filesystem::path& path, const Header& header) {
  blackthorn::Driver& driver = context.driver();
  const blackthorn::Decomposition& decomposition = driver.decomposition();
  const IOUtil::Ranks ranks(context);
  std::optional<Reader> file;
  ranks.on_each([&] { file.emplace(path); });

  std::map<std::string, int> ids;
  for (const blackthorn::Variable variable : driver.state()) ids[driver.describe(variable).full_name()] = variable.id;
  for (const blackthorn::Variable variable : driver.state())
    if (driver.describe(variable).kind == blackthorn::VariableKind::scalar &&
        std::ranges::count(header.unset, dataset_name(driver, variable)) == 0)
      driver.write_values({variable}, std::array{0.0});  // for those that the checkpoint lacks

  Block block;
  for (const SavedVariable& saved : header.variables) {
    const auto id = ids.find(saved.name);
    if (id == ids.end() || saved.time_level >= driver.describe({id->second}).time_levels) continue;
    const blackthorn::WritableVariable variable{{id->second, saved.time_level}};
    block.box = saved.is_grid_function ? intersection(saved.box, decomposition.all) : saved.box;
    ranks.on_each([&] { file->read(saved.dataset(), shape_of(saved), block.box, block.values); });
    require_checksum(ranks, saved, saved.is_grid_function || ranks.rank() == 0 ? checksum_of(block, saved.box) : 0);
    if (!saved.is_grid_function) {
      driver.write_values(variable, block.values);
      continue;
    }
    using blackthorn::Region;
    double* data = driver.write(variable, saved.box == context.grid().all() ? Region::all : Region::interior);
    const double* value = block.values.data();
    IOUtil::for_each_index(block.box,
                           [&](const Index3& index) { data[decomposition.layout.offset(index)] = *value++; });
  }
}

}  // namespace IOHDF5
