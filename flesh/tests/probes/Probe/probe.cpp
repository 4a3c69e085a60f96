#include <numbers>
#include <numeric>

#include "Probe/bindings.hpp"

namespace Probe {

namespace {

using blackthorn::ScalarPoint;

// Component n of v_i v_j times an even function, where v_i = sin(2π x_i): periodic, with a tensor's parities.
double strain_at(const ScalarPoint& p, int n) {
  constexpr std::array first{0, 0, 0, 1, 1, 2}, second{0, 1, 2, 1, 2, 2};
  const auto phase = [&](int axis) { return 2 * std::numbers::pi * p.coordinate(axis); };
  return std::sin(phase(first[n])) * std::sin(phase(second[n])) *
         (4 + std::cos(phase(0)) + 2 * std::cos(phase(1)) * std::cos(phase(2)));
}

}  // namespace

void fill_strain(const FillStrain& in) {
  in.patch.for_each_point([&](const ScalarPoint& p) {
    for (int n = 0; n < 6; ++n) in.strain[n].store(p, strain_at(p, n));
  });
}

void compare_neighbours(const CompareNeighbours& in) {
  const int reach = in.context.grid().ghost_width;
  in.patch.for_each_point(in.patch.interior, [&](const ScalarPoint& p) {
    double total = 0;
    const auto [i, j, k] = p.index;
    in.patch.for_each_point({{i - reach, j - reach, k - reach}, {i + reach + 1, j + reach + 1, k + reach + 1}},
                            [&](const ScalarPoint& q) {
                              for (int n = 0; n < 6; ++n) total += std::abs(in.strain[n](q) - strain_at(q, n));
                            });
    in.mismatch.store(p, total);
  });
}

void reduce_mismatch(const ReduceMismatch& in) {
  in.result = in.context.reduce(in.mismatch, blackthorn::Reduction::maximum);
}

void start_flow(const StartFlow& in) {
  std::iota(in.series.begin(), in.series.end(), 1.0);
  in.result = 0;
}

void prepare_loop(const PrepareLoop& in) {
  in.remaining = in.params.length;
  in.is_odd = static_cast<int>(in.relay) % 2;
}

void add_term(const AddTerm& in) { in.result += in.series[--in.remaining]; }

void scale_result(const ScaleResult& in) { in.result = in.functions.Scale(in.result); }

void start_fibonacci(const StartFibonacci& in) {
  in.patch.for_all([&](auto p) {
    in.fibonacci.store(p, 1.0);
    in.fibonacci_p.store(p, 1.0);
  });
}

void add_levels(const AddLevels& in) {
  in.patch.for_all([&](auto p) { in.fibonacci.store(p, in.fibonacci_p(p) + in.fibonacci_p_p(p)); });
}

void double_strain(const DoubleStrain& in) {
  in.patch.for_interior([&](auto p) { in.doubled.store(p, 2.0 * in.sxx(p)); });
  in.visits.add(in.patch.interior.size());
}

void decide_to_read(const DecideToRead& in) {
  in.remaining = in.params.read_every > 0 && in.context.iteration() % in.params.read_every == 0 ? 1 : 0;
}

void read_doubled(const ReadDoubled& in) { in.result = in.context.reduce(in.doubled, blackthorn::Reduction::count); }

void misbehave(const Misbehave& in) {
  const auto& scenario = in.params.scenario;
  in.patch.for_each_point(scenario == "overwritten" ? in.patch.all : in.patch.interior, [&](const ScalarPoint& p) {
    const bool is_marked = p.index == blackthorn::Index3{2, 3, 7}, is_late = in.context.iteration() >= 3;
    if (is_marked && scenario == "unwritten") return;
    if (is_marked && is_late && scenario == "local error") throw std::runtime_error("the marked point failed");
    const double value = in.sxx(scenario == "overread" ? p.shifted(0, -1) : p);
    in.faulty.store(p, is_marked && is_late && scenario == "infinite" ? INFINITY : value);
  });
}

void read_faulty(const ReadFaulty& /*in*/) {}

void idle(const Idle& /*in*/) {}

}  // namespace Probe
