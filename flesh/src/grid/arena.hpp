// The memory of grid functions: equal blocks side by side, so that huge pages waste nothing between them.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace blackthorn {

class Arena {
 public:
  // Reserves addresses for the expected blocks, and for others as they are needed. A block takes memory when it is
  // first written.
  Arena(std::size_t block_length, std::size_t expected_blocks)
      : block_length_(block_length), expected_blocks_(expected_blocks) {}
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  // Filled with zeros.
  double* allocate();
  // Gives the memory back to the system.
  void release(double* block);

 private:
  void reserve(std::size_t blocks);

  std::size_t block_length_, expected_blocks_;
  std::vector<std::span<double>> mappings_;
  std::vector<double*> free_;
};

}  // namespace blackthorn
