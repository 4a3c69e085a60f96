// Finds out what a local routine really does, by calling it on scratch memory at two corners of a component.
//
// It depends on some points if changing their values changes its results. That can miss a fault, but invents none.
#pragma once

#include <blackthorn/levels.hpp>

#include "execution/values.hpp"

namespace blackthorn {

// What a routine did with one grid function.
enum class Deed : std::uint8_t {
  reads_beyond_patch,
  reads_beyond_interior,
  reads_beyond_ghosts,
  advances,          // at some point
  leaves_unadvanced  // at some point
};
inline constexpr std::size_t kinds_of_deed = 5;

class Conduct {
 public:
  explicit Conduct(const Entry& routine) : flags_(kinds_of_deed * routine.arguments.size()) {}

  void note(std::size_t argument, Deed deed) { flags_[place(argument, deed)] = 1; }
  bool has(std::size_t argument, Deed deed) const { return flags_[place(argument, deed)] != 0; }
  // 0 or 1, for sending to other processes.
  std::span<double> flags() { return flags_; }

 private:
  static std::size_t place(std::size_t argument, Deed deed) {
    return argument * kinds_of_deed + static_cast<std::size_t>(deed);
  }

  std::vector<double> flags_;
};

// A grid function's value at a point, around which the trial's data varies a little.
using TypicalValue = std::function<double(Variable, const Index3&)>;

Conduct try_routine(const Domain& domain, Values& values, const Entry& routine, Context& context,
                    const Component& component, const TypicalValue& typical_value);

}  // namespace blackthorn
