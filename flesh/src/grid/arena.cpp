#include "grid/arena.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <fstream>
#include <functional>
#include <stdexcept>
#include <string>

namespace blackthorn {

Arena::Arena(std::size_t block_length, std::size_t blocks)
    : block_length_(block_length),
      bytes_(block_length * std::max<std::size_t>(blocks, 1) * sizeof(double)),
      mapping_(mmap(nullptr, bytes_, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0)) {
  if (mapping_ == MAP_FAILED) throw std::runtime_error(fmt::format("cannot reserve {} bytes for the grid", bytes_));
  madvise(mapping_, bytes_, MADV_HUGEPAGE);
  while (blocks-- > 0) free_.push_back(static_cast<double*>(mapping_) + blocks * block_length);
}

Arena::~Arena() { munmap(mapping_, bytes_); }

double* Arena::allocate() {
  if (free_.empty()) throw std::logic_error("the grid's memory has no free block");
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

double available_memory() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
    bytes = std::min(bytes, static_cast<double>(limit.rlim_cur));
  // A batch system sets its limit on the process's control group or on one above it.
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    if (!line.starts_with("0::")) continue;
    for (std::string group = line.substr(3);; group.erase(group.rfind('/'))) {
      if (double limit = 0; std::ifstream("/sys/fs/cgroup" + group + "/memory.max") >> limit)
        bytes = std::min(bytes, limit);
      if (group.find('/') == std::string::npos) break;
    }
  }
  return bytes;
}

}  // namespace blackthorn
