#include "writer.hpp"

#include <cstdlib>

#include "IOFiles.hpp"
#include "watchdog.hpp"

namespace IOHDF5 {
namespace {

constexpr std::uintmax_t room_for_structure = 32768;
constexpr hsize_t chunk_side = 32;

// The result of a collective call, which may have failed on some ranks only.
hid_t agreed(const IOUtil::Ranks& ranks, hid_t result) {
  ranks.on_each([&] { checked(result); });
  return result;
}

// HDF5 gives back what it has not used when it closes the file.
void reserve(const std::filesystem::path& path, Writer::Mode mode, std::uintmax_t bytes) {
  const IOUtil::File file(path, mode == Writer::Mode::extend ? O_WRONLY : O_WRONLY | O_CREAT);
  const off_t size = file.size();
  if (::fallocate(file.descriptor(), 0, size, static_cast<off_t>(bytes)) == 0) return;
  const int error = errno;
  file.replace_end(size, "");
  if (error == ENOSPC || error == EDQUOT || error == EFBIG) IOUtil::fail("write", path, error);
}

// HDF5 does not use them, and each of Open MPI's kinds does harm: a kill can leave a semaphore locked or scratch files
// behind, and `individual` leaks a kilobyte with each file. One kind must be offered, but it need never be chosen.
void avoid_shared_file_pointers() {
  ::setenv("OMPI_MCA_sharedfp", "sm", 0);
  ::setenv("OMPI_MCA_sharedfp_sm_priority", "-1", 0);
}

hid_t open_together(const IOUtil::Ranks& ranks, const std::filesystem::path& path, Writer::Mode mode) {
  const Handle access = file_access_list();
  if (ranks.count() > 1) {
    avoid_shared_file_pointers();
    checked(H5Pset_fapl_mpio(access, ranks.communicator(), MPI_INFO_NULL));
  }
  if (mode == Writer::Mode::create_with_checksums)
    checked(H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18));
  return agreed(ranks, mode == Writer::Mode::extend ? H5Fopen(path.c_str(), H5F_ACC_RDWR, access)
                                                    : H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
}

}  // namespace

Block pack(const IOUtil::LevelValues& field, const blackthorn::Box& box) {
  Block block{field.parts(box), {}};
  std::size_t size = 0;
  for (const blackthorn::Box& part : block.parts) size += part.size();
  block.values.reserve(size);
  field.for_each(box, [&](const blackthorn::Index3&, double value) { block.values.push_back(value); });
  return block;
}

Shape list_shape(std::size_t size) { return {{{0, 0, 0}, {static_cast<int>(size), 1, 1}}, {0}}; }

Block from_first_rank(const IOUtil::Ranks& ranks, std::vector<double> values) {
  if (ranks.rank() != 0) return {};
  return {{list_shape(values.size()).box}, std::move(values)};
}

void Writer::write(const IOUtil::Ranks& ranks, const std::filesystem::path& path, Mode mode, std::uintmax_t bytes,
                   const std::function<void(const Writer&)>& fill) {
  std::optional<Watchdog> watchdog;
  if (ranks.count() > 1) watchdog.emplace(path, mode != Mode::extend);
  try {
    ranks.on_root([&] { reserve(path, mode, bytes + room_for_structure); });
    // A rank that could not open the file would leave the others waiting.
    ranks.on_each([&] {
      if (::access(path.c_str(), W_OK) != 0) IOUtil::fail("write", path);
    });
    Handle file(open_together(ranks, path, mode));
    fill(Writer(ranks, file));
    agreed(ranks, file.close());
  } catch (const std::runtime_error& error) {
    if (mode != Mode::extend && ranks.rank() == 0) ::unlink(path.c_str());
    const std::string start = "cannot write " + path.string();
    if (std::string_view(error.what()).starts_with(start)) throw;
    throw std::runtime_error(start + ": " + error.what());
  }
}

void write_again_if_removed(blackthorn::Context& context, const std::function<std::filesystem::path()>& file,
                            const std::function<void()>& write) {
  for (int tries_left = 2;; --tries_left) {
    try {
      return write();
    } catch (const std::runtime_error&) {
      if (tries_left == 0 || IOUtil::Ranks(context).decide([&] { return IOUtil::is_present(file()); })) throw;
    }
    context.service<IOUtil::Directory>().restore(context);
  }
}

Handle Writer::transfer_list() const {
  Handle list(H5Pcreate(H5P_DATASET_XFER));
  if (ranks_.count() > 1) checked(H5Pset_dxpl_mpio(list, H5FD_MPIO_COLLECTIVE));
  return list;
}

Handle Writer::add_group(const char* name) const {
  return Handle(agreed(ranks_, H5Gcreate2(file_, name, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
}

Handle Writer::add_dataset(const std::string& name, const Shape& shape, const Block& block, int compression) const {
  const Handle creation(H5Pcreate(H5P_DATASET_CREATE)), transfer = transfer_list();
  checked(H5Pset_obj_track_times(creation, false));
  if (compression > 0) {
    std::vector<hsize_t> chunk = shape.dimensions();
    for (hsize_t& side : chunk) side = std::min(side, chunk_side);
    checked(H5Pset_chunk(creation, static_cast<int>(chunk.size()), chunk.data()));
    checked(H5Pset_shuffle(creation));
    checked(H5Pset_deflate(creation, compression));
  }
  const Handle in_file = shape.file_space(block.parts), in_memory = shape.memory_space(block.parts);
  Handle dataset(
      agreed(ranks_, H5Dcreate2(file_, name.c_str(), H5T_IEEE_F64LE, in_file, H5P_DEFAULT, creation, H5P_DEFAULT)));
  const double nothing = 0;  // HDF5 wants a buffer from a rank without points too
  const double* values = block.values.empty() ? &nothing : block.values.data();
  agreed(ranks_, H5Dwrite(dataset, H5T_NATIVE_DOUBLE, in_memory, in_file, transfer, values));
  return dataset;
}

void Writer::add_text(const std::string& name, const std::string& text) const {
  const Handle type = fixed_string_type(text.size()), space(H5Screate(H5S_SCALAR));
  const Handle dataset(
      agreed(ranks_, H5Dcreate2(file_, name.c_str(), type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT)));
  agreed(ranks_, ranks_.rank() == 0 ? H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text.c_str()) : 0);
}

}  // namespace IOHDF5
