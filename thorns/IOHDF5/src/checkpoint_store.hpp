// A folder of checkpoints named STEM.it_N.h5, as one run sees it. One rank looks after it.
//
// Several runs may have written there, and each changes only its own files. The folder `checkpoints` of a run's
// directory is that run's. Any other file's run is listed in .STEM.owners before the file is made.
#pragma once

#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace IOHDF5 {

constexpr const char* usual_folder = "checkpoints";

struct Store {
  std::filesystem::path folder;
  std::string stem;
  std::filesystem::path run_directory;
  std::set<int> remembered;  // the iterations that this run had saved when it started

  std::filesystem::path file(int iteration) const;
  std::filesystem::path lock_file() const;
  // Of the files named as checkpoints and then `suffix`, newest first.
  std::vector<int> iterations(std::string_view suffix = {}) const;
  std::vector<int> own_iterations(std::string_view suffix = {}) const;
  std::vector<int> other_iterations() const;
  // For messages: "the run in DIRECTORY", or "another run" if that is not known.
  std::string describe_owner(int iteration) const;

  // Before a checkpoint is written. It fails if another run has that name.
  void claim(int iteration) const;
  // Removes all but the run's newest `count`, and any draft that a kill left.
  void keep_newest(std::size_t count) const;
  // Renames the run's checkpoints after an iteration, so that they count no more. The run is about to redo them.
  void set_aside_after(int iteration) const;
  // Moves other runs' checkpoints after an iteration into a new subfolder, and returns that if there are any.
  std::optional<std::filesystem::path> move_others_after(int iteration) const;
};

// The name of a checkpoint that has been set aside.
std::filesystem::path set_aside(std::filesystem::path file);

}  // namespace IOHDF5
