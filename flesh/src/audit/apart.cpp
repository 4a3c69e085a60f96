#include "audit/apart.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>

namespace blackthorn {

namespace {

void silence_and_limit() {
  const int nowhere = open("/dev/null", O_WRONLY);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) dup2(nowhere, stream);
  constexpr rlim_t seconds = 5;
  const rlimit processor_time{seconds, seconds};
  setrlimit(RLIMIT_CPU, &processor_time);
  // A crash leaves no core file.
  for (const int signal : {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGXCPU}) std::signal(signal, _exit);
}

}  // namespace

std::vector<double> compute_apart(std::size_t count, const std::function<void(std::span<double>)>& work) {
  const std::size_t bytes = count * sizeof(double);
  void* shared = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) return std::vector<double>(count);
  const std::span numbers(static_cast<double*>(shared), count);
  const pid_t child = fork();
  if (child == 0) {
    silence_and_limit();
    try {
      work(numbers);
    } catch (...) {
      _exit(1);
    }
    _exit(0);
  }
  while (child > 0 && waitpid(child, nullptr, 0) < 0 && errno == EINTR) {
  }
  std::vector<double> results(numbers.begin(), numbers.end());
  munmap(shared, bytes);
  return results;
}

}  // namespace blackthorn
