// Messages, and what a thorn can ask about the run and its parameters.
#include <fmt/format.h>
#include <strings.h>

#include <cstdarg>

#include "runtime.hpp"

namespace {

using CactusBase::runtime;

std::string printed(const char* format, std::va_list arguments) {
  char* text = nullptr;
  if (vasprintf(&text, format, arguments) < 0) return format;
  return std::unique_ptr<char, void (*)(void*)>(text, std::free).get();
}

std::string with_place(int line, const char* file, const char* thorn, const char* message) {
  return fmt::format("{} ({}, {}:{})", message, thorn, std::filesystem::path(file).filename().string(), line);
}

int has_active(std::string blackthorn::DirectAccess::Thorn::*member, const char* name) {
  return std::ranges::any_of(runtime().active_thorns,
                             [&](const auto& thorn) { return CCTK_Equals((thorn.*member).c_str(), name); });
}

}  // namespace

// Declares `message`, from the arguments after `format`.
#define CACTUS_PRINT_ARGUMENTS                            \
  std::va_list arguments;                                 \
  va_start(arguments, format);                            \
  const std::string message = printed(format, arguments); \
  va_end(arguments)

// The log names the thorn whose routine is running.
int CCTK_Info(const char* /*thorn*/, const char* message) {
  const std::scoped_lock lock(runtime().mutex);
  runtime().context().info(message);
  return 0;
}

int CCTK_VInfo(const char* thorn, const char* format, ...) {
  CACTUS_PRINT_ARGUMENTS;
  return CCTK_Info(thorn, message.c_str());
}

int CCTK_Warn(int level, int line, const char* file, const char* thorn, const char* message) {
  if (level <= CCTK_WARN_ABORT) CCTK_Error(line, file, thorn, message);
  if (level > CCTK_WARN_ALERT) return 0;
  const std::scoped_lock lock(runtime().mutex);
  // The flesh shows only the first rank's.
  if (const int rank = CCTK_MyProc(nullptr); rank > 0)
    fmt::print(stderr, "warning (rank {}): {}\n", rank, with_place(line, file, thorn, message));
  else
    runtime().context().warn("", with_place(line, file, thorn, message));
  return 0;
}

int CCTK_VWarn(int level, int line, const char* file, const char* thorn, const char* format, ...) {
  CACTUS_PRINT_ARGUMENTS;
  return CCTK_Warn(level, line, file, thorn, message.c_str());
}

void CCTK_Error(int line, const char* file, const char* thorn, const char* message) {
  CactusBase::fail(with_place(line, file, thorn, message));
}

void CCTK_VError(int line, const char* file, const char* thorn, const char* format, ...) {
  CACTUS_PRINT_ARGUMENTS;
  CCTK_Error(line, file, thorn, message.c_str());
}

int CCTK_ParamWarn(const char* thorn, const char* message) {
  runtime().context().reject("", fmt::format("{}: {}", thorn, message));
  return 0;
}

int CCTK_VParamWarn(const char* thorn, const char* format, ...) {
  CACTUS_PRINT_ARGUMENTS;
  return CCTK_ParamWarn(thorn, message.c_str());
}

int CCTK_RegisterBanner(const char* banner) { return CCTK_Info(nullptr, banner); }

int CCTK_MyProc(const cGH* /*cctkGH*/) { return runtime().context().driver().decomposition().rank; }

int CCTK_nProcs(const cGH* /*cctkGH*/) { return runtime().context().driver().decomposition().ranks(); }

int CCTK_Barrier(const cGH* /*cctkGH*/) {
  runtime().require_all_ranks("CCTK_Barrier");
  std::array<blackthorn::Int, 1> nothing{};
  runtime().context().driver().sum_over_ranks(nothing);
  return 0;
}

int CCTK_IsThornActive(const char* thorn) { return has_active(&blackthorn::DirectAccess::Thorn::name, thorn); }

int CCTK_IsImplementationActive(const char* implementation) {
  return has_active(&blackthorn::DirectAccess::Thorn::implementation, implementation);
}

int CCTK_IsFunctionAliased(const char* function) { return runtime().function(function) != nullptr; }

// A check must write nothing.
int CCTK_CreateDirectory(int /*mode*/, const char* path) {
  std::error_code error;
  const bool is_new =
      runtime().context().driver().run_info().check_only || std::filesystem::create_directories(path, error);
  return error ? -2 : is_new ? 0 : 1;
}

// ADMBase::lapse_evolution_method alone chooses the slicing, so there is no list to join.
int Einstein_RegisterSlicing(const char* /*name*/) { return 0; }

int CCTK_Equals(const char* a, const char* b) { return a != nullptr && b != nullptr && strcasecmp(a, b) == 0; }

const void* CCTK_ParameterGet(const char* name, const char* thorn, int* type) {
  return runtime().parameters.get(thorn, name, type);
}

int CCTK_ParameterSet(const char* name, const char* thorn, const char* value) {
  const std::scoped_lock lock(runtime().mutex);
  const int status = runtime().parameters.set(thorn, name, value);
  if (status < 0)
    runtime().context().warn(
        "", fmt::format("{}::{} was not set to {}; that needs a steerable parameter of a Cactus thorn", thorn, name,
                        value));
  return status;
}
