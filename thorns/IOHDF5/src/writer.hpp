// An HDF5 file that all ranks write together.
#pragma once

#include "IOPieces.hpp"
#include "IORanks.hpp"
#include "IORequests.hpp"
#include "hdf5.hpp"

namespace IOHDF5 {

// One rank's share of a dataset, packed in the dataset's order.
struct Block {
  std::vector<blackthorn::Box> parts;
  std::vector<double> values;
};

// This rank's points of a grid function that are in `box`.
Block pack(const IOUtil::LevelValues& field, const blackthorn::Box& box);
// Values that every rank has. Rank 0 writes them.
Block from_first_rank(const IOUtil::Ranks& ranks, std::vector<double> values);
Shape list_shape(std::size_t size);

// An upper bound on the bytes that a dataset takes besides its values.
constexpr std::uintmax_t structure_per_dataset = 2048;

class Writer {
 public:
  enum class Mode : std::uint8_t {
    create,
    create_with_checksums,  // on HDF5's own structures
    extend,
  };

  // Opens the file, calls `fill`, and closes it. An error names the file. It first makes sure of room for `bytes` more,
  // because HDF5 cannot undo half a write. A new file that could not be finished is removed.
  static void write(const IOUtil::Ranks& ranks, const std::filesystem::path& path, Mode mode, std::uintmax_t bytes,
                    const std::function<void(const Writer&)>& fill);

  hid_t root() const { return file_; }
  Handle add_group(const char* name) const;
  Handle add_dataset(const std::string& name, const Shape& shape, const Block& block, int compression = 0) const;
  void add_text(const std::string& name, const std::string& text) const;

 private:
  Writer(const IOUtil::Ranks& ranks, hid_t file) : ranks_(ranks), file_(file) {}
  Handle transfer_list() const;

  const IOUtil::Ranks& ranks_;
  hid_t file_;
};

// Calls `write`, which is collective. If that fails and there is then no such file, someone may have removed it or its
// folder meanwhile, so the run's directory is restored and it gets another try.
void write_again_if_removed(blackthorn::Context& context, const std::function<std::filesystem::path()>& file,
                            const std::function<void()>& write);

}  // namespace IOHDF5
