#include "execution/failures.hpp"

#include <fmt/format.h>

namespace blackthorn {

namespace {

[[noreturn]] void throw_as_exception(const Failure& failure) {
  if (failure.status == ExitStatus::bad_input) throw InputError(failure.message);
  if (failure.status == ExitStatus::blow_up) throw BlowUp(failure.message);
  throw std::runtime_error(failure.message);
}

}  // namespace

std::string name_point(const Index3& index, int level) {
  return fmt::format("point [{}, {}, {}]{}", index[0], index[1], index[2],
                     level > 0 ? fmt::format(" of level {}", level) : "");
}

Failure current_failure(std::span<const Grid> grids, double time, Int order, std::optional<int> level) {
  Failure failure{ExitStatus::failed, "an unknown exception", time, order};
  try {
    throw;
  } catch (const BlowUp& error) {
    failure.status = ExitStatus::blow_up;
    failure.message = error.what();
    if (const int own = level.value_or(error.level); error.where && own >= 0 && own < std::ssize(grids)) {
      const auto [x, y, z] = grids[own].position(*error.where);
      failure.message +=
          fmt::format(" at (x, y, z) = ({:.6g}, {:.6g}, {:.6g}), {}", x, y, z, name_point(*error.where, own));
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

void Failures::fail_together(const std::function<void()>& work, std::span<const Grid> grids) {
  Report mine;
  try {
    work();
  } catch (...) {
    mine.failure = current_failure(grids, 0, 0);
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
