// The run's directory: who may take it, and how its files follow the checkpoints. Only rank 0 touches it.
#pragma once

#include <map>
#include <optional>
#include <set>

#include "IOFiles.hpp"
#include "IOUtil.hpp"
#include "journal.hpp"
#include "table.hpp"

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
  void append_before_footer(blackthorn::Context& context, const std::string& name, std::string_view header,
                            std::string_view rows, std::string_view footer) override;
  std::filesystem::path claim(blackthorn::Context& context, const std::filesystem::path& file) override;
  std::filesystem::path segment() const override;
  void plan(const Recovery& recovery) override { recovery_ = recovery; }
  const std::string& simulation() const override { return simulation_; }
  void begin_checkpoint(blackthorn::Context& context, const std::vector<std::filesystem::path>& files) override;
  void end_checkpoint(blackthorn::Context& context) override;
  std::set<int> saved_iterations(blackthorn::Context& context) override;
  void restore(blackthorn::Context& context) override;

 private:
  bool is_resuming() const { return recovery_ && recovery_->outcome == Recovery::Outcome::resume; }
  std::string read_if_present(std::string_view file) const;
  // Why the run cannot go on with the files that are there, or nothing.
  std::string obstacle_to_continuing(const Journal& journal) const;

  void remove(const std::string& file) const;
  Journal remove_all(const Journal& journal) const;
  Journal roll_back(blackthorn::Context& context, const Journal& journal);
  void write_records(const blackthorn::Context& context, int ranks, const Journal& journal);
  void note(const Journal& entries);
  void enter(blackthorn::Context& context, const std::filesystem::path& file);

  // Does the work on rank 0, in a directory that is the run's, and again if that vanishes meanwhile.
  void in_directory(blackthorn::Context& context, const std::function<void()>& work);
  void lock_again(blackthorn::Context& context);
  void restore_records(blackthorn::Context& context);
  // One command may change thousands of files, so only the first few of an iteration are named.
  void warn_of_file(blackthorn::Context& context, const std::string& text);

  // Whether readers would find one of a table's columns in another file too, which is in its folder or a later one.
  bool has_rival(const std::string& file, std::string_view header) const;
  std::string name_in_segment(const std::string& name) const;
  // Where a table goes on if it cannot in its file.
  std::string leave_file(blackthorn::Context& context, const std::string& name, std::string_view header,
                         std::string_view rows);

  std::filesystem::path path_;
  bool may_recover_;
  std::int64_t iteration_factor_;
  std::optional<Recovery> recovery_;
  std::optional<int> last_checkpoint_;
  std::string simulation_;

  std::string checked_journal_;
  std::optional<Lock> lock_;
  std::optional<int> restored_iteration_;
  int file_warnings_ = 0;  // in that iteration

  // What restore() writes again.
  std::string journal_text_;
  std::string parameter_file_, provenance_file_, provenance_text_;

  std::map<std::string, Table> tables_;  // by the names that thorns give
  std::multimap<std::string, std::filesystem::path>
      earlier_series_;                         // with the files in which earlier starts wrote them
  std::set<std::filesystem::path> unflushed_;  // files and folders
};

}  // namespace IOUtil
