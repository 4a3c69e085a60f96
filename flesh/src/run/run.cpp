#include "run/run.hpp"

#include <sstream>

#include "composition/settings.hpp"
#include "run/simulation.hpp"

namespace blackthorn {

namespace {

// Owns the parts of a simulation in the order that they need: the thorns' modules outlive everything from them.
class Attempt {
 public:
  Attempt(const RunRequest& request, const Ranks& ranks, std::ostream& log, std::ostream& errors)
      : request_(request), ranks_(ranks), log_(log), errors_(errors), failures_(ranks) {}

  ExitStatus run() {
    set_up();
    simulation_->check();
    if (request_.goal == Goal::print_schedule) {
      log_ << simulation_->schedule_text();
      return ExitStatus::done;
    }
    simulation_->print_plan();
    if (request_.goal == Goal::check) return ExitStatus::done;
    const ExitStatus status = simulation_->run();
    has_reported_ = true;
    failures_.fail_together([&] {
      if (ranks_.rank() == 0) simulation_->report(status, "");
    });
    return status;
  }

  // For use inside a catch block. `own_errors` is this rank's stream, whichever rank it is.
  ExitStatus fail(std::ostream& own_errors) {
    const auto agreed = failures_.conclude(simulation_ ? simulation_->failure() : current_failure({}, 0, 0));
    const Failure& failure = agreed ? *agreed : failures_.own();
    if (ranks_.rank() == 0 || !agreed) {
      const std::string message = describe_failure(failure);
      try {
        if (simulation_ && !has_reported_) simulation_->report(failure.status, message);
      } catch (const std::exception& error) {
        own_errors << "error: " << error.what() << '\n';
      }
      own_errors << message << '\n' << std::flush;
    }
    if (!agreed) MPI_Abort(ranks_.communicator(), static_cast<int>(failure.status));
    return failure.status;
  }

 private:
  // One rank reads the file: only it has standard input, and a cluster's file system is spared.
  Source read_parameter_file() {
    Source source;
    failures_.fail_together([&] {
      if (ranks_.rank() != 0) return;
      auto read = read_source(request_.parameter_file, findings_);
      if (!read) throw InputError(findings_.text());
      source = std::move(*read);
    });
    ranks_.broadcast(source.file);
    ranks_.broadcast(source.text);
    return source;
  }

  void set_up() {
    Composition& composition = composition_.emplace(read_parameter_file(), request_, findings_);
    if (!composition.is_complete()) throw InputError(findings_.text());

    Findings structure;
    VariableTable& variables = variables_.emplace(composition.thorns(), structure);
    Schedule& schedule = schedule_.emplace(
        composition.thorns(), variables, [&] { return composition.known_thorns(); }, structure);
    if (!schedule.can_be_walked()) throw InputError(findings_.text() + structure.text());

    simulation_.emplace(World{{ranks_, variables, schedule, grid_from_parameters(composition, findings_)},
                              request_,
                              composition,
                              findings_,
                              log_,
                              errors_},
                        Amendable{variables, schedule}, std::move(structure), failures_);
  }

  const RunRequest& request_;
  const Ranks& ranks_;
  std::ostream &log_, &errors_;
  Findings findings_;
  Failures failures_;
  std::optional<Composition> composition_;
  std::optional<VariableTable> variables_;
  std::optional<Schedule> schedule_;
  std::optional<Simulation> simulation_;
  bool has_reported_ = false;
};

}  // namespace

ExitStatus simulate(const RunRequest& request, const Ranks& ranks, std::ostream& log, std::ostream& errors) {
  std::ostream nowhere(nullptr);
  const bool is_first = ranks.rank() == 0;
  Attempt attempt(request, ranks, is_first ? log : nowhere, is_first ? errors : nowhere);
  try {
    return attempt.run();
  } catch (...) {
    return attempt.fail(errors);
  }
}

}  // namespace blackthorn
