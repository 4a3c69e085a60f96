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
  explicit BlowUp(const std::string& cause, std::optional<Index3> where = {})
      : std::runtime_error(cause), where(where) {}
  std::optional<Index3> where;
};

}  // namespace blackthorn
