// The points, lines and planes through the grid that are written.
#pragma once

#include "IORequests.hpp"

namespace IOASCII {

struct Cut {
  std::string axes;  // as in the file's name: "", "x", "xy", or "d" for the diagonal
  blackthorn::Box box;

  // The diagonal runs through its box from corner to corner.
  bool is_diagonal() const { return axes == "d"; }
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
