#include "grid/memory.hpp"

#include <unistd.h>

#include <fstream>

#include "catch.hpp"

TEST_CASE("the tightest limit of the control groups counts, in both versions") {
  namespace fs = std::filesystem;
  const fs::path root = fs::temp_directory_path() / ("blackthorn-groups-" + std::to_string(getpid()));
  const auto write = [&](const std::string& name, const std::string& text) {
    fs::create_directories((root / name).parent_path());
    std::ofstream(root / name) << text << '\n';
  };
  write("proc/self/cgroup", "0::/job/step");
  write("sys/fs/cgroup/job/step/memory.max", "max");
  CHECK(!blackthorn::control_group_limit(root));
  write("sys/fs/cgroup/job/memory.max", "3000");
  CHECK(blackthorn::control_group_limit(root) == 3000);

  write("proc/self/cgroup", "5:cpu,cpuacct:/other\n4:memory:/slurm/job_7/step_0");
  write("sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", "9223372036854771712");
  write("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "2000");
  write("sys/fs/cgroup/memory/other/memory.limit_in_bytes", "1000");
  CHECK(blackthorn::control_group_limit(root) == 2000);
  fs::remove_all(root);
}
