// The points, lines and planes through the grid that are written.
#pragma once

#include "IOPieces.hpp"
#include "IORequests.hpp"

namespace IOASCII {

struct Cut {
  std::string axes;  // as in the file's name: "", "x", "xy", or "d" for the diagonal
  IOUtil::Crossings crossings{};

  bool is_diagonal() const { return axes == "d"; }
  // A point is on the finest level that has it. The diagonal runs through each of its pieces from corner to corner.
  std::vector<IOUtil::Piece> pieces(const blackthorn::Levels& levels, bool with_symmetry_points,
                                    const blackthorn::Centring& centring) const;
};

// Each of the variables is written on each of the cuts.
struct Selection {
  std::vector<IOUtil::Request> requests;
  std::vector<Cut> cuts;
};

struct Selections {
  std::array<Selection, 3> by_dimension;
};

}  // namespace IOASCII
