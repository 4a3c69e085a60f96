// The run's directory, and when to write to it. A thorn that writes a table needs only this:
//
//   if (IOUtil::Timing{.every = in.params.out_every}.is_due(in.context))
//     in.context.service<IOUtil::Directory>().append(in.context, "mass.asc", "# time mass\n", row);
#pragma once

#include <blackthorn/context.hpp>
#include <cmath>
#include <filesystem>
#include <set>
#include <string>
#include <string_view>
#include <vector>

namespace IOUtil {

// Output by iteration, by time, or both. It keeps no state, so a recovered run is due at the same iterations.
struct Timing {
  int every = 0;  // iterations; off unless positive
  double dt = 0;  // time since the initial data; off unless positive

  bool is_ever_due() const { return every > 0 || dt > 0; }
  bool is_due(const blackthorn::Context& context) const {
    const int iteration = context.iteration();
    if (every > 0 && iteration % every == 0) return true;
    if (dt <= 0) return false;
    // A time that misses a multiple of dt by round-off has reached it.
    const auto intervals = [&](int steps) { return std::floor((steps + 1e-6) * std::abs(context.time_step()) / dt); };
    return iteration == 0 || intervals(iteration) > intervals(iteration - 1);
  }
};

// Every run's directory has this list of the run's files.
constexpr const char* journal_file = "blackthorn.files";

// What a checkpointing thorn found.
struct Recovery {
  enum class Outcome : std::uint8_t { no_checkpoint, refused, resume };
  Outcome outcome = Outcome::no_checkpoint;
  int iteration = 0;
  std::string simulation;  // Directory::simulation() of the run that wrote the checkpoint
};

// context.service<IOUtil::Directory>()
//
// All ranks call the non-const members together, from a global routine. Files can be written from INITIAL on, and
// their names are relative to the directory. An error names the file and ends the run with status 1.
class Directory {
 public:
  virtual const std::filesystem::path& path() const = 0;

  // Adds rows to a text file, which starts with `header`. Both end in a newline, and only rank 0's text is used.
  // Recovery cuts the file back to its length at the checkpoint, so that no row is lost or repeated. If the header has
  // changed at a recovery, or someone has changed the file, the rows go on in a file of that name in a subfolder.
  void append(blackthorn::Context& context, const std::string& file, std::string_view header, std::string_view rows) {
    append_before_footer(context, file, header, rows, {});
  }

  // ---- For thorns that write files in other formats

  // The same for a file whose last line closes it, as in XML.
  virtual void append_before_footer(blackthorn::Context& context, const std::string& file, std::string_view header,
                                    std::string_view rows, std::string_view footer) = 0;

  // Makes a new file this run's, and returns its path for the caller to create. Recovery removes it if it is newer
  // than the checkpoint. It must not change after the next checkpoint, so put it in segment().
  virtual std::filesystem::path claim(blackthorn::Context& context, const std::filesystem::path& file) = 0;
  // The subfolder for such files: empty at first, and a new one after each checkpoint.
  virtual std::filesystem::path segment() const = 0;

  // ---- For the thorn that writes checkpoints

  // In PARAMCHECK, before IOUtil_CheckDirectory. Without this call, asking for checkpoints is an error.
  virtual void plan(const Recovery& recovery) = 0;
  // Names the simulation, through all its recoveries.
  virtual const std::string& simulation() const = 0;
  // Before a checkpoint is written to `files`: flushes the output so far, and notes where it ends.
  virtual void begin_checkpoint(blackthorn::Context& context, const std::vector<std::filesystem::path>& files) = 0;
  // Once the checkpoint is complete.
  virtual void end_checkpoint(blackthorn::Context& context) = 0;
  // The iterations for which the run in the directory has begun a checkpoint.
  virtual std::set<int> saved_iterations(blackthorn::Context& context) = 0;

  // ---- For every thorn

  // The number that files give the current iteration: see IO::iteration_factor.
  virtual std::int64_t iteration_label(const blackthorn::Context& context) const = 0;
  // Makes the directory again if it has been removed or renamed. If another run has taken its name, path() changes.
  // Only a thorn that writes to a file which it claimed at an earlier iteration need call this.
  virtual void restore(blackthorn::Context& context) = 0;

 protected:
  ~Directory() = default;
};

}  // namespace IOUtil
