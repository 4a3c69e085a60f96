// A routine's link to its simulation. Local routines get it const, which makes it safe on several threads.
#pragma once

#include <blackthorn/errors.hpp>
#include <blackthorn/grid.hpp>
#include <cstdint>
#include <memory>
#include <string_view>
#include <typeinfo>

namespace blackthorn {

// The type of CCTK_INT grid scalars and arrays.
using Int = std::int64_t;

// A global routine gets a grid function as a handle, which it passes to services. READS gives this one.
struct Variable {
  int id = -1;
  int time_level = 0;
  // False for a variable of an optional group that nothing writes.
  explicit operator bool() const { return id >= 0; }
  friend bool operator==(const Variable&, const Variable&) = default;
};

// WRITES gives this one.
struct WritableVariable : Variable {};

// norm1 and norm2 are means: norm2 is the root mean square.
enum class Reduction : std::uint8_t { minimum, maximum, sum, average, norm1, norm2, norm_inf, count };

class Driver;
class Levels;

class Context {
 public:
  // On a refined grid, a local routine gets its level's grid, time and step, and a global one those of level 0.
  virtual int level() const = 0;
  // Complete from PARAMCHECK on. STARTUP and WRAGH know only its point counts, ghost width and periodicity.
  virtual const Grid& grid() const = 0;
  virtual int iteration() const = 0;
  // Inside a step, the time of the data that the routine reads.
  virtual double time() const = 0;
  virtual double time_step() const = 0;

  // Reports bad input at the line that sets `parameter` ("Thorn::name"; may be empty). The remaining checks still
  // run, and then the run ends with status 2. For STARTUP, WRAGH and PARAMCHECK.
  virtual void reject(std::string_view parameter, std::string_view cause) = 0;
  virtual void warn(std::string_view parameter, std::string_view cause) = 0;
  // One line of the log, under the thorn's name.
  virtual void info(std::string_view message) = 0;

  // Over each place once, from its finest level, without ghosts, and without the outer boundary if the variable has
  // none. A point weighs as much of a cell of level 0 as it stands for: half, on a symmetry plane. The result has the
  // same bits on every rank and for every decomposition. A NaN anywhere gives NaN.
  virtual double reduce(Variable variable, Reduction reduction) = 0;
  // ∫ f d³x over the interior and its mirrored or turned images, with the same weights. It is 0 if one reverses f.
  virtual double integrate(Variable grid_function) = 0;

  // Offers an object to the thorns that include the header declaring T. Do this at STARTUP.
  template <class T> void provide(std::shared_ptr<T> object) { store_object(typeid(T).name(), std::move(object)); }
  template <class T> T* find_service() { return static_cast<T*>(find_object(typeid(T).name())); }
  template <class T> const T* find_service() const { return static_cast<const T*>(find_object(typeid(T).name())); }
  template <class T> T& service() { return *static_cast<T*>(require_object(typeid(T).name())); }
  template <class T> const T& service() const { return *static_cast<const T*>(require_object(typeid(T).name())); }

  // The simulation's one T, made on first use; local routines see it through service<T>(). Use it in place of a
  // static variable. It is not checkpointed. T needs a name of its own: declare it in the thorn's namespace.
  template <class T> T& state() {
    if (!find_service<T>()) provide(std::make_shared<T>());
    return service<T>();
  }

  // For thorns that are services themselves: see driver.hpp.
  virtual Driver& driver() = 0;
  virtual const Driver& driver() const = 0;
  // The levels of refinement: see levels.hpp.
  virtual Levels& levels() = 0;
  virtual const Levels& levels() const = 0;

 protected:
  ~Context() = default;

 private:
  virtual void store_object(std::string_view type, std::shared_ptr<void> object) = 0;
  virtual void* find_object(std::string_view type) const = 0;
  virtual void* require_object(std::string_view type) const = 0;
};

// What every global routine receives, before its parameters and variables. All ranks call it together.
struct GlobalArguments {
  Context& context;
};

}  // namespace blackthorn
