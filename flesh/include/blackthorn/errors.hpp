// The exceptions that choose the exit status. Any other exception gives status 1.
#pragma once

#include <blackthorn/grid.hpp>
#include <optional>
#include <stdexcept>
#include <string>

namespace blackthorn {

// Status 2. Prefer Context::reject, which lets the other checks run too.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Status 3. Name the variable and the cause; the flesh adds the place and the time.
struct BlowUp : std::runtime_error {
  explicit BlowUp(const std::string& cause, std::optional<Index3> where = {}, int level = 0)
      : std::runtime_error(cause), where(where), level(level) {}
  std::optional<Index3> where;
  int level;  // of `where`. In a local routine the flesh knows it
};

}  // namespace blackthorn
