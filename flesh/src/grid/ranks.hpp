// The processes of one simulation, and how they agree that one of them has failed.
#pragma once

#include <mpi.h>

#include <blackthorn/context.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace blackthorn {

enum class ExitStatus : std::uint8_t { done = 0, failed = 1, bad_input = 2, blow_up = 3, interrupted = 4 };

struct Failure {
  ExitStatus status = ExitStatus::failed;
  std::string message;
  double time = 0;
  Int order = 0;  // of several failures, the one with the least is reported
};

// What a rank brings to an agreement; all get the first failure and the largest of the rest.
struct Report {
  std::optional<Failure> failure{};
  bool is_final = false;  // the rank has left the schedule, and will not agree again
  bool is_interrupted = false;
  double wall_seconds = 0;
};

// What one rank has sent of grid functions.
struct Traffic {
  Int messages = 0, bytes = 0;
};

class Ranks {
 public:
  // One process without MPI.
  Ranks() = default;
  explicit Ranks(MPI_Comm communicator);
  Ranks(const Ranks&) = delete;
  Ranks& operator=(const Ranks&) = delete;
  ~Ranks();

  int rank() const { return rank_; }
  int size() const { return size_; }
  int size_on_node() const { return size_on_node_; }
  bool has_mpi() const { return work_ != MPI_COMM_NULL; }
  MPI_Comm communicator() const { return work_; }

  void sum(std::span<Int> values) const;
  Int minimum(Int value) const;
  void maximum(std::span<double> values) const;
  // Those of all ranks, in order.
  std::vector<Box> gather(std::span<const Box> own) const;
  // From the first rank.
  void broadcast(std::string& text) const;

  // Nothing if the report is final and the others do not come in time: they are waiting for this rank elsewhere.
  std::optional<Report> agree(const Report& mine) const;

 private:
  MPI_Comm work_ = MPI_COMM_NULL;
  MPI_Comm agreement_ = MPI_COMM_NULL;  // apart, so that an agreement never matches another collective call
  int rank_ = 0, size_ = 1, size_on_node_ = 1;
};

}  // namespace blackthorn
