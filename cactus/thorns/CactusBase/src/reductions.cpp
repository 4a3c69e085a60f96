// Reductions of grid variables, and of numbers that each rank has. Every rank gets the result.
#include "reductions.hpp"

#include <blackthorn/exact_sum.hpp>
#include <cstdarg>

#include "numbers.hpp"

namespace CactusBase {

namespace {

using blackthorn::Reduction;

// In the order of Reduction, so that a handle is one.
constexpr std::array reduction_names{"minimum", "maximum", "sum", "average", "norm1", "norm2", "norm_inf", "count"};

bool is_reduction(int handle) { return handle >= 0 && handle < std::ssize(reduction_names); }

double reduce_list(const std::vector<double>& values, Reduction reduction) {
  using enum Reduction;
  const auto size = static_cast<double>(values.size());
  if (reduction == count) return size;
  blackthorn::ExactSum total;
  double lowest = HUGE_VAL, highest = -HUGE_VAL;
  for (const double value : values) {
    if (std::isnan(value)) return value;
    total.add(reduction == norm1 ? std::abs(value) : reduction == norm2 ? value * value : value);
    lowest = std::min(lowest, value);
    highest = std::max(highest, value);
  }
  if (reduction == minimum || reduction == maximum) return reduction == minimum ? lowest : highest;
  if (reduction == norm_inf) return std::max(-lowest, highest);
  return reduction == sum ? total.value() : reduction == norm2 ? std::sqrt(total.value() / size) : total.value() / size;
}

}  // namespace

int reduce_variables(int handle, int type, void* results, std::span<const int> variables) {
  const auto lacks_storage = [](int variable) { return CCTK_ActiveTimeLevelsVI(nullptr, variable) <= 0; };
  if (!is_reduction(handle) || std::ranges::any_of(variables, lacks_storage)) return -1;
  runtime().require_all_ranks("CCTK_Reduce");
  for (std::size_t n = 0; n < variables.size(); ++n) {
    const double result = runtime().context().reduce({variables[n]}, static_cast<Reduction>(handle));
    if (results != nullptr) set_number(results, type, n, result);
  }
  return 0;
}

}  // namespace CactusBase

int CCTK_ReductionHandle(const char* name) {
  for (int handle = 0; CactusBase::is_reduction(handle); ++handle)
    if (CCTK_Equals(name, CactusBase::reduction_names[handle]) != 0) return handle;
  return -1;
}

int CCTK_ReductionArrayHandle(const char* name) { return CCTK_ReductionHandle(name); }

int CCTK_Reduce(const cGH* /*cctkGH*/, int /*rank*/, int handle, int /*outputs*/, int type, void* results,
                int variables, ...) {
  std::vector<int> indices(std::max(variables, 0));
  std::va_list arguments;
  va_start(arguments, variables);
  for (int& index : indices) index = va_arg(arguments, int);
  va_end(arguments);
  return CactusBase::reduce_variables(handle, type, results, indices);
}

int CCTK_ReduceLocArrayToArray1D(const cGH* /*cctkGH*/, int /*rank*/, int handle, const void* own, void* results,
                                 int count, int type) {
  using namespace CactusBase;
  if (!is_reduction(handle)) return -1;
  runtime().require_all_ranks("a reduction over the ranks");
  std::vector<double> numbers;
  for (int n = 0; n < count; ++n) numbers.push_back(number_at(own, type, n));
  const std::vector<double> all = gather_from_ranks(numbers).values;
  for (int n = 0; n < count && results != nullptr; ++n) {
    std::vector<double> of_ranks;
    for (std::size_t place = n; place < all.size(); place += count) of_ranks.push_back(all[place]);
    set_number(results, type, n, reduce_list(of_ranks, static_cast<blackthorn::Reduction>(handle)));
  }
  return 0;
}

int CCTK_ReduceLocScalar(const cGH* cctkGH, int rank, int handle, const void* own, void* result, int type) {
  return CCTK_ReduceLocArrayToArray1D(cctkGH, rank, handle, own, result, 1, type);
}

int CCTK_ReduceLocalScalar(const cGH* cctkGH, int rank, int handle, const void* own, void* result, int type) {
  return CCTK_ReduceLocScalar(cctkGH, rank, handle, own, result, type);
}
