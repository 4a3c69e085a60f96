#include "cli/process.hpp"

#include <fmt/format.h>
#include <mpi.h>

#include <blackthorn/errors.hpp>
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

long number_in(const char* variable) {
  const char* text = std::getenv(variable);
  return text == nullptr ? 0 : std::strtol(text, nullptr, 10);
}

// The variable in which the launcher counts its tasks, or null. An mpirun inside a Slurm job comes first.
// A batch script has SLURM_NTASKS too, but no step, and may well run a single process.
const char* variable_with_task_count() {
  for (const char* variable : {"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"}) {
    if (number_in(variable) > 0) return variable;
  }
  constexpr long first_special_step = 0xfffffff0;
  const bool is_in_step = std::getenv("SLURM_STEP_ID") != nullptr && number_in("SLURM_STEP_ID") < first_special_step;
  return is_in_step || number_in("SLURM_PROCID") > 0 ? "SLURM_NTASKS" : nullptr;
}

}  // namespace

MpiSession::MpiSession() {
  const char* variable = variable_with_task_count();
  const long tasks = variable == nullptr ? 0 : number_in(variable);
  // Without mpirun, Open MPI would start a daemon that one rank does not need.
  setenv("OMPI_MCA_ess_singleton_isolated", "1", 0);
  use_own_session_folder();
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);

  // If MPI cannot talk to the launcher, each task starts a world of its own.
  int ranks = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &ranks);
  if (ranks > 1 || tasks <= 1) return;
  MPI_Finalize();
  throw InputError(fmt::format(
      "the launcher started {0} tasks ({1}={0}), but MPI sees 1 rank, so each task would run alone. Give srun an MPI "
      "plugin (srun --mpi=list), or use the mpirun of the MPI that this program was built with. If separate runs are "
      "meant, set {1}=1 for each",
      tasks, variable));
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
