// Output of planes and whole grids in Carpet's layout, as one component without ghost points.
#pragma once

#include "writer.hpp"

namespace IOHDF5 {

// One variable on one plane, or whole.
struct Stream {
  IOUtil::Request request;
  Shape shape;
  std::string file_name;
  int compression = 0;
  std::filesystem::path current_file{};  // relative to the run's directory
};

struct Streams {
  std::vector<Stream> list;
};

// Each rank may have written to a cache of its own machine.
void flush_fields(blackthorn::Context& context);

}  // namespace IOHDF5
