#include "CartGrid3D/bindings.hpp"

void CartGrid3D::fill_coordinates(const FillCoordinates& in) {
  in.patch.for_all([&](auto p) {
    const auto x = p.coordinate(0), y = p.coordinate(1), z = p.coordinate(2);
    in.x.store(p, x);
    in.y.store(p, y);
    in.z.store(p, z);
    in.r.store(p, sqrt(x * x + y * y + z * z));
  });
}
