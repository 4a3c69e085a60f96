#include "cli/process.hpp"

#include <mpi.h>

#include <csignal>
#include <cstdlib>
#include <filesystem>

namespace blackthorn::cli {

namespace {

std::atomic<bool> is_signalled = false;

// Open MPI gives every process that has no launcher the same session folder, which one run would then remove while
// another is starting. It removes this one too, at the end.
void use_own_session_folder() {
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK", "OMPI_MCA_orte_top_session_dir"}) {
    if (std::getenv(variable) != nullptr) return;
  }
#if defined(OMPI_MAJOR_VERSION) && OMPI_MAJOR_VERSION < 5
  std::error_code error;
  std::string folder = (std::filesystem::temp_directory_path(error) / "blackthorn-mpi.XXXXXX").string();
  if (!error && mkdtemp(folder.data()) != nullptr) setenv("OMPI_MCA_orte_top_session_dir", folder.c_str(), 0);
#endif
}

}  // namespace

MpiSession::MpiSession() {
  // Without mpirun, Open MPI would start a daemon that one rank does not need.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  use_own_session_folder();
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
