// What belongs to the process and not to a simulation: MPI's lifetime, and signals.
#pragma once

#include <atomic>

namespace blackthorn::cli {

// Under mpirun, or as one rank without it. Throws an InputError if MPI has not joined a launcher's tasks.
class MpiSession {
 public:
  MpiSession();
  MpiSession(const MpiSession&) = delete;
  MpiSession& operator=(const MpiSession&) = delete;
  ~MpiSession();
};

// From now on SIGTERM, SIGINT and SIGUSR1 set this flag. A second SIGINT ends the process.
const std::atomic<bool>& catch_stop_signals();

}  // namespace blackthorn::cli
