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

// What a transfer sends with. The buffers only grow, so that a step allocates nothing.
struct Mail {
  const Ranks& ranks;
  Traffic& sent;
  std::vector<double> outbox{}, inbox{};
};

class Transfer {
 public:
  enum class Mode : std::uint8_t { copy, subtract_target };

  Transfer() = default;
  // All ranks give the same lists. The sources are disjoint, and a target gets whatever they and their images cover.
  Transfer(std::span<const Piece> sources, std::span<const Piece> targets, std::span<const Image> images, int rank);

  // The points that this rank's targets get, and the ranks that they come from.
  Int points_filled() const { return points_filled_; }
  int senders() const { return static_cast<int>(incoming_.size()); }

  void run(std::span<const Cargo> cargo, Mail& mail) const;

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

  void collect_fields(std::span<const Cargo> cargo, std::ptrdiff_t first, std::ptrdiff_t end, const Box& part, Mode mode, Mail& mail) const;

  std::vector<Route> local_;
  std::vector<Message> outgoing_, incoming_;
  Int points_filled_ = 0;
};

}  // namespace blackthorn
