// Brings each rank the cells that it wants from the ranks that own them, with one message for each pair of ranks.
// It serves for ghost zones, periodic and turned ones too, and for gathering and scattering the coarse levels.
#pragma once

#include <map>
#include <type_traits>

#include "mesh.hpp"
#include "team.hpp"

namespace Multigrid {

// A 19-point stencil needs nothing from the 8 neighbours that touch a rank only at a corner.
enum class Corners : std::uint8_t { included, left_out };

template <class T> class Exchange {
 public:
  // Values that come across a rotated face are multiplied by `sign_under_turn`.
  Exchange(const Team& team, const Mesh& mesh, const Boxes& wanted, const Layout& layout, Corners corners,
           int sign_under_turn = 1)
      : communicator_(team.communicator), layout_(layout), sign_under_turn_(static_cast<T>(sign_under_turn)) {
    const int me = mesh.rank_at(mesh.part);
    for (const Symmetry& turn : mesh.turns()) {
      for_each_piece(mesh, turn, wanted, corners, true, [&](int owner, const Box& source, const Box& target) {
        const Piece piece{source, landing(turn, source, target), turn != Symmetry{}};
        if (owner != me)
          incoming_[owner].add(piece);
        else if (source != target)
          copies_.push_back(piece);
      });
      for_each_piece(mesh, turn, wanted, corners, false, [&](int receiver, const Box& source, const Box&) {
        if (receiver != me) outgoing_[receiver].add({.source = source});
      });
    }
    requests_.resize(incoming_.size() + outgoing_.size());
  }

  void operator()(T* data) {
    constexpr int tag = 7001;
    MPI_Datatype type = std::is_same_v<T, double> ? MPI_UINT64_T : MPI_UINT32_T;
    MPI_Request* request = requests_.data();
    for (auto& [rank, message] : incoming_)
      MPI_Irecv(message.buffer.data(), message.size(), type, rank, tag, communicator_, request++);
    for (auto& [rank, message] : outgoing_) {
      message.for_rows([&](const Piece& piece, const Index3& start, T* packed) {
        std::copy_n(data + layout_.offset(start), piece.source.extent(0), packed);
      });
      MPI_Isend(message.buffer.data(), message.size(), type, rank, tag, communicator_, request++);
    }
    for (const Piece& piece : copies_)
      for_each_row(piece.source,
                   [&](const Index3& start) { put_row(piece, start, data + layout_.offset(start), data); });
    if (requests_.empty()) return;
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
    for (auto& [rank, message] : incoming_)
      message.for_rows(
          [&](const Piece& piece, const Index3& start, T* packed) { put_row(piece, start, packed, data); });
  }

 private:
  // Where each cell of a source lands in the receiver's memory. Unlike a Layout, it need not be contiguous along x.
  struct Landing {
    std::array<std::ptrdiff_t, 3> stride{};
    std::ptrdiff_t origin = 0;

    std::ptrdiff_t offset(const Index3& cell) const {
      return origin + cell[0] * stride[0] + cell[1] * stride[1] + cell[2] * stride[2];
    }
  };
  struct Piece {
    Box source;
    Landing landing{};
    bool is_turned = false;
  };
  struct Message {
    std::vector<Piece> pieces;
    std::vector<T> buffer;

    int size() const { return static_cast<int>(buffer.size()); }
    void add(const Piece& piece) {
      pieces.push_back(piece);
      buffer.resize(buffer.size() + piece.source.size());
    }
    // Calls body(piece, first cell of a row of its source, that row in the buffer).
    void for_rows(const auto& body) {
      T* packed = buffer.data();
      for (const Piece& piece : pieces)
        for_each_row(piece.source, [&](const Index3& start) {
          body(piece, start, packed);
          packed += piece.source.extent(0);
        });
    }
  };
  // Along one axis of the target, and along the axis of the source that becomes it.
  struct Overlap {
    int other_part;
    Range source, target;
    bool is_foreign;  // the receiver owns none of the target
  };

  static std::vector<Overlap> overlaps(const Mesh& mesh, const Symmetry& turn, int axis,
                                       const std::vector<Range>& wanted, bool receiving) {
    const int source_axis = turn.source_axis(axis);
    const Line &line = mesh.lines[axis], &from = mesh.lines[source_axis];
    const bool is_reversed = turn.sign[axis] < 0;
    // With the opposite shift, this is its own inverse.
    const auto image = [&](const Range& range, int shift) {
      return is_reversed ? Range{line.opposite(range.end - 1), line.opposite(range.begin) + 1}
                         : Range{range.begin + shift, range.end + shift};
    };
    const int periods = line.is_periodic() ? 2 : 0;
    std::vector<Overlap> found;
    for (int other = 0; other < (receiving ? from : line).parts(); ++other) {
      const int owner = receiving ? other : mesh.part[source_axis], receiver = receiving ? mesh.part[axis] : other;
      Range want = wanted[receiver];
      // The points on a rotated face are no ghosts.
      if (is_reversed && line.is_rotated()) want.end = std::min(want.end, 0);
      for (int shift = -periods * line.cells; shift <= periods * line.cells; shift += line.cells) {
        const Range target = overlap(want, image(from.cells_of(owner), shift));
        if (!target.empty())
          found.push_back({other, image(target, -shift), target, overlap(target, line.cells_of(receiver)).empty()});
      }
    }
    return found;
  }

  // Calls body(other rank, source, target). Sender and receiver meet their common pieces in the same order.
  static void for_each_piece(const Mesh& mesh, const Symmetry& turn, const Boxes& wanted, Corners corners,
                             bool receiving, const auto& body) {
    std::array<std::vector<Overlap>, 3> along;
    for (int axis = 0; axis < 3; ++axis) along[axis] = overlaps(mesh, turn, axis, wanted[axis], receiving);
    for (const Overlap& z : along[2])
      for (const Overlap& y : along[1])
        for (const Overlap& x : along[0]) {
          if (corners == Corners::left_out && x.is_foreign && y.is_foreign && z.is_foreign) continue;
          Box source, target;
          Index3 other{};
          for (int axis = 0; const Overlap& piece : {x, y, z}) {
            source = source.with(turn.source_axis(axis), piece.source.begin, piece.source.end);
            target = target.with(axis, piece.target.begin, piece.target.end);
            other[receiving ? turn.source_axis(axis) : axis] = piece.other_part;
            ++axis;
          }
          body(mesh.rank_at(other), source, target);
        }
  }

  Landing landing(const Symmetry& turn, const Box& source, const Box& target) const {
    Landing result;
    Index3 first{};
    for (int axis = 0; axis < 3; ++axis) {
      result.stride[turn.source_axis(axis)] = turn.sign[axis] * layout_.stride[axis];
      first[axis] = turn.sign[axis] > 0 ? target.begin[axis] : target.end[axis] - 1;
    }
    result.origin = layout_.offset(first) - result.offset(source.begin);
    return result;
  }

  void put_row(const Piece& piece, const Index3& start, const T* row, T* data) const {
    T* first = data + piece.landing.offset(start);
    const int count = piece.source.extent(0);
    if (piece.is_turned)
      for (int i = 0; i < count; ++i) first[i * piece.landing.stride[0]] = sign_under_turn_ * row[i];
    else
      std::copy_n(row, count, first);
  }

  MPI_Comm communicator_;
  Layout layout_;
  T sign_under_turn_;
  std::map<int, Message> incoming_, outgoing_;
  std::vector<Piece> copies_;
  std::vector<MPI_Request> requests_;
};

}  // namespace Multigrid
