// The ranks and threads that share a solve. They only ever combine integers, so their number cannot change a result.
#pragma once

#include <mpi.h>

#include <atomic>
#include <blackthorn/grid.hpp>
#include <span>

namespace Multigrid {

struct Team {
  MPI_Comm communicator;
  int ranks, threads;

  static constexpr std::int64_t worth_threads = 8000;  // points

  // Calls body(k) from `begin` up to `end`, for work on so many points in all.
  void share(int begin, int end, std::int64_t points, const auto& body) const {
    if (points == 0) return;
      // One loop for any thread count: a second copy of the body might be compiled to round differently.
#pragma omp parallel for schedule(static) num_threads(points < worth_threads ? 1 : threads)
    for (int k = begin; k < end; ++k) run(body, k);
  }
  // Calls body(k) for each plane of a box.
  void for_planes(const blackthorn::Box& box, const auto& body) const {
    share(box.begin[2], box.end[2], box.size(), body);
  }

  void combine(std::span<std::int64_t> values, MPI_Op operation) const {
    if (ranks > 1)
      MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()), MPI_INT64_T, operation, communicator);
  }

 private:
  [[gnu::flatten]] static void run(const auto& body, int k) { body(k); }
};

inline void add_atomically(std::int64_t& total, std::int64_t term) { std::atomic_ref(total).fetch_add(term); }

inline void raise_atomically(std::int64_t& highest, std::int64_t value) {
  const std::atomic_ref shared(highest);
  for (std::int64_t seen = shared.load(); seen < value && !shared.compare_exchange_weak(seen, value);) {
  }
}

}  // namespace Multigrid
