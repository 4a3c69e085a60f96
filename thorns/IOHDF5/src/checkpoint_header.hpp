// What a checkpoint says about itself, and whether a run may continue from it.
#pragma once

#include <blackthorn/driver.hpp>
#include <map>

namespace IOHDF5 {

struct SavedVariable {
  std::string name;  // "Thorn::variable"
  int time_level = 0;
  bool is_grid_function = false;
  blackthorn::Box box;  // of a scalar or array: its elements along x
  std::uint64_t checksum = 0;

  std::string dataset() const;
};

struct Header {
  int iteration = 0;
  double time = 0;
  std::string simulation, program_version;
  int ranks = 1;
  std::vector<std::string> thorns;
  std::map<std::string, std::string> parameters;
  std::vector<SavedVariable> variables;
  std::vector<std::string> unset;  // datasets of the state that had no value yet
};

std::string dataset_name(const blackthorn::Driver& driver, blackthorn::Variable variable);

// A line with the checksum of the rest, and then JSON.
std::string to_text(const Header& header);
Header parse_header(const std::string& text);

struct Mismatch {
  std::string parameter;  // the one to blame
  std::string cause;
};

std::vector<Mismatch> find_mismatches(const blackthorn::Context& context, const Header& header);

}  // namespace IOHDF5
