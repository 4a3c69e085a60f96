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
};

// The points that a stream has at one iteration.
struct Section {
  std::vector<IOUtil::Piece> pieces;
  std::vector<int> axes;  // that it runs along
  blackthorn::Centring centring;

  // With the coordinates of the values.
  blackthorn::Grid grid(const blackthorn::Levels& levels, int level) const {
    return levels.grid(level).staggered(centring);
  }
};

// What the run has put in a file, by which it knows the file again.
struct Written {
  std::filesystem::path file;  // relative to the run's directory
  std::string first_dataset, last_dataset;
};

struct Streams {
  std::vector<Stream> list;
  std::map<std::string, Written> latest;  // for each file_name
};

// Each rank may have written to a cache of its own machine.
void flush_fields(blackthorn::Context& context);

}  // namespace IOHDF5
