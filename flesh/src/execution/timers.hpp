// Where a run's wall time goes.
#pragma once

#include <chrono>
#include <map>
#include <string>

namespace blackthorn {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

 private:
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

class Timers {
 public:
  struct Timer {
    double seconds = 0;
    long calls = 0;
  };

  // The reference stays valid.
  Timer& operator[](const std::string& name) { return timers_[name]; }

  void add(Timer& timer, double seconds) {
    timer.seconds += seconds;
    timer.calls += 1;
    total_ += seconds;
  }
  // Time that other timers take meanwhile, such as a triggered routine's, is left to them.
  void measure(Timer& timer, const auto& work) {
    const Stopwatch stopwatch;
    const double before = total_;
    work();
    add(timer, stopwatch.seconds() - (total_ - before));
  }

  // The slowest first.
  std::string table(double run_seconds) const;

 private:
  std::map<std::string, Timer> timers_;
  double total_ = 0;
};

}  // namespace blackthorn
