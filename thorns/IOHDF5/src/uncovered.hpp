// The points of a piece that a picture of all levels shows.
#pragma once

#include "fields.hpp"

namespace IOHDF5 {

// Disjoint boxes of the points whose cells neither the next finer level nor an earlier piece covers whole.
std::vector<blackthorn::Box> uncovered_parts(const blackthorn::Levels& levels, const Section& section,
                                             const IOUtil::Piece& piece);

}  // namespace IOHDF5
