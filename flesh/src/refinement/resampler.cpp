#include "refinement/resampler.hpp"

#include <omp.h>

#include <stdexcept>

namespace blackthorn {

namespace {

// Of bundles. Two buffers of this size stay near the processor.
constexpr Int tile_points = 10000;

std::size_t bundles_for(std::size_t fields) { return (fields + bundle_size - 1) / bundle_size; }

// The most points that any step from `source` to `target` holds.
Int largest_step(const Box& source, const Box& target, const Index3& axes) {
  Box box = source;
  Int largest = box.size();
  for (const int axis : axes) {
    box = box.with(axis, target.begin[axis], target.end[axis]);
    largest = std::max(largest, box.size());
  }
  return largest;
}

void cut_into_tiles(const Rules& rules, const Resampler::Target& target, std::vector<Resampler::Target>& tiles) {
  const Box& box = target.box;
  if (largest_step(rules.source_of(box), box, target.axes) <= tile_points) {
    tiles.push_back(target);
    return;
  }
  int axis = box.extent(2) >= box.extent(1) ? 2 : 1;
  if (box.extent(0) > 4 * box.extent(axis)) axis = 0;
  const int middle = box.begin[axis] + box.extent(axis) / 2;
  for (const Box& half : {box.with(axis, box.begin[axis], middle), box.with(axis, middle, box.end[axis])})
    cut_into_tiles(rules, {{target.rank, half, target.layout}, target.axes}, tiles);
}

// The pointers of the fields in one bundle. Those past the last field are null.
template <class Pointer> auto bundle_of(std::size_t bundle, std::size_t fields, const auto& pointer_of) {
  std::array<Pointer, bundle_size> pointers{};
  for (std::size_t lane = 0, field = bundle * bundle_size; lane < bundle_size && field < fields; ++lane, ++field)
    pointers[lane] = pointer_of(field);
  return pointers;
}

}  // namespace

void Workspace::receive(std::span<Cargo> cargo, std::size_t length) {
  sources.resize(std::max(sources.size(), cargo.size() * length));
  for (std::size_t n = 0; n < cargo.size(); ++n) cargo[n].to = sources.data() + n * length;
}

std::vector<Piece> pieces_of(const Shape& shape) {
  std::vector<Piece> pieces;
  for (const Component& component : shape.components())
    pieces.push_back({component.rank, component.all, component.layout});
  return pieces;
}

Resampler::Resampler(const Rules& rules, const Shape& source, std::span<const Image> images,
                     std::span<const Target> targets, int rank, Reading reading) {
  std::vector<Target> tiles;
  for (const Target& target : targets) cut_into_tiles(rules, target, tiles);

  std::vector<Piece> gathered;
  for (const Target& target : tiles) {
    Piece from{target.rank, rules.source_of(target.box), {}};
    const auto own = source.components_of(target.rank);
    const auto home =
        std::ranges::find_if(own, [&](const Component& part) { return intersection(part.all, from.box) == from.box; });
    const bool is_gathered = reading == Reading::gathered || home == own.end();
    from.layout = is_gathered ? dense_layout(from.box, static_cast<std::ptrdiff_t>(gathered_length_)) : home->layout;
    if (is_gathered) gathered.push_back(from);
    if (target.rank != rank) continue;

    Tile& tile = tiles_.emplace_back(Tile{target, from, is_gathered, {}, started_length_});
    for (int axis = 0; axis < 3; ++axis)
      tile.taps[axis] = make_taps(rules[axis], target.box.begin[axis], target.box.end[axis], from.box.begin[axis]);
    if (is_gathered) gathered_length_ += from.box.size();
    started_length_ += Box{{}, tile.started_size()}.size();
    largest_tile_ = std::max<std::size_t>(largest_tile_, largest_step(from.box, target.box, target.axes));
  }
  gather_ = Transfer(pieces_of(source), gathered, images, rank);
  if (gather_.points_filled() != static_cast<Int>(gathered_length_))
    throw std::logic_error("the levels do not nest: a stencil between them reaches points that do not exist");
  // An odd number of cache lines keeps the fields of a bundle out of one cache set.
  gathered_length_ = ((gathered_length_ / 8 + 1) | 1) * 8;
}

Index3 Resampler::Tile::started_size() const {
  Index3 size{source.box.extent(0), source.box.extent(1), source.box.extent(2)};
  size[target.axes[0]] = target.box.extent(target.axes[0]);
  return size;
}

std::size_t Resampler::started_length(std::size_t fields) const { return bundles_for(fields) * started_length_; }

// Calls work(tile, bundle, buffers) on all threads.
void Resampler::for_each_task(std::size_t fields, Workspace& space, const auto& work) const {
  if (tiles_.empty()) return;
  space.bundles.resize(omp_get_max_threads());
  for (Buffers& buffers : space.bundles)
    for (auto& buffer : buffers) buffer.resize(std::max(buffer.size(), largest_tile_));
  const std::size_t tasks = bundles_for(fields) * tiles_.size();
#pragma omp parallel for schedule(dynamic)
  for (std::size_t task = 0; task < tasks; ++task)
    work(tiles_[task % tiles_.size()], task / tiles_.size(), space.bundles[omp_get_thread_num()]);
}

void Resampler::start_tile(const Tile& tile, const std::array<const double*, bundle_size>& from, Bundle* to,
                           Bundle* spare) {
  const Box& box = tile.source.box;
  Index3 size{box.extent(0), box.extent(1), box.extent(2)};
  gather_bundles(from, tile.source.layout, box, spare);
  apply_taps(spare, size, tile.target.axes[0], tile.taps[tile.target.axes[0]], to);
}

// From the first buffer.
void Resampler::complete_tile(const Tile& tile, Buffers& buffers, const std::array<double*, bundle_size>& to) {
  const Index3& axes = tile.target.axes;
  Index3 size = tile.started_size();
  apply_taps(buffers[0].data(), size, axes[1], tile.taps[axes[1]], buffers[1].data());
  apply_taps(buffers[1].data(), size, axes[2], tile.taps[axes[2]], buffers[0].data());
  scatter_bundles(buffers[0].data(), to, tile.target.layout, tile.target.box);
}

void Resampler::run(std::span<const Cargo> cargo, Workspace& space) const {
  std::vector<Cargo> gathered(cargo.begin(), cargo.end());
  space.receive(gathered, gathered_length_);
  gather_.run(gathered, space.mail);
  for_each_task(cargo.size(), space, [&](const Tile& tile, std::size_t bundle, Buffers& buffers) {
    const auto source_of = [&](std::size_t field) { return tile.is_gathered ? gathered[field].to : cargo[field].from; };
    start_tile(tile, bundle_of<const double*>(bundle, cargo.size(), source_of), buffers[0].data(), buffers[1].data());
    complete_tile(tile, buffers,
                  bundle_of<double*>(bundle, cargo.size(), [&](std::size_t field) { return cargo[field].to; }));
  });
}

void Resampler::start(std::span<const Cargo> gathered, std::vector<Bundle>& started, Workspace& space) const {
  started.resize(started_length(gathered.size()));
  for_each_task(gathered.size(), space, [&](const Tile& tile, std::size_t bundle, Buffers& buffers) {
    start_tile(tile,
               bundle_of<const double*>(bundle, gathered.size(), [&](std::size_t field) { return gathered[field].to; }),
               started.data() + bundle * started_length_ + tile.started_at, buffers[1].data());
  });
}

void Resampler::complete(std::span<const std::vector<Bundle>> started, std::span<const double> weights,
                         std::span<double* const> fields, Workspace& space) const {
  for_each_task(fields.size(), space, [&](const Tile& tile, std::size_t bundle, Buffers& buffers) {
    const auto to = bundle_of<double*>(bundle, fields.size(), [&](std::size_t field) { return fields[field]; });
    if (to == decltype(to){}) return;
    std::vector<const Bundle*> terms;
    std::vector<double> factors;
    for (std::size_t n = 0; n < weights.size(); ++n) {
      if (weights[n] == 0) continue;
      terms.push_back(started[n].data() + bundle * started_length_ + tile.started_at);
      factors.push_back(weights[n]);
    }
    combine_bundles(terms, factors, Box{{}, tile.started_size()}.size(), buffers[0].data());
    complete_tile(tile, buffers, to);
  });
}

}  // namespace blackthorn
