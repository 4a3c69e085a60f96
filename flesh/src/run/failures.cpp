#include "run/failures.hpp"

#include <fmt/format.h>

namespace blackthorn {

namespace {

[[noreturn]] void throw_as_exception(const Failure& failure) {
  if (failure.status == ExitStatus::bad_input) throw InputError(failure.message);
  if (failure.status == ExitStatus::blow_up) throw BlowUp(failure.message);
  throw std::runtime_error(failure.message);
}

}  // namespace

Failure current_failure(const Grid* grid, double time, Int order) {
  Failure failure{ExitStatus::failed, "an unknown exception", time, order};
  try {
    throw;
  } catch (const BlowUp& error) {
    failure.status = ExitStatus::blow_up;
    failure.message = error.what();
    if (error.where && grid != nullptr) {
      const auto [x, y, z] = grid->position(*error.where);
      const auto [i, j, k] = *error.where;
      failure.message += fmt::format(" at (x, y, z) = ({:.6g}, {:.6g}, {:.6g}), point [{}, {}, {}]", x, y, z, i, j, k);
    }
  } catch (const InputError& error) {
    failure.status = ExitStatus::bad_input;
    failure.message = error.what();
  } catch (const std::bad_alloc&) {
    failure.message = "out of memory";
  } catch (const std::exception& error) {
    failure.message = error.what();
  } catch (...) {
    return failure;
  }
  return failure;
}

void Failures::hold(Failure failure) {
  if (!held_ || failure.order < held_->order) held_ = std::move(failure);
}

Report Failures::exchange(const Report& mine) {
  if (is_concluded_) throw_as_exception(*held_);
  Report shared = ranks_.agree(mine).value();
  if (shared.is_final) {
    is_concluded_ = true;
    held_ = shared.failure;
  }
  return shared;
}

Report Failures::agree(bool is_interrupted, double wall_seconds) {
  Report shared = exchange({held_, false, is_interrupted, wall_seconds});
  if (!shared.failure) return shared;
  is_concluded_ = true;
  held_ = shared.failure;
  throw_as_exception(*held_);
}

void Failures::fail_together(const std::function<void()>& work, const Grid* grid) {
  Report mine;
  try {
    work();
  } catch (...) {
    mine.failure = current_failure(grid, 0, 0);
  }
  if (const Report shared = exchange(mine); shared.failure) throw_as_exception(*shared.failure);
}

std::optional<Failure> Failures::conclude(Failure caught) {
  if (is_concluded_) return held_;
  hold(std::move(caught));
  const auto shared = ranks_.agree({held_, true});
  return shared ? shared->failure : std::nullopt;
}

}  // namespace blackthorn
