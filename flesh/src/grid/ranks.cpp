#include "grid/ranks.hpp"

#include <array>
#include <chrono>
#include <limits>
#include <numeric>
#include <thread>

namespace blackthorn {

namespace {

bool completes_in_time(MPI_Request& request) {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::seconds(20);
  while (std::chrono::steady_clock::now() < deadline) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return false;
}

void share_text(std::string& text, int from, MPI_Comm communicator) {
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, from, communicator);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, from, communicator);
}

Failure share_failure(Failure failure, int from, MPI_Comm communicator) {
  std::array numbers{static_cast<double>(failure.status), failure.time};
  MPI_Bcast(numbers.data(), numbers.size(), MPI_DOUBLE, from, communicator);
  failure.status = static_cast<ExitStatus>(static_cast<int>(numbers[0]));
  failure.time = numbers[1];
  share_text(failure.message, from, communicator);
  return failure;
}

}  // namespace

Ranks::Ranks(MPI_Comm communicator) {
  MPI_Comm_dup(communicator, &work_);
  MPI_Comm_dup(communicator, &agreement_);
  MPI_Comm_rank(work_, &rank_);
  MPI_Comm_size(work_, &size_);
  MPI_Comm node = MPI_COMM_NULL;
  MPI_Comm_split_type(work_, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
  MPI_Comm_size(node, &size_on_node_);
  MPI_Comm_free(&node);
}

Ranks::~Ranks() {
  if (!has_mpi()) return;
  MPI_Comm_free(&work_);
  MPI_Comm_free(&agreement_);
}

void Ranks::sum(std::span<Int> values) const {
  if (size_ > 1)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT64_T, MPI_SUM, work_);
}

Int Ranks::minimum(Int value) const {
  if (size_ > 1) MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_INT64_T, MPI_MIN, work_);
  return value;
}

void Ranks::maximum(std::span<double> values) const {
  if (size_ > 1)
    MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_DOUBLE, MPI_MAX, work_);
}

std::vector<Box> Ranks::gather(std::span<const Box> own) const {
  if (size_ == 1) return {own.begin(), own.end()};
  const int bytes = static_cast<int>(own.size_bytes());
  std::vector<int> counts(size_), starts(size_ + 1);
  MPI_Allgather(&bytes, 1, MPI_INT, counts.data(), 1, MPI_INT, work_);
  std::partial_sum(counts.begin(), counts.end(), starts.begin() + 1);
  std::vector<Box> all(starts.back() / sizeof(Box));
  MPI_Allgatherv(own.data(), bytes, MPI_BYTE, all.data(), counts.data(), starts.data(), MPI_BYTE, work_);
  return all;
}

void Ranks::broadcast(std::string& text) const {
  if (size_ > 1) share_text(text, 0, work_);
}

std::optional<Report> Ranks::agree(const Report& mine) const {
  if (size_ == 1) return mine;
  constexpr Int no_failure = std::numeric_limits<Int>::min();
  std::array<Int, 4> largest{mine.failure ? -(mine.failure->order * size_ + rank_) : no_failure, mine.is_final ? 1 : 0,
                             mine.is_interrupted ? 1 : 0, static_cast<Int>(mine.wall_seconds * 1e6)};
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, largest.data(), largest.size(), MPI_INT64_T, MPI_MAX, agreement_, &request);
  if (!mine.is_final)
    MPI_Wait(&request, MPI_STATUS_IGNORE);
  else if (!completes_in_time(request))
    return std::nullopt;

  Report shared{{}, largest[1] != 0, largest[2] != 0, static_cast<double>(largest[3]) * 1e-6};
  if (largest[0] != no_failure)
    shared.failure = share_failure(mine.failure.value_or(Failure{}), static_cast<int>(-largest[0] % size_), agreement_);
  return shared;
}

}  // namespace blackthorn
