#include "run_directory.hpp"

#include <fmt/format.h>

#include <utility>

#include "IORanks.hpp"
#include "provenance.hpp"

namespace IOUtil {
namespace {

namespace fs = std::filesystem;
using blackthorn::Context;
using Kind = Entry::Kind;

constexpr const char* lock_file = ".blackthorn.lock";
constexpr const char* summary_file = "summary.json";
constexpr const char* earlier_summary_file = ".summary.earlier.json";
constexpr const char* journal_header = "# What the run wrote here. Recovery and --overwrite rely on this list.\n";
constexpr int most_file_warnings = 5;

bool lists(const Journal& journal, Kind kind, const auto& condition) {
  return std::ranges::any_of(journal, [&](const Entry& entry) { return entry.kind == kind && condition(entry); });
}

bool has_size(const fs::path& file, std::size_t size) {
  std::error_code ignored;
  return fs::file_size(file, ignored) == size;
}

std::string segment_from(int iteration) { return fmt::format("segment-{:08}", iteration); }

// Removing a folder takes time, so it can also catch a file that has just been made again.
void retry_if_removed(const std::function<void()>& work) {
  for (int tries_left = 10;; --tries_left) {
    try {
      return work();
    } catch (const std::system_error& error) {
      if (error.code() != std::errc::no_such_file_or_directory || tries_left == 0) throw;
    }
  }
}

bool lists_name(const Journal& journal, Kind kind, const std::string& name) {
  return lists(journal, kind, [&](const Entry& entry) { return entry.name == name; });
}

bool has_saved(const Journal& journal) { return std::ranges::count(journal, Kind::saved, &Entry::kind) > 0; }

}  // namespace

std::string RunDirectory::read_if_present(std::string_view file) const {
  return is_present(path_ / file) ? File(path_ / file, O_RDONLY).read() : "";
}

std::string RunDirectory::obstacle_to_continuing(const Journal& journal) const {
  if (!may_recover_) return "holds an earlier run's files";
  if (!lists_name(journal, Kind::simulation, simulation_)) return "holds another simulation's files";
  if (!is_resuming())
    return has_saved(journal) ? "holds a run whose checkpoints are not in IO::checkpoint_dir or IO::recover_dir" : "";
  const int iteration = recovery_->iteration;
  const bool has_earlier = lists(journal, Kind::output, [&](const Entry& e) { return e.iteration <= iteration; });
  const bool ends_there = lists(journal, Kind::flushed, [&](const Entry& e) { return e.iteration == iteration; });
  return has_earlier && !ends_there ? fmt::format("holds a run that wrote no checkpoint at iteration {}", iteration)
                                    : "";
}

void RunDirectory::check(Context& context) {
  const blackthorn::RunInfo& run = context.driver().run_info();
  simulation_ = is_resuming() ? recovery_->simulation : fingerprint(run);

  const std::string cause = Ranks(context).from_root([&]() -> std::string {
    if (Lock::is_held(path_ / lock_file)) return Lock::in_use(path_ / lock_file);
    checked_journal_ = read_if_present(journal_file);
    const bool is_unused = checked_journal_.empty() && !is_present(path_ / summary_file);
    const bool already_refused = recovery_ && recovery_->outcome == Recovery::Outcome::refused;
    if (is_unused || already_refused || run.overwrite) return {};
    const Journal journal = parse_journal(checked_journal_);
    const std::string obstacle = obstacle_to_continuing(journal);
    if (obstacle.empty()) return {};
    const bool could_continue = !may_recover_ && has_saved(journal);
    return fmt::format("the folder {} {}. Choose another IO::out_dir, or replace them with --overwrite{}",
                       path_.string(), obstacle,
                       could_continue ? ". To continue that run from its checkpoint, set IO::recover = autoprobe" : "");
  });
  if (!cause.empty()) context.reject("IO::out_dir", cause);
  const bool has_no_checkpoint = recovery_ && recovery_->outcome == Recovery::Outcome::no_checkpoint;
  if (cause.empty() && has_no_checkpoint && !run.overwrite &&
      !Ranks(context).from_root([&] { return checked_journal_; }).empty())
    context.warn("IO::recover", fmt::format("the run in {} left no checkpoint, so this one starts again and replaces "
                                            "its output",
                                            path_.string()));

  if (run.check_only)
    if (const std::string obstacle = obstacle_to_writing(path_); !obstacle.empty())
      context.warn("IO::out_dir", "the run will fail, because " + obstacle);
}

void RunDirectory::open(Context& context) {
  if (is_resuming()) last_checkpoint_ = recovery_->iteration;
  const Ranks ranks(context);
  ranks.on_root([&] {
    make_folder(path_);
    lock_.emplace(path_ / lock_file);
    // Another run may have come and gone since the check.
    if (read_if_present(journal_file) != checked_journal_)
      throw blackthorn::InputError(Lock::in_use(path_ / lock_file));
    if (!lock_->is_enforced())
      context.warn("IO::out_dir",
                   fmt::format("{} cannot be locked; take care that no other run writes there", path_.string()));

    Journal journal = parse_journal(std::exchange(checked_journal_, {}));
    const bool continues = is_resuming() && obstacle_to_continuing(journal).empty();
    journal = continues ? roll_back(context, journal) : remove_all(journal);
    // A run that is going on has no summary, but the earlier one's warnings still hold for the results.
    if (!continues) remove_file(path_ / earlier_summary_file);
    if (continues && is_present(path_ / summary_file)) rename_file(path_ / summary_file, path_ / earlier_summary_file);
    remove_file(path_ / summary_file);
    journal_text_ = journal_header + to_text(journal);
    replace_file(path_ / journal_file, journal_text_, continues);
    write_records(context, ranks.count(), journal);
  });
  context.driver().set_output_directory(path_);
}

void RunDirectory::remove(const std::string& file) const {
  remove_file(path_ / file);
  remove_file(draft_of(path_ / file));
  // This fails, as it should, on a folder that holds anything else.
  for (fs::path folder = fs::path(file).parent_path(); !folder.empty(); folder = folder.parent_path())
    ::rmdir((path_ / folder).c_str());
}

Journal RunDirectory::remove_all(const Journal& journal) const {
  // Checkpoints go first, so that none outlives its output.
  for (const Kind kind : {Kind::record, Kind::output})
    for (const Entry& entry : journal)
      if (entry.kind == kind) remove(entry.name);
  return {{Kind::simulation, simulation_}};
}

Journal RunDirectory::roll_back(Context& context, const Journal& journal) {
  const int iteration = recovery_->iteration;
  std::vector<std::pair<std::string, Table>> listed;
  for (const Entry& entry : journal) {
    if (entry.iteration != iteration) continue;
    if (entry.kind == Kind::length)
      listed.emplace_back(entry.name, Table{.file = entry.name, .length = entry.bytes, .is_recovered = true});
    if (listed.empty()) continue;
    auto& [name, table] = listed.back();
    if (entry.kind == Kind::footer) table.footer = entry.name + '\n';
    if (entry.kind == Kind::table) std::tie(name, table.mark) = std::pair(entry.name, entry.bytes);
  }
  for (const auto& [name, table] : listed) tables_[name] = table;

  std::set<std::string> sound;
  for (auto& [name, table] : tables_)
    if (table.cut_back(path_))
      sound.insert(table.file);
    else
      warn_of_file(context, fmt::format("{} is not as it was at the checkpoint, and may have lost rows",
                                        (path_ / table.file).string()));

  // A file that was started again after the checkpoint may have been put back since.
  Journal kept;
  for (const Entry& entry : journal)
    if (entry.iteration <= iteration)
      kept.push_back(entry);
    else if (entry.kind == Kind::output && !sound.contains(entry.name))
      remove(entry.name);
  for (const Entry& entry : kept)
    if (entry.kind == Kind::output && entry.name.ends_with(".asc") && is_present(path_ / entry.name))
      for (const std::string& series : series_in(path_ / entry.name)) earlier_series_.emplace(series, entry.name);
  return kept;
}

void RunDirectory::write_records(const Context& context, int ranks, const Journal& journal) {
  const blackthorn::RunInfo& run = context.driver().run_info();
  // The user's own files, the parameter file above all, may be in this folder.
  const auto take_name = [&](std::string stem, const std::string& extension) {
    std::ranges::replace(stem, '\n', ' ');
    while (is_present(path_ / (stem + extension)) && !lists_name(journal, Kind::record, stem + extension))
      stem += ".resolved";
    if (!lists_name(journal, Kind::record, stem + extension)) note({{Kind::record, stem + extension}});
    return stem + extension;
  };
  parameter_file_ = take_name(run.name, ".par");
  replace_file(path_ / parameter_file_, run.resolved_parameters, false);
  provenance_file_ = take_name("provenance", ".json");
  provenance_text_ = provenance(read_if_present(provenance_file_), context, ranks, last_checkpoint_);
  replace_file(path_ / provenance_file_, provenance_text_, false);
}

void RunDirectory::note(const Journal& entries) {
  const std::string text = to_text(entries);
  File(path_ / journal_file, O_WRONLY).append(text);
  journal_text_ += text;
}

void RunDirectory::warn_of_file(Context& context, const std::string& text) {
  if (file_warnings_ < most_file_warnings) context.warn("IO::out_dir", text);
  if (file_warnings_ == most_file_warnings)
    context.warn("IO::out_dir", fmt::format("more files in {} have changed", path_.string()));
  ++file_warnings_;
}

void RunDirectory::lock_again(Context& context) {
  lock_.reset();
  const fs::path old = path_;
  const bool is_taken = (is_present(path_) && !fs::is_directory(path_)) || Lock::is_held(path_ / lock_file) ||
                        is_present(path_ / summary_file) || !journal_text_.starts_with(read_if_present(journal_file));
  if (is_taken) {
    const fs::path named = (fs::absolute(old) / "").lexically_normal().parent_path();
    for (int number = 1; is_present(path_); ++number) path_ = fmt::format("{}-displaced-{}", named.string(), number);
    context.warn("IO::out_dir",
                 fmt::format("{} is no longer this run's folder, so its output and checkpoints go on in {}",
                             old.string(), path_.string()));
  } else if (!is_present(path_ / journal_file)) {
    context.warn("IO::out_dir", fmt::format("{} has been removed or renamed. It is made again, without the earlier "
                                            "output and checkpoints",
                                            path_.string()));
  }
  make_folder(path_);
  lock_.emplace(path_ / lock_file);
}

void RunDirectory::restore_records(Context& context) {
  if (journal_text_.empty()) throw std::logic_error("a file is written before the run has its directory");
  if (!lock_ || !lock_->is_at(path_ / lock_file)) lock_again(context);
  for (const auto& [name, text] : {std::pair<std::string_view, std::string_view>{journal_file, journal_text_},
                                   {provenance_file_, provenance_text_}}) {
    const fs::path file = path_ / name;
    if (has_size(file, text.size())) continue;
    if (is_present(file))
      warn_of_file(context, fmt::format("{} has been changed. It is written again, and what it held is in {}",
                                        file.string(), move_out_of_the_way(file).string()));
    replace_file(file, text, false);
  }
  // The user may be editing this one for the next start.
  if (!is_present(path_ / parameter_file_))
    replace_file(path_ / parameter_file_, context.driver().run_info().resolved_parameters, false);
}

void RunDirectory::restore(Context& context) {
  if (std::exchange(restored_iteration_, context.iteration()) != context.iteration()) file_warnings_ = 0;
  path_ = Ranks(context).from_root([&] {
    retry_if_removed([&] { restore_records(context); });
    return path_.string();
  });
  context.driver().set_output_directory(path_);
}

void RunDirectory::in_directory(Context& context, const std::function<void()>& work) {
  if (restored_iteration_ != context.iteration()) restore(context);
  bool is_first_try = true;
  Ranks(context).on_root([&] {
    retry_if_removed([&] {
      // Only restore() may move the directory, since it tells the other ranks.
      if (!std::exchange(is_first_try, false)) {
        make_folder(path_);
        if (!is_present(path_ / journal_file)) replace_file(path_ / journal_file, journal_text_, false);
      }
      work();
    });
  });
}

void RunDirectory::enter(Context& context, const fs::path& file) {
  const Journal entry{{Kind::output, file, context.iteration()}};
  const Journal read_back = parse_journal(to_text(entry));
  if (read_back.size() != 1 || read_back[0].name != file)
    throw std::invalid_argument(fmt::format("'{}' is not the name of a file in the run's directory", file.string()));
  if (is_present(path_ / file) && !context.driver().run_info().overwrite) {
    const std::string cause = fmt::format("{} exists, and is not this run's", (path_ / file).string());
    // Once the run has made a step, ending it would lose more.
    if (context.iteration() == 0) throw std::runtime_error(cause + ". Move it, or replace it with --overwrite");
    warn_of_file(context, fmt::format("{}. It is now {}", cause, move_out_of_the_way(path_ / file).string()));
  }

  note(entry);
  remove_file(path_ / file);
  make_folder((path_ / file).parent_path());
  unflushed_.insert({path_ / file, (path_ / file).parent_path()});
}

bool RunDirectory::has_rival(const std::string& file, std::string_view header) const {
  for (const std::string& series : series_in(file, header))
    for (auto [other, last] = earlier_series_.equal_range(series); other != last; ++other)
      if (other->second != file && other->second.parent_path() >= fs::path(file).parent_path()) return true;
  return false;
}

std::string RunDirectory::name_in_segment(const std::string& name) const {
  for (int iteration = last_checkpoint_.value_or(0) + 1;; ++iteration)
    if (const fs::path file = fs::path(segment_from(iteration)) / name; !is_present(path_ / file)) return file;
}

std::string RunDirectory::leave_file(Context& context, const std::string& name, std::string_view header,
                                     std::string_view rows) {
  const Table& table = tables_.at(name);
  const fs::path file = path_ / table.file;
  std::string cause = is_present(file) ? "has been changed" : "has gone";
  if (is_present(file) && !has_size(file, 0)) {
    // A file that its footer closes is read alone, and so must keep its place.
    const auto rest = table.footer.empty() ? keep_whole_rows(file, header, rows) : move_out_of_the_way(file);
    if (rest) cause += fmt::format(", and what cannot be read with the rest is now in {}", rest->string());
  } else {
    remove_file(file);
  }
  // kuibit reads compressed tables too, but only one of a name in each folder.
  const auto is_there = [&](const char* ending) { return is_present(file.string() + ending); };
  const bool is_free = !table.footer.empty() || std::ranges::none_of(std::array{"", ".gz", ".bz2"}, is_there);
  std::string next = is_free ? table.file : name_in_segment(name);
  warn_of_file(context,
               fmt::format("{} {}. Its rows go on in a new {}", file.string(), cause, (path_ / next).string()));
  return next;
}

void RunDirectory::append_before_footer(Context& context, const std::string& name, std::string_view header,
                                        std::string_view rows, std::string_view footer) {
  const auto start = [&](const std::string& file) {
    enter(context, file);
    Table table{file};
    table.append(path_, header, rows, footer);
    tables_[name] = table;
    if (file != name) context.info(fmt::format("{} goes on in {}", name, (path_ / file).string()));
  };
  in_directory(context, [&] {
    const auto found = tables_.find(name);
    if (found == tables_.end()) return start(has_rival(name, header) ? name_in_segment(name) : name);
    Table& table = found->second;
    const bool has_other_columns = table.is_recovered && footer.empty() && table.is_intact(path_) &&
                                   (!begins_with(path_ / table.file, header) || has_rival(table.file, header));
    // Readers tell columns apart by their labels, and join all else that has one name.
    if (has_other_columns && !begins_with(path_ / table.file, header) && series_in(name, header).contains(name))
      warn_of_file(context, fmt::format("{} goes on in {} under another header, so its rows may mean something else "
                                        "from t = {:g} on. Readers join the two",
                                        (path_ / table.file).string(), name_in_segment(name), context.time()));
    if (has_other_columns) return start(name_in_segment(name));
    if (!table.append(path_, header, rows, footer)) return start(leave_file(context, name, header, rows));
    unflushed_.insert(path_ / table.file);
  });
}

fs::path RunDirectory::claim(Context& context, const fs::path& file) {
  in_directory(context, [&] { enter(context, file); });
  return path_ / file;
}

fs::path RunDirectory::segment() const { return last_checkpoint_ ? segment_from(*last_checkpoint_ + 1) : ""; }

void RunDirectory::begin_checkpoint(Context& context, const std::vector<fs::path>& files) {
  in_directory(context, [&] {
    for (const fs::path& written : std::exchange(unflushed_, {})) sync_if_present(written);

    Journal entries;
    for (const fs::path& file : files)
      entries.push_back(
          {Kind::record, fs::weakly_canonical(fs::absolute(file)).lexically_relative(fs::canonical(path_))});
    std::erase_if(entries, [](const Entry& entry) { return entry.name.starts_with("../"); });
    for (const auto& [name, table] : tables_) {
      const std::string& footer = table.footer;
      entries.push_back({Kind::length, table.file, context.iteration(), table.length});
      if (!footer.empty()) entries.push_back({Kind::footer, footer.substr(0, footer.size() - 1), context.iteration()});
      if (table.mark) entries.push_back({Kind::table, name, context.iteration(), *table.mark});
    }
    entries.push_back({.kind = Kind::flushed, .iteration = context.iteration()});
    note(entries);
    sync_to_disk(path_ / journal_file);
    sync_to_disk(path_);
  });
}

void RunDirectory::end_checkpoint(Context& context) {
  last_checkpoint_ = context.iteration();
  in_directory(context, [&] { note({{.kind = Kind::saved, .iteration = context.iteration()}}); });
}

std::set<int> RunDirectory::saved_iterations(Context& context) {
  std::set<int> iterations;
  for (const Entry& entry : parse_journal(Ranks(context).from_root([&] { return read_if_present(journal_file); })))
    if (entry.kind == Kind::flushed) iterations.insert(entry.iteration);
  return iterations;
}

}  // namespace IOUtil
