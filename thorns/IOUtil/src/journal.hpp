// The list of what a run wrote in its directory. A file enters it before it is created.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace IOUtil {

// One line: "kind iteration bytes name".
struct Entry {
  enum class Kind : std::uint8_t {
    simulation,  // the name identifies the simulation
    record,      // a file that recovery leaves alone
    output,      // a file first written at this iteration
    length,      // the size of a text file at the checkpoint of this iteration, without its footer
    footer,      // the last line of the file in the `length` before
    table,       // the name by which thorns know that file, and in `bytes` its mark
    flushed,     // all output up to this iteration is on disk, and its lengths are listed
    saved,       // the checkpoint of this iteration was completed
  };
  Kind kind;
  std::string name = "-";
  int iteration = 0;
  std::uintmax_t bytes = 0;
};

using Journal = std::vector<Entry>;

// It leaves out a line that a kill cut short, and any name that leads out of the directory.
Journal parse_journal(std::string_view text);
std::string to_text(const Journal& journal);

}  // namespace IOUtil
