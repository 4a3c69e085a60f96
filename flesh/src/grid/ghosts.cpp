#include "grid/ghosts.hpp"

#include <cmath>
#include <cstring>

#include "grid/boxes.hpp"

namespace blackthorn {

namespace {

// The layouts give each point of the box its place on either side.
void copy_box(const Box& box, double* to, const Layout& to_layout, const double* from, const Layout& from_layout,
              double sign = 1) {
  const int length = box.extent(0), rows = box.extent(1);
  const std::ptrdiff_t to_stride = to_layout.stride[1], from_stride = from_layout.stride[1];
  for (int k = box.begin[2]; k < box.end[2]; ++k) {
    double* target = to + to_layout.offset({box.begin[0], box.begin[1], k});
    const double* source = from + from_layout.offset({box.begin[0], box.begin[1], k});
    if (length == 1) {
      for (int j = 0; j < rows; ++j) target[j * to_stride] = sign * source[j * from_stride];
      continue;
    }
    for (int j = 0; j < rows; ++j)
#pragma omp simd
      for (int i = 0; i < length; ++i) target[j * to_stride + i] = sign * source[j * from_stride + i];
  }
}

Layout moved(Layout layout, int axis, int steps) {
  layout.origin += steps * layout.stride[axis];
  return layout;
}

void for_each_field(std::span<const GhostExchange::Item> fields, const Box& box, const auto& body) {
  const bool worth_threads = box.size() * std::ssize(fields) > 4096;
#pragma omp parallel for schedule(static) if (worth_threads)
  for (std::ptrdiff_t n = 0; n < std::ssize(fields); ++n) body(fields[n], n);
}

}  // namespace

void GhostExchange::fill(std::span<const Item> fields) {
  // Each axis also carries the ghosts of the axes before it, which fills the edges and corners.
  Box span = decomposition_.all;
  for (int axis = 0; axis < 3; ++axis) {
    exchange(fields, axis, span);
    if (grid_.is_reflected(axis) && !neighbour(axis, 0)) reflect(fields, axis, span);
    span = span.with(axis, decomposition_.stored.begin[axis], decomposition_.stored.end[axis]);
  }
}

std::optional<int> GhostExchange::neighbour(int axis, int side) const {
  const int parts = decomposition_.parts(axis);
  Index3 part = decomposition_.part_of(decomposition_.rank);
  part[axis] += side == 0 ? -1 : 1;
  if (!grid_.is_periodic(axis) && (part[axis] < 0 || part[axis] == parts)) return std::nullopt;
  part[axis] = (part[axis] + parts) % parts;
  return decomposition_.rank_at(part);
}

void GhostExchange::exchange(std::span<const Item> fields, int axis, const Box& span) {
  const Layout& layout = decomposition_.layout;
  const int width = grid_.ghost_width, first = decomposition_.interior.begin[axis],
            end = decomposition_.interior.end[axis];
  const std::array ghosts{span.with(axis, first - width, first), span.with(axis, end, end + width)};
  const std::array edges{span.with(axis, first, first + width), span.with(axis, end - width, end)};

  if (decomposition_.parts(axis) == 1) {
    if (!grid_.is_periodic(axis)) return;
    for_each_field(fields, ghosts[0], [&](const Item& field, std::ptrdiff_t) {
      copy_box(ghosts[0], field.data, layout, field.data, moved(layout, axis, end - first));
      copy_box(ghosts[1], field.data, layout, field.data, moved(layout, axis, first - end));
    });
    return;
  }

  const std::ptrdiff_t face_size = ghosts[0].size();
  const int count = static_cast<int>(face_size * std::ssize(fields));
  std::array<MPI_Request, 4> requests{MPI_REQUEST_NULL, MPI_REQUEST_NULL, MPI_REQUEST_NULL, MPI_REQUEST_NULL};
  for (int side = 0; side < 2; ++side) {
    const auto other = neighbour(axis, side);
    if (!other) continue;
    for (auto* buffer : {&incoming_[side], &outgoing_[side]})
      buffer->resize(std::max<std::size_t>(buffer->size(), count));
    // The tag is the sender's side: on a periodic axis both neighbours may be one rank.
    MPI_Irecv(incoming_[side].data(), count, MPI_DOUBLE, *other, 1 - side, ranks_.communicator(), &requests[side]);
    for_each_field(fields, edges[side], [&](const Item& field, std::ptrdiff_t n) {
      copy_box(edges[side], outgoing_[side].data() + n * face_size, dense_layout(edges[side]), field.data, layout);
    });
    MPI_Isend(outgoing_[side].data(), count, MPI_DOUBLE, *other, side, ranks_.communicator(), &requests[2 + side]);
    sent_.messages += 1;
    sent_.bytes += count * Int{sizeof(double)};
  }
  MPI_Waitall(requests.size(), requests.data(), MPI_STATUSES_IGNORE);
  for (int side = 0; side < 2; ++side)
    if (neighbour(axis, side))
      for_each_field(fields, ghosts[side], [&](const Item& field, std::ptrdiff_t n) {
        copy_box(ghosts[side], field.data, layout, incoming_[side].data() + n * face_size, dense_layout(ghosts[side]));
      });
}

void GhostExchange::reflect(std::span<const Item> fields, int axis, const Box& span) const {
  const Layout& layout = decomposition_.layout;
  const int mirror_sum = static_cast<int>(std::lround(2 * grid_.axes[axis].anchor_index));
  for_each_field(fields, span.with(axis, 0, grid_.ghost_width), [&](const Item& field, std::ptrdiff_t) {
    for (int i = 0; i < grid_.ghost_width; ++i)
      copy_box(span.with(axis, i, i + 1), field.data, layout, field.data, moved(layout, axis, mirror_sum - 2 * i),
               field.parity[axis]);
  });
}

}  // namespace blackthorn
