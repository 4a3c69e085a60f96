// Work that one rank does for all. It also runs without MPI, as `blackthorn check` does. Link MPI::MPI_CXX.
#pragma once

#include <mpi.h>

#include <blackthorn/driver.hpp>

namespace IOUtil {

class Ranks {
 public:
  explicit Ranks(blackthorn::Context& context) : driver_(&context.driver()) {
    if (driver_->run_info().check_only) return;
    communicator_ = MPI_Comm_f2c(driver_->communicator());
    MPI_Comm_rank(communicator_, &rank_);
    MPI_Comm_size(communicator_, &count_);
  }

  int rank() const { return rank_; }
  int count() const { return count_; }
  MPI_Comm communicator() const { return communicator_; }

  // An error on any rank is thrown on all.
  void on_each(const std::function<void()>& work) const { count_ > 1 ? driver_->fail_together(work) : work(); }
  void on_root(const std::function<void()>& work) const {
    on_each([&] {
      if (rank_ == 0) work();
    });
  }
  // Gives every rank the text that `work` returns on rank 0.
  std::string from_root(const std::function<std::string()>& work) const {
    std::string text;
    on_root([&] { text = work(); });
    if (count_ == 1) return text;
    int size = static_cast<int>(text.size());
    MPI_Bcast(&size, 1, MPI_INT, 0, communicator_);
    text.resize(size);
    MPI_Bcast(text.data(), size, MPI_CHAR, 0, communicator_);
    return text;
  }
  // The same for a yes or no.
  bool decide(const std::function<bool()>& work) const {
    return !from_root([&] { return work() ? "yes" : ""; }).empty();
  }
  // Modulo 2⁶⁴.
  std::uint64_t sum(std::uint64_t term) const {
    if (count_ > 1) MPI_Allreduce(MPI_IN_PLACE, &term, 1, MPI_UINT64_T, MPI_SUM, communicator_);
    return term;
  }

 private:
  blackthorn::Driver* driver_;
  MPI_Comm communicator_ = MPI_COMM_NULL;
  int rank_ = 0, count_ = 1;
};

}  // namespace IOUtil
