// The run's directory: who may take it, and how its files follow the checkpoints. Only rank 0 touches it.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "IOFiles.hpp"
#include "IOUtil.hpp"
#include "journal.hpp"

namespace IOUtil {

class RunDirectory final : public Directory {
 public:
  RunDirectory(std::filesystem::path path, bool may_recover, int iteration_factor)
      : path_(std::move(path)), may_recover_(may_recover), iteration_factor_(iteration_factor) {}

  bool has_checkpoint_thorn() const { return recovery_.has_value(); }
  // Rejects a directory that is in use, or that holds files which this run may not replace. It writes nothing.
  void check(blackthorn::Context& context);
  void open(blackthorn::Context& context);

  const std::filesystem::path& path() const override { return path_; }
  std::int64_t iteration_label(const blackthorn::Context& context) const override {
    return iteration_factor_ * context.iteration();
  }
  void append_before_footer(blackthorn::Context& context, const std::string& file, std::string_view header,
                            std::string_view rows, std::string_view footer) override;
  std::filesystem::path claim(blackthorn::Context& context, const std::filesystem::path& file) override;
  std::filesystem::path segment() const override;
  void plan(const Recovery& recovery) override { recovery_ = recovery; }
  const std::string& simulation() const override { return simulation_; }
  void begin_checkpoint(blackthorn::Context& context, const std::vector<std::filesystem::path>& files) override;
  void end_checkpoint(blackthorn::Context& context) override;
  std::set<int> saved_iterations(blackthorn::Context& context) override;

 private:
  bool is_resuming() const { return recovery_ && recovery_->outcome == Recovery::Outcome::resume; }
  std::string read_if_present(std::string_view file) const;
  // Why the run cannot go on with the files that are there, or nothing.
  std::string obstacle_to_continuing(const Journal& journal) const;

  void remove(const std::string& file) const;
  Journal remove_all(const Journal& journal) const;
  Journal roll_back(blackthorn::Context& context, const Journal& journal);
  void write_records(const blackthorn::Context& context, int ranks, const Journal& journal) const;
  void note(const Journal& entries) const;
  void enter(const blackthorn::Context& context, const std::filesystem::path& file);

  std::filesystem::path path_;
  bool may_recover_;
  std::int64_t iteration_factor_;
  std::optional<Recovery> recovery_;
  std::optional<int> last_checkpoint_;
  std::string simulation_;

  std::string checked_journal_;
  std::optional<Lock> lock_;
  std::map<std::string, std::string> text_files_;  // with their footers
  std::set<std::filesystem::path> unflushed_;      // files and folders
};

}  // namespace IOUtil
