// Brings each rank the cells that it wants from the ranks that own them, with one message for each pair of ranks.
// It serves for ghost zones, and for gathering and scattering the coarse levels.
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
  Exchange(const Team& team, const Mesh& mesh, const Boxes& wanted, const Layout& layout, Corners corners)
      : communicator_(team.communicator), layout_(layout) {
    const int me = mesh.rank_at(mesh.part);
    for_each_piece(mesh, wanted, corners, true, [&](int owner, const Box& source, const Box& target) {
      if (owner != me)
        incoming_[owner].add(target);
      else if (source != target)
        copies_.push_back({source, layout.offset(target.begin) - layout.offset(source.begin)});
    });
    for_each_piece(mesh, wanted, corners, false, [&](int receiver, const Box& source, const Box&) {
      if (receiver != me) outgoing_[receiver].add(source);
    });
    requests_.resize(incoming_.size() + outgoing_.size());
  }

  void operator()(T* data) {
    constexpr int tag = 7001;
    MPI_Datatype type = std::is_same_v<T, double> ? MPI_UINT64_T : MPI_UINT32_T;
    MPI_Request* request = requests_.data();
    for (auto& [rank, message] : incoming_)
      MPI_Irecv(message.buffer.data(), message.size(), type, rank, tag, communicator_, request++);
    for (auto& [rank, message] : outgoing_) {
      for_rows(message, data, [](T* row, T* packed, int count) { std::copy_n(row, count, packed); });
      MPI_Isend(message.buffer.data(), message.size(), type, rank, tag, communicator_, request++);
    }
    for (const Copy& copy : copies_)
      for_each_row(copy.source, [&](const Index3& start) {
        T* row = data + layout_.offset(start);
        std::copy_n(row, copy.source.extent(0), row + copy.shift);
      });
    if (requests_.empty()) return;
    MPI_Waitall(static_cast<int>(requests_.size()), requests_.data(), MPI_STATUSES_IGNORE);
    for (auto& [rank, message] : incoming_)
      for_rows(message, data, [](T* row, T* packed, int count) { std::copy_n(packed, count, row); });
  }

 private:
  struct Message {
    std::vector<Box> boxes;
    std::vector<T> buffer;

    int size() const { return static_cast<int>(buffer.size()); }
    void add(const Box& box) {
      boxes.push_back(box);
      buffer.resize(buffer.size() + box.size());
    }
  };
  struct Copy {
    Box source;
    std::ptrdiff_t shift;
  };
  struct Overlap {
    int other_part;
    Range target;
    int shift;  // from source to target: whole periods
    bool is_foreign;
  };

  static std::vector<Overlap> overlaps(const Line& line, const std::vector<Range>& wanted, int part, bool receiving) {
    const int periods = line.is_periodic() ? 2 : 0;
    std::vector<Overlap> found;
    for (int other = 0; other < line.parts(); ++other) {
      const int owner = receiving ? other : part;
      const Range& want = wanted[receiving ? part : other];
      for (int shift = -periods * line.cells; shift <= periods * line.cells; shift += line.cells) {
        const Range target{std::max(want.begin, line.cuts[owner] + shift),
                           std::min(want.end, line.cuts[owner + 1] + shift)};
        if (!target.empty()) found.push_back({other, target, shift, other != part || shift != 0});
      }
    }
    return found;
  }

  // Calls body(other rank, source, target). Sender and receiver meet their common pieces in the same order.
  static void for_each_piece(const Mesh& mesh, const Boxes& wanted, Corners corners, bool receiving, const auto& body) {
    std::array<std::vector<Overlap>, 3> along;
    for (int axis = 0; axis < 3; ++axis)
      along[axis] = overlaps(mesh.lines[axis], wanted[axis], mesh.part[axis], receiving);
    for (const Overlap& z : along[2])
      for (const Overlap& y : along[1])
        for (const Overlap& x : along[0]) {
          if (corners == Corners::left_out && x.is_foreign && y.is_foreign && z.is_foreign) continue;
          Box source, target;
          for (int axis = 0; const Overlap& piece : {x, y, z}) {
            target = target.with(axis, piece.target.begin, piece.target.end);
            source = source.with(axis++, piece.target.begin - piece.shift, piece.target.end - piece.shift);
          }
          body(mesh.rank_at({x.other_part, y.other_part, z.other_part}), source, target);
        }
  }

  void for_rows(Message& message, T* data, const auto& body) const {
    T* packed = message.buffer.data();
    for (const Box& box : message.boxes)
      for_each_row(box, [&](const Index3& start) {
        body(data + layout_.offset(start), packed, box.extent(0));
        packed += box.extent(0);
      });
  }

  MPI_Comm communicator_;
  Layout layout_;
  std::map<int, Message> incoming_, outgoing_;
  std::vector<Copy> copies_;
  std::vector<MPI_Request> requests_;
};

}  // namespace Multigrid
