#include "refinement/coarse_step.hpp"

#include <blackthorn/patch.hpp>

#include "schedule/refinability.hpp"

namespace blackthorn {

namespace {

const char* const recording_timer = "recording coarse steps";

}  // namespace

CoarseStep::CoarseStep(const Schedule& schedule, const VariableTable& variables) {
  for (const Variable variable : schedule.evolved())
    (variables[variable].is_conservative ? bounded : evolved).variables.push_back(variable);
  for (const Variable variable : derived_with_ghosts(schedule, variables))
    (variables[variable].is_conservative ? bounded : derived).variables.push_back(variable);
}

bool CoarseStep::has(Variable variable) const {
  return moment && !stages.empty() && std::ranges::any_of(std::array{&evolved, &derived, &bounded}, [&](auto* track) {
           return std::ranges::count(track->variables, variable) > 0;
         });
}

void CoarseStep::fill_ghosts(std::span<double* const> fields, Workspace& space) const {
  const auto fill = [&](const Track& track, const std::vector<double>& weights) {
    std::vector<double*> targets;
    for (const Variable variable : track.variables) targets.push_back(fields[variable.id]);
    if (!targets.empty()) track.ghosts->complete(track.records, weights, targets, space);
  };
  const DenseOutput dense(stages);
  const FineStage now = moment.value();
  fill(evolved, dense.evolved_weights(now));
  fill(derived, dense.derived_weights(now));
  fill(bounded, {1 - dense.time_of(now), dense.time_of(now)});
}

void Recorder::start(int coarse_level, CoarseStep& step) {
  level_ = coarse_level;
  step_ = &step;
  step.stages.clear();
}

void Recorder::before_rates(const Stage& stage) {
  // The sweep of the stage before has been finished.
  deliver();
  record_values(step_->derived, step_->stages.size());
  Level& level = executor_.level(level_);
  if (step_->stages.empty()) {
    record_values(step_->bounded, 0);
    collect(open(step_->evolved, 0), Transfer::Mode::copy, [&](Variable variable) { return level.fields[variable]; });
  }
  step_->stages.push_back(stage);
  collect(open(step_->evolved, step_->stages.size()), Transfer::Mode::copy,
          [&](Variable variable) { return level.staging.slot(variable).base; });
}

void Recorder::after_rates() {
  const Staging& staging = executor_.level(level_).staging;
  collect(parcels_[open_parcels_ - 1], Transfer::Mode::subtract_target,
          [&](Variable variable) { return staging.slot(variable).output; });
}

void Recorder::stop() {
  if (!step_->stages.empty()) {
    record_values(step_->derived, step_->stages.size());
    record_values(step_->bounded, 1);
  }
  executor_.finish();
  deliver();
  step_ = nullptr;
}

void Recorder::record_values(CoarseStep::Track& track, std::size_t record) {
  std::vector<Use> uses;
  for (const Variable variable : track.variables) uses.push_back({variable, ccl::Extent::interior_with_boundary});
  if (uses.empty()) return;
  executor_.scheduler().require(uses, nullptr, level_);
  collect(open(track, record), Transfer::Mode::copy,
          [&](Variable variable) { return executor_.level(level_).fields[variable]; });
}

Recorder::Parcel& Recorder::open(CoarseStep::Track& track, std::size_t record) {
  if (open_parcels_ == parcels_.size()) parcels_.push_back({{{domain_.ranks, domain_.traffic}}});
  Parcel& parcel = parcels_[open_parcels_++];
  parcel.track = &track;
  parcel.record = record;
  parcel.cargo.clear();
  for (const Variable variable : track.variables)
    parcel.cargo.push_back({nullptr, nullptr, domain_.variables[variable].info.parity});
  parcel.space.receive(parcel.cargo, track.ghosts->gathered_length());
  track.ghosts->gather().prepare(parcel.cargo.size(), parcel.space.mail);
  return parcel;
}

void Recorder::collect(Parcel& parcel, Transfer::Mode mode, const std::function<const double*(Variable)>& source) {
  std::vector<Cargo> cargo = parcel.cargo;
  for (std::size_t n = 0; n < cargo.size(); ++n) cargo[n].from = source(parcel.track->variables[n]);
  executor_.queue({[&gather = parcel.track->ghosts->gather(), &mail = parcel.space.mail, cargo,
                    mode](const Patch& patch) { gather.collect(cargo, patch.all, mode, mail); }},
                  level_, recording_timer);
}

void Recorder::deliver() {
  executor_.timers().measure(executor_.timers()[recording_timer], [&] {
    for (std::size_t n = 0; n < open_parcels_; ++n) {
      Parcel& parcel = parcels_[n];
      auto& records = parcel.track->records;
      records.resize(std::max(records.size(), parcel.record + 1));
      parcel.track->ghosts->gather().deliver(parcel.cargo, parcel.space.mail);
      parcel.track->ghosts->start(parcel.cargo, records[parcel.record], space_);
    }
  });
  open_parcels_ = 0;
}

}  // namespace blackthorn
