#include <fmt/format.h>

#include "Derivatives.hpp"
#include "Derivatives/bindings.hpp"

void Derivatives::provide_scheme(const ProvideScheme& in) {
  const Scheme scheme{in.params.order, in.params.upwind, in.params.dissipation, in.params.weaken_dissipation};
  in.context.provide(std::make_shared<Scheme>(scheme));

  const bool is_wide = scheme.upwind || scheme.dissipation > 0;
  const int reach = scheme.order / 2 + (is_wide ? 1 : 0);
  if (in.context.grid().ghost_width < reach)
    in.context.reject("driver::ghost_size",
                      fmt::format("differences of order {}{} need driver::ghost_size = {} or more", scheme.order,
                                  is_wide ? " with upwinding or dissipation" : "", reach));
}
