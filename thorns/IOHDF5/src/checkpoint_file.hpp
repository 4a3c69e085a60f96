// One checkpoint. A variable has one dataset for each box of each level, so that any number of ranks can read it.
// All ranks call these together, and an error is thrown on all.
#pragma once

#include "checkpoint_header.hpp"

namespace IOHDF5 {

// Raise this when a reader of the earlier format would misread the new one, and keep reading the earlier one.
// A uniform run still fits the first.
constexpr int uniform_format = 1, refined_format = 2;

// `expected` is the state of a run that has made a step.
void write_checkpoint(blackthorn::Context& context, const std::filesystem::path& path,
                      const std::vector<blackthorn::Variable>& expected);

Header read_header(blackthorn::Context& context, const std::filesystem::path& path);
// Checks every value against its checksum. A rank holds a few rows at a time.
void verify_checkpoint(blackthorn::Context& context, const std::filesystem::path& path, const Header& header);
void load_checkpoint(blackthorn::Context& context, const std::filesystem::path& path, const Header& header);

}  // namespace IOHDF5
