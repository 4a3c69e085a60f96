// Whether all ranks see the same files. MPI waits for ever if they open one together that some of them lack.
#pragma once

#include <blackthorn/context.hpp>
#include <filesystem>

namespace IOHDF5 {

// "rank 3 (on HOST, in FOLDER)" for the first rank that does not see a file, or nothing.
std::string rank_without(blackthorn::Context& context, const std::filesystem::path& file);

// Rejects a folder, which need not exist yet, unless a file that rank 0 makes there appears on all ranks. It leaves
// nothing behind.
void require_shared_folder(blackthorn::Context& context, const std::filesystem::path& folder,
                           std::string_view parameter);

}  // namespace IOHDF5
