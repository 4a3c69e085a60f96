// When checkpoints are written, and the order of steps that lets a kill at any moment lose none.
#include "checkpoints.hpp"

#include <fmt/format.h>

#include <blackthorn/levels.hpp>
#include <limits>

#include "IOHDF5/bindings.hpp"
#include "checkpoint_file.hpp"
#include "fields.hpp"

namespace IOHDF5 {
namespace {

bool is_checkpoint_due(const blackthorn::Context& context, const Parameters& params, double last_seconds) {
  using blackthorn::StopReason;
  const StopReason stop = context.driver().stop_reason();
  if (stop == StopReason::interrupted || (stop == StopReason::finished && params.checkpoint_on_terminate)) return true;
  if (context.iteration() == 0) return params.checkpoint_ID;
  const double hours = (context.driver().wall_seconds() - last_seconds) / 3600;
  return (params.checkpoint_every > 0 && context.iteration() % params.checkpoint_every == 0) ||
         (params.checkpoint_every_walltime_hours > 0 && hours >= params.checkpoint_every_walltime_hours);
}

// A state that has blown up must not replace a sound one.
void require_finite_state(blackthorn::Context& context) {
  const blackthorn::Driver& driver = context.driver();
  constexpr double largest = std::numeric_limits<double>::max();
  for (const blackthorn::Variable variable : driver.state()) {
    const blackthorn::VariableInfo& info = driver.describe(variable);
    if (info.kind != blackthorn::VariableKind::grid_function) continue;
    if (const auto place = context.levels().find_outside(variable, -largest, largest))
      throw blackthorn::BlowUp(info.full_name() + " is not finite", place->index, place->level);
  }
}

// Some MPI libraries do not report a failed write, so the file is read back.
void confirm_draft(blackthorn::Context& context, const std::filesystem::path& draft) {
  const IOUtil::Ranks ranks(context);
  try {
    ranks.on_each([&] { IOUtil::sync_to_disk(draft); });
    verify_checkpoint(context, draft, read_header(context, draft));
  } catch (const std::runtime_error& error) {
    if (ranks.rank() == 0) ::unlink(draft.c_str());
    throw std::runtime_error(fmt::format("cannot write {}: when it is read back, {}", draft.string(), error.what()));
  }
}

// The run's directory may have moved, and a folder that the user named may have been removed with its lock.
void restore_store(blackthorn::Context& context, const Parameters& params, Checkpoints& checkpoints) {
  Store& store = checkpoints.store;
  store.run_directory = context.service<IOUtil::Directory>().path();
  if (params.checkpoint_dir.empty()) store.folder = store.run_directory / usual_folder;
  IOUtil::Ranks(context).on_root([&] {
    if (checkpoints.lock && !checkpoints.lock->is_at(store.lock_file()) && !IOUtil::Lock::is_held(store.lock_file())) {
      IOUtil::make_folder(store.folder);
      checkpoints.lock.emplace(store.lock_file());
    }
  });
}

void write_and_confirm(blackthorn::Context& context, const Checkpoints& checkpoints) {
  const Store& store = checkpoints.store;
  const std::filesystem::path file = store.file(context.iteration()), draft = IOUtil::draft_of(file);
  const IOUtil::Ranks ranks(context);
  ranks.on_root([&] { store.claim(context.iteration()); });
  flush_fields(context);
  context.service<IOUtil::Directory>().begin_checkpoint(context, {file, set_aside(file)});

  write_checkpoint(context, draft, checkpoints.expected_state);
  confirm_draft(context, draft);
  ranks.on_root([&] {
    IOUtil::rename_file(draft, file);
    IOUtil::sync_to_disk(store.folder);
  });
}

}  // namespace

void open_checkpoints(const OpenCheckpoints& in) {
  if (!in.params.checkpoint) return;
  auto& checkpoints = in.context.state<Checkpoints>();
  const Store& store = checkpoints.store;
  IOUtil::Ranks(in.context).on_root([&] {
    if (!in.params.checkpoint_dir.empty()) {
      IOUtil::make_folder(store.folder);
      checkpoints.lock.emplace(store.lock_file());
    }
    const int start = checkpoints.recovered ? checkpoints.recovered->iteration : -1;
    if (in.context.driver().run_info().overwrite) {
      if (const auto folder = store.move_others_after(start))
        in.context.info(fmt::format("another run's checkpoints are now in {}", folder->string()));
      if (!checkpoints.recovered) store.keep_newest(0);
    }
    if (checkpoints.recovered) store.set_aside_after(start);
  });
}

void save_state(const SaveState& in) {
  blackthorn::Context& context = in.context;
  auto& checkpoints = context.state<Checkpoints>();
  // A run that stops before a step comes here a second time for the iteration that it has completed.
  if (checkpoints.last_iteration == context.iteration()) return;
  if (!in.params.checkpoint || !is_checkpoint_due(context, in.params, checkpoints.last_seconds)) return;
  checkpoints.last_seconds = context.driver().wall_seconds();
  require_finite_state(context);

  const Store& store = checkpoints.store;
  auto& directory = context.service<IOUtil::Directory>();
  directory.restore(context);
  write_again_if_removed(
      context, [&] { return store.folder; },
      [&] {
        restore_store(context, in.params, checkpoints);
        write_and_confirm(context, checkpoints);
      });

  directory.end_checkpoint(context);
  checkpoints.last_iteration = context.iteration();
  const int keep = in.params.checkpoint_keep;
  IOUtil::Ranks(context).on_root([&] { store.keep_newest(keep > 0 ? keep : std::numeric_limits<int>::max()); });
  context.info(fmt::format("wrote the checkpoint {}", store.file(context.iteration()).string()));
}

}  // namespace IOHDF5
