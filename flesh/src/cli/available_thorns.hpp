// The declarations of every thorn that a command can see, the built-in ones first.
#pragma once

#include "describe/describe.hpp"
#include "loader/catalogue.hpp"

namespace blackthorn::cli {

class AvailableThorns {
 public:
  // Warns of each unusable module. Throws Refused if a folder cannot be searched.
  explicit AvailableThorns(const ThornSearch& search);
  AvailableThorns(const AvailableThorns&) = delete;
  AvailableThorns& operator=(const AvailableThorns&) = delete;

  describe::Thorns all() const { return all_; }

 private:
  std::vector<ccl::Thorn> builtins_;
  std::optional<Catalogue> catalogue_;
  std::vector<const ccl::Thorn*> all_;
};

}  // namespace blackthorn::cli
