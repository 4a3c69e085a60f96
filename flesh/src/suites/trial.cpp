#include "suites/trial.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cstdlib>
#include <cstring>
#include <deque>
#include <fstream>

#include "loader/layout.hpp"

namespace blackthorn::suites {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t log_lines_shown = 12;

// Suites are tiny: they run on any number of cores, and as root in a container. Other MPIs ignore Open MPI's names.
constexpr std::pair<const char*, const char*> default_environment[] = {
    {"OMP_NUM_THREADS", "1"},
    {"OMPI_ALLOW_RUN_AS_ROOT", "1"},
    {"OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"},
    {"OMPI_MCA_rmaps_base_oversubscribe", "1"},
    {"PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"},
    {"OMPI_MCA_hwloc_base_binding_policy", "none"},
    {"OMPI_MCA_mpi_yield_when_idle", "1"}};

std::system_error last_error(const std::string& what) { return {errno, std::generic_category(), what}; }

// Paths are absolute, because the child works in another folder.
std::vector<std::string> command_line(const fs::path& parameter_file, const Launch& launch) {
  std::vector<std::string> words;
  if (launch.ranks > 1) {
    const bool is_path = launch.launcher.find('/') != std::string::npos;
    words = {is_path ? fs::absolute(launch.launcher).string() : launch.launcher, "-n", std::to_string(launch.ranks)};
  }
  words.insert(words.end(), {layout::program(), "run", fs::absolute(parameter_file), "--set", "IO::out_dir=output"});
  for (const fs::path& path : launch.search.thorn_paths)
    words.insert(words.end(), {"--thorn-path", fs::absolute(path)});
  if (const auto& path = launch.search.configuration) words.insert(words.end(), {"--config", fs::absolute(*path)});
  if (launch.poison) words.emplace_back("--poison");
  return words;
}

[[noreturn]] void become(std::vector<std::string> words, const fs::path& folder, const fs::path& log) {
  for (const auto& [name, value] : default_environment) setenv(name, value, 0);
  std::vector<char*> arguments;
  for (std::string& word : words) arguments.push_back(word.data());
  arguments.push_back(nullptr);
  const int input = open("/dev/null", O_RDONLY | O_CLOEXEC),
            output = open(log.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (dup2(input, STDIN_FILENO) >= 0 && dup2(output, STDOUT_FILENO) >= 0 && dup2(output, STDERR_FILENO) >= 0 &&
      chdir(folder.c_str()) == 0) {
    execvp(arguments[0], arguments.data());
  }
  std::perror(("cannot start " + words[0]).c_str());
  _exit(EXIT_FAILURE);
}

std::deque<std::string> last_lines(const fs::path& log) {
  std::deque<std::string> lines;
  std::ifstream stream(log);
  for (std::string line; std::getline(stream, line);) {
    lines.push_back("| " + line);
    if (lines.size() > log_lines_shown) lines.pop_front();
  }
  return lines;
}

}  // namespace

Trial::Trial() {
  std::string name = fs::absolute(fs::temp_directory_path()) / "blackthorn-test-XXXXXX";
  if (mkdtemp(name.data()) == nullptr) throw last_error("cannot make the scratch folder " + name);
  folder_ = name;
}

Trial::~Trial() {
  std::error_code ignored;
  if (!is_kept_) fs::remove_all(folder_, ignored);
}

const fs::path& Trial::keep() {
  is_kept_ = true;
  return folder_;
}

std::vector<std::string> Trial::run(const fs::path& parameter_file, const Launch& launch) const {
  const fs::path log = folder_ / "log";
  const std::vector<std::string> words = command_line(parameter_file, launch);
  const pid_t child = fork();
  if (child < 0) throw last_error("cannot start a run");
  if (child == 0) become(words, folder_, log);
  int status = 0;
  while (waitpid(child, &status, 0) < 0) {
    if (errno != EINTR) throw last_error("cannot wait for a run");
  }
  if (status == 0) return {};

  const std::string ending = WIFEXITED(status) ? fmt::format("status {}", WEXITSTATUS(status))
                                               : fmt::format("a signal ({})", strsignal(WTERMSIG(status)));
  std::vector<std::string> report{fmt::format("{}: the run ended with {}", parameter_file.string(), ending)};
  for (std::string& line : last_lines(log)) report.push_back(std::move(line));
  return report;
}

}  // namespace blackthorn::suites
