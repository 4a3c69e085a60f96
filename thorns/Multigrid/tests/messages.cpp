// Counts one rank's messages in a job of any size. This file's MPI functions take the place of the library's.
#include <fmt/format.h>

#include "catch.hpp"
#include "problem.hpp"

namespace {

struct Traffic {
  std::int64_t exchanges, messages, bytes;
};
Traffic traffic;

// What one cycle costs the rank that is `part`th along each axis, of `parts`³ with `cells`³ each.
Traffic traffic_of_cycle(int parts, int cells, int part) {
  using namespace Multigrid;
  const blackthorn::Axis axis = make_axis(parts * cells, 1, Face::outer);
  const blackthorn::Grid grid{{axis, axis, axis}};
  blackthorn::Decomposition decomposition;
  for (std::vector<int>& cuts : decomposition.cuts)
    for (int n = 0; n <= parts; ++n) cuts.push_back(grid.ghost_width + n * cells);
  decomposition.rank = decomposition.rank_at({part, part, part});
  const FaceRule rule{{OuterBoundary::robin, {1, 1, 1}, false}, {axis.spacing, axis.spacing, axis.spacing}};
  Cycle cycle({MPI_COMM_NULL, decomposition.ranks(), 1}, Mesh(grid, decomposition), rule);
  traffic = {};
  cycle.run();
  return traffic;
}

// The ranks that keep cells on the most levels are the first, and those at a power of two.
Traffic heaviest_traffic(int parts, int cells) {
  Traffic most{};
  for (int part = 0; part < parts; part = std::max(1, 2 * part)) {
    const Traffic own = traffic_of_cycle(parts, cells, part);
    most = {std::max(most.exchanges, own.exchanges), std::max(most.messages, own.messages),
            std::max(most.bytes, own.bytes)};
  }
  return most;
}

}  // namespace

int MPI_Isend(const void*, int count, MPI_Datatype, int, int, MPI_Comm, MPI_Request*) {
  ++traffic.messages;
  traffic.bytes += count * std::int64_t{sizeof(float)};
  return MPI_SUCCESS;
}
int MPI_Irecv(void*, int, MPI_Datatype, int, int, MPI_Comm, MPI_Request*) { return MPI_SUCCESS; }
int MPI_Waitall(int, MPI_Request*, MPI_Status*) {
  ++traffic.exchanges;
  return MPI_SUCCESS;
}

TEST_CASE("on more ranks a cycle has more levels, but hardly more bytes") {
  const Traffic few = heaviest_traffic(3, 32), many = heaviest_traffic(24, 32);
  constexpr int added_levels = 3, exchanges_per_level = 10;
  CHECK(few.messages > 0);
  CHECK(many.exchanges <= few.exchanges + (added_levels + 2) * exchanges_per_level);
  CHECK(many.messages <= 20 * many.exchanges);
  CHECK(many.bytes < 2 * few.bytes);
}

TEST_CASE("most ranks sit out the coarse levels") {
  CHECK(traffic_of_cycle(24, 32, 7).exchanges <= traffic_of_cycle(3, 32, 1).exchanges);
}

TEST_CASE("the table of messages", "[.messages]") {
  fmt::print("ranks, exchanges, messages and kB of one cycle on the busiest rank, with 64³ cells on each\n");
  for (const int parts : {2, 3, 5, 10, 22}) {
    const Traffic most = heaviest_traffic(parts, 64);
    fmt::print("{:6} {:4} {:5} {:5}\n", parts * parts * parts, most.exchanges, most.messages, most.bytes / 1000);
  }
}
