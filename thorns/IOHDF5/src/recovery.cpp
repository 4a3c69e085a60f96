// Chooses the checkpoint to continue from. It does so with the other checks, before anything is allocated or written.
#include <fmt/format.h>

#include <sstream>

#include "IOHDF5/bindings.hpp"
#include "IORanks.hpp"
#include "IOUtil.hpp"
#include "checkpoint_file.hpp"
#include "checkpoints.hpp"

namespace IOHDF5 {
namespace {

namespace fs = std::filesystem;
using Outcome = IOUtil::Recovery::Outcome;

// Newest first.
std::vector<fs::path> list_candidates(const Parameters& params, const Store& own) {
  const fs::path folder = params.recover_dir.empty() ? own.folder : fs::path(params.recover_dir);
  const std::string name = params.recover_file.empty() ? own.stem : params.recover_file;
  if (params.recover == "manual") return {folder / (name.ends_with(".h5") ? name : name + ".h5")};

  std::multimap<int, fs::path, std::greater<>> found;
  for (const Store& store : {own, Store{folder, name}})
    for (const int iteration : store.iterations()) {
      const auto [first, last] = found.equal_range(iteration);
      std::error_code ignored;
      if (first == last || !fs::equivalent(first->second, store.file(iteration), ignored))
        found.emplace(iteration, store.file(iteration));
    }
  std::vector<fs::path> files;
  for (const auto& [iteration, file] : found) files.push_back(file);
  return files;
}

std::vector<fs::path> find_candidates(blackthorn::Context& context, const Parameters& params, const Store& own) {
  std::istringstream names(IOUtil::Ranks(context).from_root([&] {
    std::string text;
    for (const fs::path& file : list_candidates(params, own)) text += file.string() + '\0';
    return text;
  }));
  std::vector<fs::path> files;
  for (std::string name; std::getline(names, name, '\0');) files.emplace_back(name);
  return files;
}

// Takes the first that is sound. One that is sound but does not fit this run ends the search.
Outcome try_candidates(blackthorn::Context& context, const std::vector<fs::path>& files, Checkpoints& checkpoints) {
  const auto refuse = [&](const fs::path& file, std::string_view parameter, std::string_view cause) {
    context.reject(parameter, fmt::format("cannot recover from {}: {}", file.string(), cause));
  };
  std::vector<std::pair<fs::path, std::string>> damaged;
  for (const fs::path& file : files) {
    try {
      Header header = read_header(context, file);
      const std::vector<Mismatch> mismatches = find_mismatches(context, header);
      for (const auto& [parameter, cause] : mismatches) refuse(file, parameter, cause);
      if (!mismatches.empty()) return Outcome::refused;
      verify_checkpoint(context, file, header);
      checkpoints.recovered = std::move(header);
      checkpoints.recovered_file = file;
      for (const auto& [skipped, cause] : damaged)
        context.warn("IO::recover", fmt::format("the checkpoint {} is damaged ({}); using {}", skipped.string(), cause,
                                                file.string()));
      return Outcome::resume;
    } catch (const blackthorn::InputError& error) {
      refuse(file, "IO::recover", error.what());
      return Outcome::refused;
    } catch (const std::exception& error) {
      damaged.emplace_back(file, error.what());
    }
  }
  for (const auto& [file, cause] : damaged) refuse(file, "IO::recover", "it is damaged or unreadable (" + cause + ")");
  return Outcome::refused;
}

Outcome choose_checkpoint(blackthorn::Context& context, const Parameters& params, Checkpoints& checkpoints) {
  if (params.recover == "no") return Outcome::no_checkpoint;
  if (params.recover == "manual" && params.recover_file.empty()) {
    context.reject("IO::recover", "manual recovery needs IO::recover_file, such as \"checkpoint.chkpt.it_100\"");
    return Outcome::refused;
  }
  const std::vector<fs::path> files = find_candidates(context, params, checkpoints.store);
  if (!files.empty()) return try_candidates(context, files, checkpoints);
  if (params.recover == "autoprobe") return Outcome::no_checkpoint;
  context.reject("IO::recover",
                 fmt::format("there is no checkpoint to recover from in {}",
                             params.recover_dir.empty() ? checkpoints.store.folder.string() : params.recover_dir));
  return Outcome::refused;
}

// Why this run may not write to a folder that the user named for checkpoints, or nothing.
std::string obstacle_in_store(const Store& store, bool may_hold_checkpoints) {
  if (IOUtil::Lock::is_held(store.lock_file())) return IOUtil::Lock::in_use(store.lock_file());
  if (may_hold_checkpoints || store.iterations().empty()) return {};
  return fmt::format(
      "the folder {} holds an earlier run's checkpoints. Set IO::recover to continue it, choose another "
      "IO::checkpoint_dir, or replace them with --overwrite",
      store.folder.string());
}

void check_store(blackthorn::Context& context, const Parameters& params, const Store& store) {
  if (!params.checkpoint) {
    if (params.checkpoint_every > 0 || params.checkpoint_every_walltime_hours > 0 || params.checkpoint_ID ||
        params.checkpoint_on_terminate)
      context.warn("IOHDF5::checkpoint", "IO asks for checkpoints, but IOHDF5::checkpoint = no prevents them");
    return;
  }
  if (params.checkpoint_dir.empty()) return;  // it is in the run's directory, which IOUtil checks

  const blackthorn::RunInfo& run = context.driver().run_info();
  const std::string cause = IOUtil::Ranks(context).from_root(
      [&] { return obstacle_in_store(store, run.overwrite || params.recover != "no"); });
  if (!cause.empty()) context.reject("IO::checkpoint_dir", cause);
  if (run.check_only)
    if (const std::string obstacle = IOUtil::obstacle_to_writing(store.folder); !obstacle.empty())
      context.warn("IO::checkpoint_dir", "the run will fail, because " + obstacle);
}

}  // namespace

void find_checkpoint(const FindCheckpoint& in) {
  const Parameters& params = in.params;
  auto& directory = in.context.service<IOUtil::Directory>();
  auto& checkpoints = in.context.state<Checkpoints>();
  checkpoints.store = {
      params.checkpoint_dir.empty() ? directory.path() / "checkpoints" : fs::path(params.checkpoint_dir),
      params.checkpoint_file};
  checkpoints.expected_state = in.context.driver().state();
  check_store(in.context, params, checkpoints.store);

  const Outcome outcome = choose_checkpoint(in.context, params, checkpoints);
  const std::optional<Header>& header = checkpoints.recovered;
  directory.plan({outcome, header ? header->iteration : 0, header ? header->simulation : ""});
  if (header)
    in.context.info(fmt::format("the run continues from {}, at iteration {}, t = {:g}",
                                checkpoints.recovered_file.string(), header->iteration, header->time));
}

void announce_recovery(const AnnounceRecovery& in) {
  if (const auto& header = in.context.state<Checkpoints>().recovered)
    in.context.driver().resume_after(header->iteration);
}

void recover_state(const RecoverState& in) {
  const auto& checkpoints = in.context.state<Checkpoints>();
  if (!checkpoints.recovered) return;
  try {
    load_checkpoint(in.context, checkpoints.recovered_file, *checkpoints.recovered);
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(fmt::format("cannot read {}: {}", checkpoints.recovered_file.string(), error.what()));
  }
}

}  // namespace IOHDF5
