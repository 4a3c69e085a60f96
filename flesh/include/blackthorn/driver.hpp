// The flesh as infrastructure thorns see it: the grid's set-up, variables by name, and the decomposition.
// Output, boundary, solver and interpolation thorns need this; physics thorns do not.
//
// Every non-const member is collective: all ranks call it together, from a global routine.
#pragma once

#include <blackthorn/context.hpp>
#include <blackthorn/stage.hpp>
#include <filesystem>
#include <functional>
#include <span>
#include <string>
#include <vector>

namespace blackthorn {

struct Patch;
class EvolvedField;

enum class VariableKind : std::uint8_t { scalar, array, grid_function };

struct VariableInfo {
  std::string name, group;  // "gxx", "metric"
  std::string thorn, implementation;
  std::string description;
  VariableKind kind = VariableKind::scalar;
  bool is_integer = false;
  int time_levels = 1;
  std::vector<int> shape;  // of an array, fastest index first
  Index3 parity{1, 1, 1};  // the sign under each reflection
  // Where x and y change places, it is swap_sign times the variable whose id is greater by swap_offset. The sign is 0
  // if its group does not say. See symmetry.hpp.
  int swap_offset = 0, swap_sign = 1;
  Centring centring{};

  std::string full_name() const { return thorn + "::" + name; }
};

// Each includes the one before. `all` adds the outer boundary, and `everywhere` the ghost zones.
enum class Region : std::uint8_t { interior, all, everywhere };

// This rank's part of a grid function: the value at a point is data[layout.offset(index)].
struct FieldData {
  const double* data;
  bool has_boundary;  // if not, the outer boundary holds arbitrary values
};

// The ranks form a Cartesian grid, x fastest, and split the interior. If no such grid gives each rank as many points as
// the ghost width along every axis, some have fewer, or none; but the first and last part of an axis have some.
struct Decomposition {
  // Along an axis, part n has the interior indices from cuts[n] up to cuts[n + 1].
  std::array<std::vector<int>, 3> cuts;
  int rank = 0;
  Box interior, all, stored;  // this rank's points in each Region
  Layout layout;              // a batch may be loaded, though not stored, at any stored point

  int parts(int axis) const { return static_cast<int>(cuts[axis].size()) - 1; }
  int ranks() const { return parts(0) * parts(1) * parts(2); }
  int rank_at(const Index3& part) const { return part[0] + parts(0) * (part[1] + parts(1) * part[2]); }
  Index3 part_of(int any_rank) const {
    return {any_rank % parts(0), any_rank / parts(0) % parts(1), any_rank / (parts(0) * parts(1))};
  }
  Box interior_of(int any_rank) const {
    const Index3 part = part_of(any_rank);
    Box box;
    for (int axis = 0; axis < 3; ++axis) box = box.with(axis, cuts[axis][part[axis]], cuts[axis][part[axis] + 1]);
    return box;
  }
  // The rank that holds a point of Grid::all().
  int owner(const Index3& index) const {
    Index3 part{};
    for (int axis = 0; axis < 3; ++axis) {
      const auto first = cuts[axis].begin() + 1;
      part[axis] = static_cast<int>(std::upper_bound(first, cuts[axis].end() - 1, index[axis]) - first);
    }
    return rank_at(part);
  }
};

struct ParameterSetting {
  std::string name;   // "Thorn::name" or "Thorn::name[2]"
  std::string value;  // in parameter-file syntax, exactly
  bool is_steerable;  // it may change when a run is recovered
};

struct RunInfo {
  std::filesystem::path parameter_file;
  std::string name;                 // $parfile
  std::string resolved_parameters;  // a parameter file that repeats the run
  std::vector<ParameterSetting> parameters;
  std::vector<std::string> thorns;
  std::string version, compiler;
  int threads = 1;
  bool overwrite = false;
  bool check_only = false;  // one process without MPI, which stops after PARAMCHECK and must write nothing
  std::optional<int> last_iteration;
};

enum class StopReason : std::uint8_t { none, finished, interrupted };

// How far the run has come.
class RunStatus {
 public:
  virtual const RunInfo& run_info() const = 0;
  // Known before ANALYSIS: whether this iteration is the last, and why.
  virtual StopReason stop_reason() const = 0;
  // Since the run started. It is the same on all ranks, and advances once a step.
  virtual double wall_seconds() const = 0;

 protected:
  ~RunStatus() = default;
};

// What thorns tell the flesh before the run, up to WRAGH.
class GridSetup {
 public:
  // The point counts, the ghost width and periodicity are the driver's parameters, and must stay.
  virtual void set_grid(const Grid& grid) = 0;
  virtual void set_time_step(double time_step) = 0;
  // For memory that a thorn allocates itself, so that the estimate is right. Also in PARAMCHECK.
  virtual void expect_memory(double bytes_per_point) = 0;
  // Runs RECOVER_VARIABLES in place of initial data, and goes on after that iteration. For RECOVER_PARAMETERS.
  virtual void resume_after(int iteration) = 0;
  // Where summary.json goes. Call it once the directory is this run's.
  virtual void set_output_directory(const std::filesystem::path& directory) = 0;

 protected:
  ~GridSetup() = default;
};

// Variables by name, and their data. On a refined grid the data is that of level 0: see levels.hpp.
class VariableAccess {
 public:
  // The variables in a list of "Thorn::group" and "Thorn::variable" names, or "all". Names that are unknown, or that
  // nothing writes, are rejected at `parameter`. Call it up to PARAMCHECK: the memory estimate then counts them.
  virtual std::vector<Variable> find_variables(std::string_view list, std::string_view parameter) = 0;
  virtual const VariableInfo& describe(Variable variable) const = 0;
  // Whether it has a value now, or a triggered routine can give it one.
  virtual bool is_available(Variable variable) const = 0;

  // These run triggered routines and fill ghost zones as needed. The data is valid until the routine returns.
  // A grid function of an optional group that nothing writes reads as zero.
  virtual FieldData read(Variable grid_function, Region region) = 0;
  virtual std::vector<double> read_values(Variable scalar_or_array) = 0;
  // The caller fills the region (`interior` or `all`) before it returns. Other points keep their values.
  virtual double* write(WritableVariable grid_function, Region region) = 0;
  virtual void write_values(WritableVariable scalar_or_array, std::span<const double> values) = 0;

  // What a checkpoint must hold: each time level with a value that is neither triggered nor tagged checkpoint="no".
  // While recovering, the same list for a run that has made a step.
  virtual std::vector<Variable> state() const = 0;
  // The first point, in the order z, y, x, whose value is outside [lowest, highest] or NaN.
  virtual std::optional<Index3> find_outside(Variable grid_function, double lowest, double highest) = 0;

 protected:
  ~VariableAccess() = default;
};

// The stages of a time integrator.
class StageControl {
 public:
  // The variables that staged groups write.
  virtual std::vector<Variable> evolved_variables() const = 0;
  // Declares how many copies the stages use. Up to PARAMCHECK.
  virtual void set_stage_copies(int copies) = 0;
  // Sets the update for the next pass through a staged group.
  virtual void set_stage(const Stage& stage) = 0;
  // For a local routine in a staged group that is tagged all_evolved=1.
  virtual EvolvedField evolved_field(Variable variable) const = 0;
  // The stage's input of any grid function that some routine in the group READS. For the same routines.
  virtual const double* stage_input(Variable variable) const = 0;

 protected:
  ~StageControl() = default;
};

// Ranks and threads. On a refined grid the decomposition and the patches are those of level 0.
class Parallelism {
 public:
  virtual const Decomposition& decomposition() const = 0;
  // For MPI_Comm_f2c. There is none if RunInfo::check_only.
  virtual int communicator() const = 0;
  virtual void sum_over_ranks(std::span<Int> values) = 0;
  // Calls `work` for each of this rank's patches, on several threads.
  virtual void for_each_patch(const std::function<void(const Patch&)>& work) = 0;
  // Runs `work`, which must not be collective. If it throws on any rank, that error is thrown on all.
  virtual void fail_together(const std::function<void()>& work) = 0;

 protected:
  ~Parallelism() = default;
};

// context.driver() has all these roles.
class Driver : public virtual RunStatus,
               public virtual GridSetup,
               public virtual VariableAccess,
               public virtual StageControl,
               public virtual Parallelism {
 protected:
  ~Driver() = default;
};

}  // namespace blackthorn
