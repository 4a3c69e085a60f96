#include "grid/arena.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <functional>
#include <stdexcept>

namespace blackthorn {

Arena::~Arena() {
  for (const std::span<double> mapping : mappings_) munmap(mapping.data(), mapping.size_bytes());
}

void Arena::reserve(std::size_t blocks) {
  const std::size_t bytes = block_length_ * blocks * sizeof(double);
  void* start = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) throw std::runtime_error(fmt::format("cannot reserve {} bytes for the grid", bytes));
  madvise(start, bytes, MADV_HUGEPAGE);
  mappings_.emplace_back(static_cast<double*>(start), block_length_ * blocks);
  while (blocks-- > 0) free_.push_back(static_cast<double*>(start) + blocks * block_length_);
}

double* Arena::allocate() {
  if (free_.empty()) reserve(mappings_.empty() ? std::max<std::size_t>(expected_blocks_, 1) : 1);
  double* block = free_.back();
  free_.pop_back();
  return block;
}

void Arena::release(double* block) {
  // Whole pages come back as zeros; the two ends share theirs with other blocks.
  const auto page = static_cast<std::uintptr_t>(sysconf(_SC_PAGESIZE));
  auto* begin = reinterpret_cast<char*>(block);
  const std::size_t bytes = block_length_ * sizeof(double);
  const std::size_t head = std::min<std::size_t>(bytes, -reinterpret_cast<std::uintptr_t>(begin) % page);
  const std::size_t middle = (bytes - head) / page * page;
  std::memset(begin, 0, head);
  if (madvise(begin + head, middle, MADV_DONTNEED) != 0) std::memset(begin + head, 0, middle);
  std::memset(begin + head + middle, 0, bytes - head - middle);
  free_.insert(std::ranges::upper_bound(free_, block, std::greater{}), block);
}

}  // namespace blackthorn
