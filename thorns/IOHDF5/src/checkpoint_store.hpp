// A folder of checkpoints named STEM.it_N.h5. One rank looks after it.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace IOHDF5 {

struct Store {
  std::filesystem::path folder;
  std::string stem;

  std::filesystem::path file(int iteration) const;
  std::filesystem::path lock_file() const;
  // Of the files named as checkpoints and then `suffix`, newest first.
  std::vector<int> iterations(std::string_view suffix = {}) const;

  // Removes all but the newest `count`, and any draft that a kill left.
  void keep_newest(std::size_t count) const;
  // Renames the checkpoints after an iteration, so that they count no more. The run is about to redo them.
  void set_aside_after(int iteration) const;
};

// The name of a checkpoint that has been set aside.
std::filesystem::path set_aside(std::filesystem::path file);

}  // namespace IOHDF5
