// What the parts of one simulation share.
#pragma once

#include <ostream>

#include "composition/composition.hpp"
#include "execution/domain.hpp"

namespace blackthorn {

struct World : Domain {
  const RunRequest& request;
  const Composition& composition;
  Findings& findings;
  std::ostream &log, &errors;  // they discard their text on all ranks but the first

  bool is_checking = true;  // findings are still being collected
  std::map<std::string, std::shared_ptr<void>, std::less<>> services{};

  std::vector<std::string> warnings{};  // for the summary

  // A finding of the checks, or a later one.
  void warn(const std::string& text) {
    if (std::ssize(warnings) < max_findings)
      warnings.push_back(text);
    else if (std::ssize(warnings) == max_findings)
      warnings.emplace_back("warning: there were more; see the log");
    if (request.show_warnings) errors << text << '\n';
  }
  // Reports bad input: as a finding while they are being collected, and later by throwing InputError.
  void reject(std::string_view parameter, std::string_view cause) {
    const Location where = composition.where_is(parameter);
    if (!is_checking) throw InputError(to_string({Severity::error, where, std::string(cause)}));
    findings.error(where, std::string(cause));
  }
};

// What thorns have asked of the flesh, and what it tells them about the run.
struct RunPlan {
  RunInfo info;
  StopReason stop_reason = StopReason::none;
  double wall_seconds = 0;
  double extra_bytes_per_point = 0;
  int stage_copies = 2;
  std::optional<int> resume_after{};
  std::optional<std::filesystem::path> output_directory{};
  bool has_state = false;  // from initial data or a checkpoint
};

}  // namespace blackthorn
