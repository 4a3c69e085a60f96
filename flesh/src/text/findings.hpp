// Errors and warnings about input, collected so that one attempt reports them all.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace blackthorn {

// Lines and columns count from 1, in characters. Line 0 means the file as a whole; no file means no place.
struct Location {
  std::string file;
  int line = 0, column = 0;
};

enum class Severity : std::uint8_t { warning, error };

struct Finding {
  Severity severity;
  Location where;
  std::string cause;
};

// "file:line:column: error: cause"
std::string to_string(const Finding& finding);

inline constexpr std::ptrdiff_t max_findings = 200;

class Findings {
 public:
  // A finding that is already there is not repeated.
  void error(Location where, std::string cause);
  void warning(Location where, std::string cause);
  void append(const Findings& other);

  bool has_errors() const;
  // Past max_findings errors, one last error says that there are more. Warnings have their own count.
  bool is_full() const;
  const std::vector<Finding>& list() const { return list_; }
  // One line for each.
  std::string text() const;

 private:
  std::vector<Finding> list_;
};

}  // namespace blackthorn
