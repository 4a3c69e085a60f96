// The contract between generated bindings and the loader. Thorn authors never use it directly.
#pragma once

#include <blackthorn/context.hpp>
#include <span>
#include <string>
#include <variant>
#include <vector>

// Raise this whenever a public header changes a layout, a virtual table or a meaning.
#define BLACKTHORN_ABI_VERSION 3

namespace blackthorn {
struct Patch;
}

namespace blackthorn::module {

using Value = std::variant<int, double, bool, std::string>;

// A thorn's parameters, by the name that its param.ccl gives them. A parameter that is no array has one value.
class ParameterSource {
 public:
  virtual const std::vector<Value>& values(std::string_view name) const = 0;

 protected:
  ~ParameterSource() = default;
};

// One variable of a call. It is all empty if this schedule entry does not declare it, or it is optional and absent.
struct Slot {
  void* data = nullptr;  // the values; a stage's input; a counter's pending sum
  const double* base = nullptr;
  double* output = nullptr;
  std::size_t size = 0;  // of a scalar or array
  Variable handle;
};

// An aliased function: `address` takes the provider's parameters first. Both are null without a provider.
struct FunctionSlot {
  void (*address)() = nullptr;
  const void* parameters = nullptr;
};

struct Call {
  Context* context;
  const Patch* patch;  // null in a global routine
  const void* parameters;
  const Slot* variables;          // in the order of Routine::variables
  const FunctionSlot* functions;  // in the order of Descriptor::used_functions
  double step;
};

enum class RoutineKind : std::uint8_t { global, local, staged };

struct VariableName {
  const char* name;  // "implementation::variable"
  int time_level;
};

struct Routine {
  const char* name;
  RoutineKind kind;
  std::span<const VariableName> variables;  // the union over the routine's schedule entries
  void (*invoke)(const Call&);
};

struct ProvidedFunction {
  const char* name;
  void (*address)();
};

// A module exports one, as `blackthorn_thorn`.
struct Descriptor {
  const char* name;
  std::string_view interface_ccl, param_ccl, schedule_ccl, configuration_ccl;
  std::shared_ptr<const void> (*read_parameters)(const ParameterSource&);
  std::span<const Routine> routines;
  std::span<const char* const> used_functions;
  std::span<const ProvidedFunction> provided_functions;
};

}  // namespace blackthorn::module
