// Outer boundary conditions. Boundary applies one to every variable that MoL evolves; other thorns can use the
// functions here on their own variables.
#pragma once

#include <blackthorn/field.hpp>
#include <optional>
#include <string>
#include <vector>

namespace Boundary {

enum class Condition : std::uint8_t { static_, flat, radiative, robin };

// How evolved variables behave far away: f = asymptote + u(r − speed t) / r^falloff.
struct Behaviour {
  std::string variables;                // "Thorn::group Thorn::variable ..."
  std::vector<double> asymptotes{0.0};  // one for all, or one for each variable
  double speed = 1;
  std::optional<Condition> condition{};  // replaces Boundary::condition; the user's lists of variables still win
  std::string weight{};  // a fixed grid function w that the group READS everywhere: w f behaves so, in place of f
  double falloff = 1;
};

struct Behaviours {
  std::vector<Behaviour> list;
};

// Call this in MoL_Register. A variable that nobody describes tends to 0 at speed 1.
inline void describe(blackthorn::Context& context, Behaviour behaviour) {
  context.state<Behaviours>().list.push_back(std::move(behaviour));
}

// Calls body(point, nearest interior point) for each point of a patch's outer boundary.
inline void for_each_point(const blackthorn::Patch& patch, const auto& body) {
  blackthorn::Box rest = patch.all;
  for (int axis = 2; axis >= 0; --axis) {
    const int first = patch.interior.begin[axis], past_last = patch.interior.end[axis];
    for (const auto& face : {rest.with(axis, rest.begin[axis], first), rest.with(axis, past_last, rest.end[axis])})
      patch.for_each_point(face, [&](const blackthorn::ScalarPoint& p) {
        blackthorn::Index3 nearest{};
        for (int a = 0; a < 3; ++a)
          nearest[a] = std::clamp(p.index[a], patch.interior.begin[a], patch.interior.end[a] - 1);
        body(p, patch.point<double>(nearest));
      });
    rest = rest.with(axis, first, past_last);
  }
}

inline double radius(const blackthorn::ScalarPoint& p) {
  const double x = p.coordinate(0), y = p.coordinate(1), z = p.coordinate(2);
  return std::sqrt(x * x + y * y + z * z);
}

// For a routine with READS: f(interior) and WRITES: f(boundary).
inline void apply_flat(const blackthorn::Patch& patch, const blackthorn::MutableField& f) {
  const blackthorn::Box &all = patch.all, &interior = patch.interior;
  const auto nearest = [&](int index, int axis) {
    return std::clamp(index, interior.begin[axis], interior.end[axis] - 1);
  };
  for (int k = all.begin[2]; k < all.end[2]; ++k)
    for (int j = all.begin[1]; j < all.end[1]; ++j) {
      const blackthorn::Index3 row{0, j, k}, source{0, nearest(j, 1), nearest(k, 2)};
      const blackthorn::Field from(f.data() + (patch.layout.offset(source) - patch.layout.offset(row)));
      for (int i = interior.begin[0]; i < interior.end[0] && source != row; i += blackthorn::lanes) {
        const blackthorn::Point p = patch.point({i, j, k}, std::min(blackthorn::lanes, interior.end[0] - i));
        f.store(p, from(p));
      }
      const auto at = [&](int i) { return patch.point<double>({i, j, k}); };
      const double first = from(at(interior.begin[0])), last = from(at(interior.end[0] - 1));
      for (int i = all.begin[0]; i < interior.begin[0]; ++i) f.store(at(i), first);
      for (int i = interior.end[0]; i < all.end[0]; ++i) f.store(at(i), last);
    }
}

// ∂_i f + x_i (f − f₀) / r² = 0 says that (f − f₀) r is constant along the normal.
inline void apply_robin(const blackthorn::Patch& patch, const blackthorn::MutableField& f, double asymptote) {
  for_each_point(patch, [&](const auto& p, const auto& nearest) {
    f.store(p, asymptote + (f(nearest) - asymptote) * (radius(nearest) / radius(p)));
  });
}

}  // namespace Boundary
