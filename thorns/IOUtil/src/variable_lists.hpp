// Reads the parameters that choose what is written, where and when.
#pragma once

#include "IORequests.hpp"

namespace IOUtil {

class VariableLists final : public Lists {
 public:
  // IO's own criterion and intervals.
  VariableLists(std::string criterion, Timing intervals) : criterion_(std::move(criterion)), intervals_(intervals) {}

  Timing timing(const VariableList& list) const override;
  std::vector<Request> requests(blackthorn::Context& context, const VariableList& list) const override;
  std::vector<NamedReduction> reductions(blackthorn::Context& context, std::string_view names,
                                         std::string_view parameter) const override;
  int nearest_index(blackthorn::Context& context, int axis, double coordinate,
                    std::string_view parameter) const override;

 private:
  std::string criterion_;
  Timing intervals_;
};

}  // namespace IOUtil
