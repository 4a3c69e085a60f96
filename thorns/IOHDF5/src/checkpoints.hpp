// What the routines that write and recover checkpoints share.
#pragma once

#include "IOFiles.hpp"
#include "checkpoint_header.hpp"
#include "checkpoint_store.hpp"

namespace IOHDF5 {

struct Checkpoints {
  Store store;
  std::optional<IOUtil::Lock> lock;  // of a folder that the user named
  std::vector<blackthorn::Variable> expected_state;
  double last_seconds = 0;
  std::optional<int> last_iteration;  // that has a checkpoint

  // The one that the run continues from.
  std::filesystem::path recovered_file;
  std::string recovered_owner;  // if another run wrote it
  std::optional<Header> recovered;
};

}  // namespace IOHDF5
