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
constexpr const char* journal_header = "# What the run wrote here. Recovery and --overwrite rely on this list.\n";

bool lists(const Journal& journal, Kind kind, const auto& condition) {
  return std::ranges::any_of(journal, [&](const Entry& entry) { return entry.kind == kind && condition(entry); });
}

std::uintmax_t size_of(const fs::path& file) { return is_present(file) ? fs::file_size(file) : 0; }

bool lists_name(const Journal& journal, Kind kind, const std::string& name) {
  return lists(journal, kind, [&](const Entry& entry) { return entry.name == name; });
}

}  // namespace

std::string RunDirectory::read_if_present(std::string_view file) const {
  return is_present(path_ / file) ? File(path_ / file, O_RDONLY).read() : "";
}

std::string RunDirectory::obstacle_to_continuing(const Journal& journal) const {
  if (!may_recover_) return "holds an earlier run's files";
  if (!lists_name(journal, Kind::simulation, simulation_)) return "holds another simulation's files";
  if (!is_resuming()) {
    const bool had_checkpoint = lists(journal, Kind::saved, [](const Entry&) { return true; });
    return had_checkpoint ? "holds a run whose checkpoints are not in IO::checkpoint_dir or IO::recover_dir" : "";
  }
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
    const std::string obstacle = obstacle_to_continuing(parse_journal(checked_journal_));
    if (obstacle.empty()) return {};
    return fmt::format("the folder {} {}. Choose another IO::out_dir, or replace them with --overwrite", path_.string(),
                       obstacle);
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
      context.info(fmt::format("{} cannot be locked; take care that no other run writes there", path_.string()));

    Journal journal = parse_journal(std::exchange(checked_journal_, {}));
    const bool continues = is_resuming() && obstacle_to_continuing(journal).empty();
    journal = continues ? roll_back(context, journal) : remove_all(journal);
    remove_file(path_ / summary_file);
    replace_file(path_ / journal_file, journal_header + to_text(journal), continues);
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
  Journal kept, lengths;
  for (const Entry& entry : journal) {
    if (entry.iteration <= iteration)
      kept.push_back(entry);
    else if (entry.kind == Kind::output)
      remove(entry.name);
    if (entry.iteration != iteration) continue;
    if (entry.kind == Kind::length) lengths.push_back(entry);
    if (entry.kind == Kind::footer && !lengths.empty()) text_files_[lengths.back().name] = entry.name + '\n';
  }

  for (const Entry& length : lengths) {
    const fs::path file = path_ / length.name;
    const std::string& footer = text_files_[length.name];
    if (size_of(file) >= length.bytes)
      File(file, O_WRONLY | O_CREAT).replace_end(static_cast<off_t>(length.bytes), footer);
    else
      context.info(fmt::format("{} has lost rows since the checkpoint, and will have a gap", file.string()));
  }
  return kept;
}

void RunDirectory::write_records(const Context& context, int ranks, const Journal& journal) const {
  const blackthorn::RunInfo& run = context.driver().run_info();
  // The user's own files, the parameter file above all, may be in this folder.
  const auto take_name = [&](std::string stem, const std::string& extension) {
    std::ranges::replace(stem, '\n', ' ');
    while (is_present(path_ / (stem + extension)) && !lists_name(journal, Kind::record, stem + extension))
      stem += ".resolved";
    if (!lists_name(journal, Kind::record, stem + extension)) note({{Kind::record, stem + extension}});
    return stem + extension;
  };
  replace_file(path_ / take_name(run.name, ".par"), run.resolved_parameters, false);
  const std::string history = take_name("provenance", ".json");
  replace_file(path_ / history, provenance(read_if_present(history), context, ranks, last_checkpoint_), false);
}

void RunDirectory::note(const Journal& entries) const { File(path_ / journal_file, O_WRONLY).append(to_text(entries)); }

void RunDirectory::enter(const Context& context, const fs::path& file) {
  if (!lock_) throw std::logic_error(fmt::format("{} is written before the run has its directory", file.string()));
  const Journal entry{{Kind::output, file, context.iteration()}};
  const Journal read_back = parse_journal(to_text(entry));
  if (read_back.size() != 1 || read_back[0].name != file)
    throw std::invalid_argument(fmt::format("'{}' is not the name of a file in the run's directory", file.string()));
  if (is_present(path_ / file) && !context.driver().run_info().overwrite)
    throw std::runtime_error(fmt::format("{} exists, and is not this run's. Move it, or replace it with --overwrite",
                                         (path_ / file).string()));

  note(entry);
  remove_file(path_ / file);
  make_folder((path_ / file).parent_path());
  unflushed_.insert({path_ / file, (path_ / file).parent_path()});
}

void RunDirectory::append_before_footer(Context& context, const std::string& file, std::string_view header,
                                        std::string_view rows, std::string_view footer) {
  Ranks(context).on_root([&] {
    if (!text_files_.contains(file)) enter(context, file);
    text_files_[file] = footer;
    unflushed_.insert(path_ / file);
    const File output(path_ / file, O_WRONLY | O_CREAT);
    const off_t end = std::max<off_t>(0, output.size() - std::ssize(footer));
    try {
      output.replace_end(end, fmt::format("{}{}{}", end == 0 ? header : "", rows, footer));
    } catch (const std::system_error&) {
      // A full disk must leave neither half a row nor an empty table.
      end == 0 ? remove_file(path_ / file) : output.replace_end(end, footer);
      throw;
    }
  });
}

fs::path RunDirectory::claim(Context& context, const fs::path& file) {
  Ranks(context).on_root([&] { enter(context, file); });
  return path_ / file;
}

fs::path RunDirectory::segment() const {
  return last_checkpoint_ ? fmt::format("segment-{:08}", *last_checkpoint_ + 1) : "";
}

void RunDirectory::begin_checkpoint(Context& context, const std::vector<fs::path>& files) {
  Ranks(context).on_root([&] {
    for (const fs::path& written : std::exchange(unflushed_, {}))
      if (is_present(written)) sync_to_disk(written);

    Journal entries;
    for (const fs::path& file : files)
      entries.push_back(
          {Kind::record, fs::weakly_canonical(fs::absolute(file)).lexically_relative(fs::canonical(path_))});
    std::erase_if(entries, [](const Entry& entry) { return entry.name.starts_with("../"); });
    for (const auto& [file, footer] : text_files_) {
      const std::uintmax_t size = std::max<std::uintmax_t>(size_of(path_ / file), footer.size());
      entries.push_back({Kind::length, file, context.iteration(), size - footer.size()});
      if (!footer.empty()) entries.push_back({Kind::footer, footer.substr(0, footer.size() - 1), context.iteration()});
    }
    entries.push_back({.kind = Kind::flushed, .iteration = context.iteration()});
    note(entries);
    sync_to_disk(path_ / journal_file);
    sync_to_disk(path_);
  });
}

void RunDirectory::end_checkpoint(Context& context) {
  last_checkpoint_ = context.iteration();
  Ranks(context).on_root([&] { note({{.kind = Kind::saved, .iteration = context.iteration()}}); });
}

std::set<int> RunDirectory::saved_iterations(Context& context) {
  std::set<int> iterations;
  for (const Entry& entry : parse_journal(Ranks(context).from_root([&] { return read_if_present(journal_file); })))
    if (entry.kind == Kind::flushed) iterations.insert(entry.iteration);
  return iterations;
}

}  // namespace IOUtil
