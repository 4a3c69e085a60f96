// The memory of grid functions: equal blocks in one mapping, so that huge pages waste nothing between them.
#pragma once

#include <cstddef>
#include <vector>

namespace blackthorn {

class Arena {
 public:
  // Reserves addresses only. A block takes memory when it is first written.
  Arena(std::size_t block_length, std::size_t blocks);
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena();

  // Filled with zeros.
  double* allocate();
  // Gives the memory back to the system.
  void release(double* block);

 private:
  std::size_t block_length_, bytes_;
  void* mapping_;
  std::vector<double*> free_;
};

// What this process may use, in bytes: the machine's memory, or a lower limit on the process or its control group.
double available_memory();

}  // namespace blackthorn
