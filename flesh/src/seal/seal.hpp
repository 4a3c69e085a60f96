// Loading a damaged library, or one for another processor, would crash. So a module's file is examined first.
//
// The seal is a checksum of what the system's loader maps, which stripping and installing leave alone.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace blackthorn {

struct Seal {
  std::uint32_t checksum;
  std::vector<std::string> instructions;  // the extensions of the instruction set that the module needs
};

// Writes the checksum into a newly linked module.
void seal_module(const std::filesystem::path& file);

// Throws the reason why this program cannot load the module.
Seal examine_module(const std::filesystem::path& file);

}  // namespace blackthorn
