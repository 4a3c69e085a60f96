// Ends the job if a failed write leaves the ranks waiting for each other.
//
// When MPI reports an error on one rank, HDF5 skips its remaining collective calls there. Under ROMIO the other ranks
// then wait in them for ever.
#pragma once

#include <mpi.h>

#include <condition_variable>
#include <filesystem>
#include <mutex>
#include <thread>

namespace IOHDF5 {

// It watches the files that MPI opens while it exists. It does nothing unless one of them fails, and it then still
// exists some seconds later.
class Watchdog {
 public:
  // A new file is removed before the job ends.
  Watchdog(std::filesystem::path file, bool is_new);
  Watchdog(const Watchdog&) = delete;
  Watchdog& operator=(const Watchdog&) = delete;
  ~Watchdog();

 private:
  static void on_error(MPI_File* file, int* code, ...);
  void wait_for_ranks(const std::string& cause);

  std::filesystem::path file_;
  bool is_new_;
  MPI_Errhandler earlier_handler_ = MPI_ERRHANDLER_NULL;
  std::mutex mutex_;
  std::condition_variable finished_;
  bool is_finished_ = false;
  std::thread waiter_;
};

}  // namespace IOHDF5
