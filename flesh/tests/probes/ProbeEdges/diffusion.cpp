#include <blackthorn/driver.hpp>
#include <blackthorn/seams.hpp>

#include "sources.hpp"

namespace ProbeEdges {

struct Conserved {
  std::vector<Variable> handles;
};

void find_conserved(const FindConserved& in) {
  in.context.state<Conserved>().handles =
      in.context.driver().find_variables("ProbeEdges::density ProbeEdges::momentum", "");
}

void start_conserved(const StartConserved& in) {
  in.patch.for_each_point([&](auto p) {
    std::array<double, 4> values{};
    for (int number = 0; number < in.params.sources; ++number) {
      const Source source = source_number(in.params, number);
      const double profile = source.profile(p, {}, -1);
      values[3] += profile;
      for (int axis = 0; axis < 3; ++axis) values[axis] += profile * source.u[axis];
    }
    in.density.store(p, values[3]);
    for (int axis = 0; axis < 3; ++axis) in.momentum[axis].store(p, values[axis]);
  });
}

void diffuse(const Diffuse& in) {
  const blackthorn::Grid& grid = *in.patch.grid;
  const Box interior = grid.interior(), all = grid.all();
  const std::array fields{in.density, in.momentum[0], in.momentum[1], in.momentum[2]};
  for (std::size_t n = 0; n < fields.size(); ++n) {
    const auto flux = [&](const blackthorn::ScalarPoint& face, int axis) {
      const int index = face.index[axis];
      const bool is_wall = (index == interior.begin[axis] && index > all.begin[axis]) ||
                           (index == interior.end[axis] && index < all.end[axis]);
      return is_wall ? 0 : 0.1 * (fields[n](face.shifted(axis, -1)) - fields[n](face));
    };
    in.patch.for_each_point([&](auto p) {
      double rate = 0;
      for (int axis = 0; axis < 3 && interior.contains(p.index); ++axis)
        rate += (flux(p, axis) - flux(p.shifted(axis, 1), axis)) / grid.axes[axis].spacing;
      in.advance(fields[n], p, rate);
    });
    const Variable handle = in.context.service<Conserved>().handles[n];
    for (const auto& seam : in.context.service<blackthorn::Seams>().of_level(in.context.level()))
      in.patch.for_each_point(seam.faces_of(in.patch.interior),
                              [&](auto face) { seam.store(handle, face, flux(face, seam.axis)); });
  }
}

void add_up(const AddUp& in) {
  in.totals[0] = in.context.integrate(in.density);
  for (int axis = 0; axis < 3; ++axis) in.totals[1 + axis] = in.context.integrate(in.momentum[axis]);
}

}  // namespace ProbeEdges
