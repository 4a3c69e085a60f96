#include "cli/process.hpp"

#include <mpi.h>

#include <csignal>
#include <cstdlib>

namespace blackthorn::cli {

namespace {

std::atomic<bool> is_signalled = false;

}  // namespace

MpiSession::MpiSession() {
  // Without mpirun, Open MPI would start a daemon that one rank does not need.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
}

MpiSession::~MpiSession() { MPI_Finalize(); }

const std::atomic<bool>& catch_stop_signals() {
  for (const int signal : {SIGTERM, SIGINT, SIGUSR1}) {
    struct sigaction action {};
    action.sa_handler = [](int) { is_signalled = true; };
    action.sa_flags = SA_RESTART | (signal == SIGINT ? static_cast<int>(SA_RESETHAND) : 0);
    sigaction(signal, &action, nullptr);
  }
  // A write past the file-size limit must fail with an error, like one to a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  return is_signalled;
}

}  // namespace blackthorn::cli
