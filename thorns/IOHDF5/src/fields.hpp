// Output of planes and whole grids in Carpet's layout. A component is a piece of a level, without ghost points.
#pragma once

#include "writer.hpp"

namespace IOHDF5 {

// One variable on one plane, or whole.
struct Stream {
  IOUtil::Request request;
  IOUtil::Crossings crossings;
  std::string file_name;
  int compression = 0;
  std::filesystem::path current_file{};  // relative to the run's directory
};

// The points that a stream has at one iteration.
struct Section {
  std::vector<IOUtil::Piece> pieces;
  std::vector<int> axes;  // that it runs along
};

struct Streams {
  std::vector<Stream> list;
};

// Each rank may have written to a cache of its own machine.
void flush_fields(blackthorn::Context& context);

}  // namespace IOHDF5
