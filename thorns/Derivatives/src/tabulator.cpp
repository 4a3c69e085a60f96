#include <vector>

#include "Derivatives/bindings.hpp"
#include "passes.hpp"

namespace Derivatives {

namespace tabulation {

namespace {

struct BlockStack {
  std::vector<std::vector<Batch>> blocks;
  std::size_t used = 0;
};
thread_local BlockStack stack;

template <int Order> class TabulatorOfOrder final : public Tabulator {
 public:
  explicit TabulatorOfOrder(const Parameters& params)
      : scheme_{Order, params.upwind, params.dissipation, params.weaken_dissipation} {
    const std::span<const double> odd = scheme_.upwind ? std::span<const double>(Wide::odd) : W::first;
    nearest_odd_weight_ = odd[0];
    for (std::size_t n = 0; n < odd.size(); ++n) odd_weights_[n] = odd[n] / odd[0];
  }

  int batch_width() const override { return lanes; }
  const Scheme& scheme() const override { return scheme_; }

  Scales scales(const blackthorn::Grid& grid) const override {
    Scales scales{};
    for (int i = 0; i < 3; ++i) {
      const double spacing = grid.axes[i].spacing;
      scales.first[i] = W::first[0] / spacing;
      for (int j = i; j < 3; ++j)
        scales.second[Sym<double>::position(i, j)] =
            (i == j ? W::second[0] : W::first[0] * W::first[0]) / (spacing * grid.axes[j].spacing);
      scales.advection[i] = nearest_odd_weight_ / spacing;
    }
    return scales;
  }

  void tabulate(const blackthorn::Patch& patch, std::span<const Request> requests,
                std::ptrdiff_t lines_later) const override {
    const blackthorn::Box& box = patch.interior;
    const std::ptrdiff_t row = patch.layout.stride[1];
    const std::ptrdiff_t batches_in_plane = std::ptrdiff_t{(box.extent(0) + lanes - 1) / lanes} * box.extent(1);
    const std::ptrdiff_t margin = (P::reach + 1) * row + P::rim;
    double* const room = reinterpret_cast<double*>(push_block((box.extent(1) * row + 2 * margin) / lanes + 2));
    blackthorn::Lookahead nothing;
    blackthorn::Lookahead& lookahead = patch.lookahead != nullptr ? *patch.lookahead : nothing;
    constexpr int most_fetches = 6;
    const std::ptrdiff_t rows_to_do = std::ssize(requests) * box.extent(1) * box.extent(2);
    const std::ptrdiff_t lines = lookahead.lines() - lines_later;

    const auto damping = [&](int axis) {
      return scheme_.dissipation / (1 << (Order + 2)) / patch.grid->axes[axis].spacing;
    };
    const typename P::Setting setting{.scales = scales(*patch.grid),
                                      .odd_weights = odd_weights_,
                                      .lean = scheme_.upwind ? Wide::lean / Wide::odd[0] : 0,
                                      .damping = {damping(0), damping(1), damping(2)},
                                      .length = box.extent(0),
                                      .rows = box.extent(1),
                                      .row_stride = row,
                                      .plane_stride = patch.layout.stride[2],
                                      .slopes = room + margin,
                                      .lookahead = &lookahead,
                                      .fetches_per_row = static_cast<int>(std::clamp<std::ptrdiff_t>(
                                          lines / (rows_to_do * lines_per_fetch) + 1, 0, most_fetches))};
    for (const Request& request : requests)
      for (int k = 0; k < box.extent(2); ++k)
        pass_for(request)(request, setting, patch.layout.offset({box.begin[0], box.begin[1], box.begin[2] + k}),
                          k * batches_in_plane);
    pop_blocks(1);
  }

  Batch* push_block(std::size_t batches) const override {
    if (stack.used == stack.blocks.size()) stack.blocks.emplace_back();
    std::vector<Batch>& block = stack.blocks[stack.used];
    if (block.size() < batches) block.assign(batches, Batch(0.0));
    ++stack.used;
    return block.data();
  }
  void pop_blocks(int count) const override { stack.used -= count; }

 private:
  using P = Passes<Order>;
  using W = Weights<Order>;
  using Wide = WideWeights<Order>;

  template <Second Kind> auto pass_for(const Request& request) const {
    if (request.flow.velocity == nullptr) return P::template run<Kind, Reach::no_transport>;
    if (!scheme_.upwind && scheme_.dissipation == 0) return P::template run<Kind, Reach::centred>;
    return request.flow.weight == nullptr ? P::template run<Kind, Reach::wide> : P::template run<Kind, Reach::weighted>;
  }
  auto pass_for(const Request& request) const {
    if (request.second == nullptr) return pass_for<Second::none>(request);
    return request.g_up == nullptr ? pass_for<Second::hessian>(request) : pass_for<Second::laplacian>(request);
  }

  Scheme scheme_;
  double nearest_odd_weight_;
  typename P::OddWeights odd_weights_{};
};

}  // namespace

}  // namespace tabulation

void provide_tabulator(const ProvideTabulator& in) {
  with_order<8>(in.params.order, [&]<int Order>() {
    in.context.provide<tabulation::Tabulator>(std::make_shared<tabulation::TabulatorOfOrder<Order>>(in.params));
  });
}

}  // namespace Derivatives
