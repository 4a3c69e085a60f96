// Copies between any boxes on any ranks, through the grid's symmetries, with one message for each pair of ranks.
#pragma once

#include "grid/ranks.hpp"
#include "refinement/geometry.hpp"

namespace blackthorn {

// A box of values on some rank.
struct Piece {
  int rank;
  Box box;
  Layout layout;
};

// One grid function's memory at both ends.
struct Cargo {
  const double* from;
  double* to;
  Index3 parity;
};

// Messages under way. They must not outlive their buffers, even when a run fails.
struct Requests : std::vector<MPI_Request> {
  Requests() = default;
  Requests(Requests&&) = default;
  ~Requests() { wait(); }
  void wait();
};

// What a transfer sends with. The buffers only grow, so that a step allocates nothing.
struct Mail {
  const Ranks& ranks;
  Traffic& sent;
  std::vector<double> outbox{}, inbox{};
  Requests requests{};
};

class Transfer {
 public:
  enum class Mode : std::uint8_t { copy, subtract_target };

  Transfer() = default;
  // All ranks give the same lists. The sources are disjoint, and a target gets whatever they and their images cover.
  Transfer(std::span<const Piece> sources, std::span<const Piece> targets, std::span<const Image> images, int rank);

  // The points that this rank's targets get; those of them that come from other ranks; and how many ranks that is.
  Int points_filled() const { return points_filled_; }
  const Boxes& received() const { return received_; }
  int senders() const { return static_cast<int>(incoming_.size()); }

  void run(std::span<const Cargo> cargo, Mail& mail) const;
  // The same in halves, with the messages under way in between.
  void start(std::span<const Cargo> cargo, Mail& mail) const;
  void receive(std::span<const Cargo> cargo, Mail& mail) const;

  // The same in steps, so that a sweep can collect the sources patch by patch while they are in cache.
  void prepare(std::size_t fields, Mail& mail) const;
  void collect(std::span<const Cargo> cargo, const Box& part, Mode mode, Mail& mail) const;
  void deliver(std::span<const Cargo> cargo, Mail& mail) const;

 private:
  // Both layouts take the source's indices. A mirror image has negative strides.
  struct Route {
    Box box;
    Layout from, to;
    Index3 sign;
  };
  struct Message {
    int rank;
    std::ptrdiff_t start = 0, length = 0;  // for each field
    std::vector<Route> routes{};
  };

  void send(std::ptrdiff_t fields, Mail& mail) const;
  void collect_fields(std::span<const Cargo> cargo, std::ptrdiff_t first, std::ptrdiff_t end, const Box& part,
                      Mode mode, Mail& mail) const;

  std::vector<Route> local_;
  std::vector<Message> outgoing_, incoming_;
  Boxes received_;
  Int points_filled_ = 0;
};

}  // namespace blackthorn
