#include "refinement/forest.hpp"

#include <fmt/format.h>
#include <p8est_bits.h>
#include <p8est_extended.h>

#include <blackthorn/errors.hpp>
#include <memory>

namespace blackthorn {

namespace {

constexpr double most_trees = 1 << 22;

// A box of blocks, as the blocks that it touches so many levels further up.
Box coarsened(Box box, int levels) {
  for (int axis = 0; axis < 3; ++axis)
    box = box.with(axis, box.begin[axis] >> levels, ((box.end[axis] - 1) >> levels) + 1);
  return box;
}

// The block that a quadrant is, among all those of its depth.
Box block_of(const p8est_t& forest, p4est_topidx_t tree, const p8est_quadrant_t& quadrant) {
  const p8est_connectivity_t& brick = *forest.connectivity;
  const double* corner =
      brick.vertices + std::ptrdiff_t{3} * brick.tree_to_vertex[std::ptrdiff_t{P8EST_CHILDREN} * tree];
  const Index3 inside{quadrant.x, quadrant.y, quadrant.z};
  Box block;
  for (int axis = 0; axis < 3; ++axis) {
    const int index =
        (static_cast<int>(corner[axis]) << quadrant.level) + (inside[axis] >> (P8EST_MAXLEVEL - quadrant.level));
    block = block.with(axis, index, index + 1);
  }
  return block;
}

// The forest's user pointer has the blocks to refine, by depth.
int is_wanted(p8est_t* forest, p4est_topidx_t tree, p8est_quadrant_t* quadrant) {
  const auto& by_depth = *static_cast<const std::vector<Boxes>*>(forest->user_pointer);
  const Index3 index = block_of(*forest, tree, *quadrant).begin;
  return quadrant->level < std::ssize(by_depth) &&
         std::ranges::any_of(by_depth[quadrant->level], [&](const Box& box) { return box.contains(index); });
}

// The depth of level 0 in the trees: as deep as can be, so that a large grid has few trees.
int base_depth(const Geometry& geometry, const Blocks& blocks, int refinements) {
  const auto fits = [&](int depth) {
    bool is_useful = false;
    for (int axis = 0; axis < 3; ++axis) {
      if (geometry.grid(0).is_periodic(axis) && blocks.count(0, axis) % (1 << depth) != 0) return false;
      is_useful = is_useful || blocks.count(0, axis) >= 1 << depth;
    }
    return is_useful && depth + refinements <= P8EST_QMAXLEVEL;
  };
  int depth = 0;
  while (fits(depth + 1)) ++depth;
  return depth;
}

std::vector<Boxes> refined_blocks(p8est_t& forest, int depths) {
  std::vector<Boxes> by_depth(depths);
  for (p4est_topidx_t tree = forest.first_local_tree; tree <= forest.last_local_tree; ++tree) {
    sc_array_t& leaves = p8est_tree_array_index(forest.trees, tree)->quadrants;
    for (std::size_t n = 0; n < leaves.elem_count; ++n)
      // Each refined quadrant has exactly one leaf in its first corner.
      for (p8est_quadrant_t quadrant = *p8est_quadrant_array_index(&leaves, n);
           quadrant.level > 0 && p8est_quadrant_child_id(&quadrant) == 0;) {
        --quadrant.level;
        by_depth.at(quadrant.level).push_back(block_of(forest, tree, quadrant));
      }
  }
  return by_depth;
}

}  // namespace

std::vector<Boxes> nest(const Geometry& geometry, const std::vector<Boxes>& wanted) {
  int refinements = static_cast<int>(wanted.size());
  while (refinements > 0 && wanted[refinements - 1].empty()) --refinements;
  if (refinements == 0) return {};

  const Blocks blocks(geometry);
  const int base = base_depth(geometry, blocks, refinements), depths = base + refinements;
  std::vector<Boxes> by_depth(depths);
  for (int level = 0; level < refinements; ++level)
    for (const Box& box : wanted[level])
      for (int depth = 0; depth <= base + level; ++depth)
        by_depth[depth].push_back(coarsened(box, base + level - depth));

  sc_set_log_defaults(nullptr, nullptr, SC_LP_SILENT);
  const Grid& grid = geometry.grid(0);
  const auto trees = [&](int axis) { return ((blocks.count(0, axis) - 1) >> base) + 1; };
  // p4est would abort the program.
  if (static_cast<double>(trees(0)) * trees(1) * trees(2) > most_trees)
    throw InputError(
        fmt::format("level 0 has too many points for {} levels; use fewer of either, and on a periodic axis an "
                    "interior that is a multiple of 32 points",
                    refinements + 1));
  const std::unique_ptr<p8est_connectivity_t, decltype(&p8est_connectivity_destroy)> brick(
      p8est_connectivity_new_brick(trees(0), trees(1), trees(2), grid.is_periodic(0), grid.is_periodic(1),
                                   grid.is_periodic(2)),
      p8est_connectivity_destroy);
  const std::unique_ptr<p8est_t, decltype(&p8est_destroy)> forest(
      p8est_new(sc_MPI_COMM_SELF, brick.get(), 0, nullptr, &by_depth), p8est_destroy);
  p8est_refine(forest.get(), 1, is_wanted, nullptr);
  p8est_balance(forest.get(), P8EST_CONNECT_FULL, nullptr);

  const std::vector<Boxes> refined = refined_blocks(*forest, depths);
  std::vector<Boxes> nested;
  for (int level = 0; level < refinements; ++level) nested.push_back(united(refined[base + level]));
  return nested;
}

}  // namespace blackthorn
