#include "Extra/bindings.hpp"

void Extra::growth(const Growth& in) {
  in.patch.for_interior([&](auto p) {
    if (in.params.manner == "advance")
      in.advance(in.v, p, in.v(p));
    else
      in.add_rate(in.v, p, in.v(p));
  });
}
