#include <blackthorn/driver.hpp>

#include "Boundary/bindings.hpp"
#include "radiative.hpp"
#include "selection.hpp"

namespace Boundary {

namespace {

using blackthorn::Box;
using blackthorn::Index3;

struct Target {
  blackthorn::EvolvedField field;
  blackthorn::Field weight;
  const Choice* choice;
};

// Calls body(box, inward) for each face, edge and corner of the outer boundary in a patch.
void for_each_piece(const blackthorn::Patch& patch, const auto& body) {
  const auto part = [&](const Box& box, int axis, int inward) {
    if (inward > 0) return box.with(axis, patch.all.begin[axis], patch.interior.begin[axis]);
    return inward < 0 ? box.with(axis, patch.interior.end[axis], patch.all.end[axis]) : box;
  };
  for (int z = -1; z <= 1; ++z)
    if (const Box slab = part(patch.interior, 2, z); !slab.empty())
      for (int y = -1; y <= 1; ++y)
        if (const Box band = part(slab, 1, y); !band.empty())
          for (int x = -1; x <= 1; ++x)
            if (const Box piece = part(band, 0, x); !piece.empty() && Index3{x, y, z} != Index3{})
              body(piece, Index3{x, y, z});
}

// Rows of one point are done without batches. Which loop a point gets depends only on the grid.
void for_piece(const blackthorn::Patch& patch, const Box& piece, const Index3& inward, const auto& body) {
  if (inward[0] == 0 || patch.grid->ghost_width > 1)
    patch.for_box(piece, body);
  else
    patch.for_each_point(piece, body);
}

template <int Normals>
void radiate(const AdvanceBoundary& in, const std::vector<Target>& targets, const Box& piece, const Index3& inward) {
  for_piece(in.patch, piece, inward, [&]<class T>(const blackthorn::PointOf<T>& p) {
    const Outflow<T, Normals> outflow(p, inward);
    for (const auto& [f, weight, choice] : targets) {
      const auto weighted = [&f = f, &weight = weight](const auto& q) { return weight(q) * f(q); };
      in.advance(f, p,
                 -choice->speed * (weight ? outflow(weighted, choice->asymptote, choice->falloff) / weight(p)
                                          : outflow(f, choice->asymptote, choice->falloff)));
    }
  });
}

// The flat and Robin conditions follow the interior, which this patch has already advanced.
void extrapolate(const blackthorn::Patch& patch, const Target& target) {
  const blackthorn::MutableField f = target.field.output();
  const double asymptote = target.choice->asymptote;
  const bool is_flat = target.choice->condition == Condition::flat;
  const double power = is_flat ? 0 : target.choice->falloff;
  if (!target.weight && (is_flat || power == 1)) {
    is_flat ? apply_flat(patch, f) : apply_robin(patch, f, asymptote);
    return;
  }
  for_each_point(patch, [&](const auto& p, const auto& nearest) {
    const auto weight = [&](const auto& q) { return target.weight ? target.weight(q) : 1.0; };
    const double falloff = std::pow(radius(nearest) / radius(p), power);
    f.store(p, (asymptote + (weight(nearest) * f(nearest) - asymptote) * falloff) / weight(p));
  });
}

}  // namespace

void advance_boundary(const AdvanceBoundary& in) {
  if (in.patch.all == in.patch.interior) return;
  const blackthorn::Driver& driver = in.context.driver();
  const auto& choices = in.context.service<Selection>().choices;
  std::vector<Target> radiative, fixed;
  radiative.reserve(choices.size());
  for (const Choice& choice : choices) {
    const Target target{driver.evolved_field(choice.variable),
                        blackthorn::Field(choice.weight ? driver.stage_input(choice.weight) : nullptr), &choice};
    if (choice.condition == Condition::radiative)
      radiative.push_back(target);
    else if (choice.condition == Condition::static_)
      fixed.push_back(target);
    else
      extrapolate(in.patch, target);
  }

  for_each_piece(in.patch, [&](const Box& piece, const Index3& inward) {
    for (const Target& target : fixed)
      for_piece(in.patch, piece, inward, [&](const auto& p) { in.advance(target.field, p, 0.0); });
    if (radiative.empty()) return;
    const auto normals = 3 - std::ranges::count(inward, 0);
    (normals == 1 ? radiate<1> : normals == 2 ? radiate<2> : radiate<3>)(in, radiative, piece, inward);
  });
}

}  // namespace Boundary
