// One run of a test's parameter file, by a child process in a scratch folder.
#pragma once

#include <filesystem>

#include "loader/catalogue.hpp"

namespace blackthorn::suites {

struct Launch {
  ThornSearch search;
  int ranks = 1;
  std::string launcher = "mpirun";  // for more than one rank; it takes -n
  bool poison = false;
};

class Trial {
 public:
  Trial();
  Trial(const Trial&) = delete;
  Trial& operator=(const Trial&) = delete;
  ~Trial();

  // Nothing if the run finished; otherwise how it ended, and its last lines.
  std::vector<std::string> run(const std::filesystem::path& parameter_file, const Launch& launch) const;

  std::filesystem::path output() const { return folder_ / "output"; }
  // The folder goes with this object, unless it is kept.
  const std::filesystem::path& keep();

 private:
  std::filesystem::path folder_;
  bool is_kept_ = false;
};

}  // namespace blackthorn::suites
