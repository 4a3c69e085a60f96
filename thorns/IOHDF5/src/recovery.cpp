// Chooses the checkpoint to continue from. It does so with the other checks, before anything is allocated or written.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <blackthorn/levels.hpp>
#include <limits>
#include <sstream>

#include "IOContinuity.hpp"
#include "IOHDF5/bindings.hpp"
#include "IORanks.hpp"
#include "IOUtil.hpp"
#include "checkpoint_file.hpp"
#include "checkpoints.hpp"
#include "sharing.hpp"

namespace IOHDF5 {
namespace {

namespace fs = std::filesystem;
using Outcome = IOUtil::Recovery::Outcome;

struct Candidate {
  fs::path file;
  std::string other_owner;  // if this run did not write it
};

// The run's own come first, and the newest first. One that has checkpoints of its own never skips ahead to another's.
std::vector<Candidate> list_candidates(const Parameters& params, const Store& own) {
  Store named = own;
  if (!params.recover_dir.empty()) named.folder = params.recover_dir;
  if (!params.recover_file.empty()) named.stem = params.recover_file;
  if (params.recover == "manual")
    return {{named.folder / (named.stem.ends_with(".h5") ? named.stem : named.stem + ".h5"), ""}};

  std::multimap<int, Candidate, std::greater<>> found;
  const auto add = [&](int iteration, const Candidate& candidate) {
    const auto [first, last] = found.equal_range(iteration);
    std::error_code ignored;
    if (first == last || !fs::equivalent(first->second.file, candidate.file, ignored))
      found.emplace(iteration, candidate);
  };
  for (const Store& store : {own, named})
    for (const int iteration : store.own_iterations()) add(iteration, {store.file(iteration), ""});
  const int oldest_own = found.empty() ? std::numeric_limits<int>::max() : found.rbegin()->first;
  // A branch has not followed the run that it left.
  const int first_saved = own.remembered.empty() || found.empty() ? oldest_own : *own.remembered.begin();
  for (const Store& store : {own, named})
    for (const int iteration : store.other_iterations())
      if (iteration < std::min(oldest_own, first_saved))
        add(iteration, {store.file(iteration), store.describe_owner(iteration)});

  std::vector<Candidate> candidates;
  for (const auto& [iteration, candidate] : found) candidates.push_back(candidate);
  return candidates;
}

std::vector<Candidate> find_candidates(blackthorn::Context& context, const Parameters& params, const Store& own) {
  std::istringstream fields(IOUtil::Ranks(context).from_root([&] {
    std::string text;
    for (const auto& [file, owner] : list_candidates(params, own)) text += file.string() + '\0' + owner + '\0';
    return text;
  }));
  std::vector<Candidate> candidates;
  for (std::string file, owner; std::getline(fields, file, '\0') && std::getline(fields, owner, '\0');)
    candidates.push_back({file, owner});
  return candidates;
}

// Takes the first that is sound. One that is sound but does not fit this run ends the search.
Outcome try_candidates(blackthorn::Context& context, const std::vector<Candidate>& candidates,
                       Checkpoints& checkpoints) {
  const auto refuse = [&](const fs::path& file, std::string_view parameter, std::string_view cause) {
    context.reject(parameter, fmt::format("cannot recover from {}: {}", file.string(), cause));
  };
  std::vector<std::pair<fs::path, std::string>> damaged;
  for (const Candidate& candidate : candidates) {
    const fs::path& file = candidate.file;
    try {
      Header header = read_header(context, file);
      const std::vector<Mismatch> mismatches = find_mismatches(context, header);
      for (const auto& [parameter, cause] : mismatches) refuse(file, parameter, cause);
      if (!mismatches.empty()) {
        context.reject("IO::recover",
                       "if this is meant as a new simulation, start it in an unused IO::out_dir with --set "
                       "IO::recover=no, or replace an earlier run with --set IO::recover=no --overwrite");
        return Outcome::refused;
      }
      if (const std::string rank = rank_without(context, file); !rank.empty())
        throw blackthorn::InputError(rank + " does not see that file. All ranks must share its folder");
      verify_checkpoint(context, file, header);
      checkpoints.recovered = std::move(header);
      checkpoints.recovered_file = file;
      checkpoints.recovered_owner = candidate.other_owner;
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
  std::vector<Candidate> candidates = find_candidates(context, params, checkpoints.store);
  // Looking whether there is something to continue is not asking for another run's state.
  if (params.recover == "autoprobe" && params.recover_dir.empty() && params.recover_file.empty() &&
      !candidates.empty()) {
    if (const std::string& owner = candidates.front().other_owner; !owner.empty()) {
      context.reject("IO::checkpoint_dir",
                     fmt::format("the checkpoints in {} were written by {}. Choose another IO::checkpoint_dir, or "
                                 "name that folder in IO::recover_dir to continue from them",
                                 checkpoints.store.folder.string(), owner));
      return Outcome::refused;
    }
    std::erase_if(candidates, [](const Candidate& candidate) { return !candidate.other_owner.empty(); });
  }
  if (!candidates.empty()) return try_candidates(context, candidates, checkpoints);
  if (params.recover == "autoprobe") return Outcome::no_checkpoint;
  context.reject("IO::recover",
                 fmt::format("there is no checkpoint to recover from in {}",
                             params.recover_dir.empty() ? checkpoints.store.folder.string() : params.recover_dir));
  return Outcome::refused;
}

// Why a run that starts after an iteration may not write to the store, or nothing.
std::string obstacle_in_store(const Store& store, int start, bool may_replace_own, bool may_replace_any) {
  if (IOUtil::Lock::is_held(store.lock_file())) return IOUtil::Lock::in_use(store.lock_file());
  const std::vector<int> in_the_way = may_replace_own ? store.other_iterations() : store.iterations();
  if (may_replace_any || in_the_way.empty() || in_the_way.front() <= start) return {};
  if (may_replace_own)
    return fmt::format("the folder {} holds later checkpoints, which {} wrote. Choose another IO::checkpoint_dir",
                       store.folder.string(), store.describe_owner(in_the_way.front()));
  return fmt::format(
      "the folder {} holds an earlier run's checkpoints. Set IO::recover to continue it, choose another "
      "IO::checkpoint_dir, or replace them with --overwrite",
      store.folder.string());
}

void check_store(blackthorn::Context& context, const Parameters& params, const Checkpoints& checkpoints) {
  if (!params.checkpoint) {
    if (params.checkpoint_every > 0 || params.checkpoint_every_walltime_hours > 0 || params.checkpoint_ID ||
        params.checkpoint_on_terminate)
      context.warn("IOHDF5::checkpoint", "IO asks for checkpoints, but IOHDF5::checkpoint = no prevents them");
    return;
  }

  const Store& store = checkpoints.store;
  const blackthorn::RunInfo& run = context.driver().run_info();
  const std::string cause = IOUtil::Ranks(context).from_root([&] {
    // IOUtil refuses a directory with an earlier run's files.
    const bool may_replace_own = params.recover != "no" || !store.remembered.empty();
    return obstacle_in_store(store, checkpoints.last_iteration.value_or(-1), may_replace_own, run.overwrite);
  });
  if (!cause.empty()) context.reject("IO::checkpoint_dir", cause);
  require_shared_folder(context, store.folder, params.checkpoint_dir.empty() ? "IO::out_dir" : "IO::checkpoint_dir");
  if (run.check_only && !params.checkpoint_dir.empty())
    if (const std::string obstacle = IOUtil::obstacle_to_writing(store.folder); !obstacle.empty())
      context.warn("IO::checkpoint_dir", "the run will fail, because " + obstacle);
}

void prepare_recovery(blackthorn::Context& context, const Checkpoints& checkpoints, const Header& header) {
  const fs::path& file = checkpoints.recovered_file;
  context.info(fmt::format("the run continues from {}, at iteration {}, t = {:g}", file.string(), header.iteration,
                           header.time));
  if (!checkpoints.recovered_owner.empty())
    context.warn("IO::recover", fmt::format("this run takes its state from {}, which {} wrote", file.string(),
                                            checkpoints.recovered_owner));
  else if (!checkpoints.store.remembered.contains(header.iteration))
    context.warn("IO::recover", fmt::format("this run takes its state from {}, but {} has no record of writing it",
                                            file.string(), checkpoints.store.run_directory.string()));

  std::vector<std::string> newer;
  for (const blackthorn::Variable variable : find_newer_variables(context.driver(), header))
    newer.push_back(context.driver().describe(variable).full_name());
  if (!newer.empty())
    context.warn("IO::recover",
                 fmt::format("the checkpoint is older than {}, which will start from zero", fmt::join(newer, ", ")));

  const std::vector<std::vector<blackthorn::Box>> uniform{{context.grid().interior()}};
  context.levels().restore(header.levels.empty() ? uniform : header.levels);
}

}  // namespace

void find_checkpoint(const FindCheckpoint& in) {
  const Parameters& params = in.params;
  auto& directory = in.context.service<IOUtil::Directory>();
  auto& checkpoints = in.context.state<Checkpoints>();
  checkpoints.store = {
      params.checkpoint_dir.empty() ? directory.path() / usual_folder : fs::path(params.checkpoint_dir),
      params.checkpoint_file, directory.path(), directory.saved_iterations(in.context)};
  checkpoints.expected_state = in.context.driver().state();

  const Outcome outcome = choose_checkpoint(in.context, params, checkpoints);
  const std::optional<Header>& header = checkpoints.recovered;
  directory.plan({outcome, header ? header->iteration : 0, header ? header->simulation : ""});
  if (header) {
    checkpoints.last_iteration = header->iteration;
    prepare_recovery(in.context, checkpoints, *header);
  }
  if (outcome != Outcome::refused) check_store(in.context, params, checkpoints);
}

void announce_recovery(const AnnounceRecovery& in) {
  const auto& header = in.context.state<Checkpoints>().recovered;
  if (!header) return;
  in.context.driver().resume_after(header->iteration);
  for (const auto& check : in.context.state<IOUtil::Continuity>().checks) check(in.context, header->parameters);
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
