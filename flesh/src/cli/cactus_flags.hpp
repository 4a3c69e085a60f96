// The flags of Cactus's executable, which 'blackthorn run' takes too.
#pragma once

#include "cli/options.hpp"
#include "run/run.hpp"

namespace blackthorn::cli {

class CactusFlags {
 public:
  explicit CactusFlags(Options& options);

  // Spells out the flags whose value is optional, and drops what follows -i.
  static Arguments normalised(const Arguments& arguments);

  // Sets the goal and the warnings. Throws InputError for a flag that is not supported.
  void apply_to(RunRequest& request) const;
  // Answers a flag that needs no parameter file, if there is one, and gives the exit status.
  std::optional<int> answer_query(const ThornSearch& search) const;
  void set_up_streams(int rank) const;

 private:
  bool version_ = false, list_thorns_ = false, print_schedule_ = false, only_check_ = false;
  std::string all_parameters_, parameter_, thorn_;
  int warning_level_ = 1, error_level_ = 0, logging_level_ = 0;
  std::string redirect_others_, redirect_all_, log_folder_, buffering_, parameter_level_ = "strict";
};

}  // namespace blackthorn::cli
