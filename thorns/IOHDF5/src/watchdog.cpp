#include "watchdog.hpp"

#include <unistd.h>

#include <array>
#include <cstdio>
#include <cstdlib>

namespace IOHDF5 {
namespace {

// The other ranks may need a while for their own parts of the failed write.
constexpr std::chrono::seconds patience(20);

// MPI passes nothing of ours to an error handler.
thread_local Watchdog* watching = nullptr;

}  // namespace

Watchdog::Watchdog(std::filesystem::path file, bool is_new) : file_(std::move(file)), is_new_(is_new) {
  watching = this;
  MPI_File_get_errhandler(MPI_FILE_NULL, &earlier_handler_);
  MPI_Errhandler handler = MPI_ERRHANDLER_NULL;
  MPI_File_create_errhandler(on_error, &handler);
  MPI_File_set_errhandler(MPI_FILE_NULL, handler);
  MPI_Errhandler_free(&handler);
}

Watchdog::~Watchdog() {
  MPI_File_set_errhandler(MPI_FILE_NULL, earlier_handler_);
  MPI_Errhandler_free(&earlier_handler_);
  watching = nullptr;
  if (!waiter_.joinable()) return;
  {
    const std::lock_guard lock(mutex_);
    is_finished_ = true;
  }
  finished_.notify_one();
  waiter_.join();
}

// NOLINTNEXTLINE(cert-dcl50-cpp,readability-non-const-parameter): MPI fixes the signature
void Watchdog::on_error(MPI_File*, int* code, ...) {
  int kind = 0, length = 0;
  MPI_Error_class(*code, &kind);
  // HDF5 first tries to open a file that it is about to create, and the ranks agree on a failure to open.
  if (watching == nullptr || watching->waiter_.joinable() || kind == MPI_ERR_NO_SUCH_FILE) return;
  std::array<char, MPI_MAX_ERROR_STRING> cause{};
  MPI_Error_string(*code, cause.data(), &length);
  watching->waiter_ = std::thread(&Watchdog::wait_for_ranks, watching, std::string(cause.data()));
}

// This thread may not call MPI. The launcher ends the other ranks when one exits with an error.
void Watchdog::wait_for_ranks(const std::string& cause) {
  std::unique_lock lock(mutex_);
  if (finished_.wait_for(lock, patience, [&] { return is_finished_; })) return;
  if (is_new_) ::unlink(file_.c_str());
  std::fprintf(stderr, "error: cannot write %s: %s; the other ranks do not answer\n", file_.c_str(), cause.c_str());
  std::_Exit(1);
}

}  // namespace IOHDF5
