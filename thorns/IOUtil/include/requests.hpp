// What output thorns share: variable lists with their options, reductions by name, and the points to write.
#pragma once

#include <blackthorn/driver.hpp>
#include <map>
#include <optional>

#include "IOUtil.hpp"

namespace IOUtil {

// A parameter such as "ADMBase::metric ADMBase::alp{out_every=4}", with the parameters that time it.
struct VariableList {
  std::string parameter;  // its name, for messages
  std::string text;
  std::string criterion = "default";
  int every = -1;  // if both intervals are negative, IO's apply
  double dt = -1;
  std::vector<std::string> options{};  // those allowed besides out_every and out_dt. IOUtil acts on `as` and `file`
  bool only_grid_functions = false;
  bool is_timed = true;  // if not, out_every and out_dt are refused too
};

// One variable of a list.
struct Request {
  blackthorn::Variable variable;
  std::string name;  // for files: "alp", or "Thorn_alp" if an earlier variable of the list has that name
  Timing timing;
  std::map<std::string, std::string> options;

  bool is_due(const blackthorn::Context& context) const {
    return timing.is_due(context) && context.driver().is_available(variable);
  }
  // The start of its files' names. Requests with the option `file` may have the same.
  const std::string& file() const { return shares_file() ? options.at("file") : name; }
  bool shares_file() const { return options.contains("file"); }
};

// The requests that each file has, in their order.
inline std::vector<std::vector<Request>> by_file(const std::vector<Request>& requests) {
  std::vector<std::vector<Request>> files;
  for (const Request& request : requests) {
    const auto same = std::ranges::find_if(files, [&](const auto& file) { return file[0].file() == request.file(); });
    (same == files.end() ? files.emplace_back() : *same).push_back(request);
  }
  return files;
}

struct NamedReduction {
  blackthorn::Reduction reduction;
  std::string_view name;
};

// context.service<IOUtil::Lists>(). Read lists in PARAMCHECK, which rejects their mistakes.
class Lists {
 public:
  virtual Timing timing(const VariableList& list) const = 0;
  // Each variable once for each `as` and `file`. If it is named again, the later options count.
  virtual std::vector<Request> requests(blackthorn::Context& context, const VariableList& list) const = 0;
  virtual std::vector<NamedReduction> reductions(blackthorn::Context& context, std::string_view names,
                                                 std::string_view parameter) const = 0;
  // The index along an axis of the point of Grid::all() nearest a coordinate; the upper one of two.
  virtual int nearest_index(blackthorn::Context& context, int axis, double coordinate,
                            std::string_view parameter) const = 0;

 protected:
  ~Lists() = default;
};

// This rank's points of a grid function as they are written: an outer boundary without values reads as zero.
// They are those of level 0. IOPieces.hpp serves all levels.
class OutputValues {
 public:
  OutputValues(blackthorn::Driver& driver, blackthorn::Variable variable)
      : field_(driver.read(variable, blackthorn::Region::all)), decomposition_(&driver.decomposition()) {}

  bool has_boundary() const { return field_.has_boundary; }
  const blackthorn::Box& box() const { return decomposition_->all; }
  double operator()(const blackthorn::Index3& index) const {
    const bool has_value = field_.has_boundary || decomposition_->interior.contains(index);
    return has_value ? field_.data[decomposition_->layout.offset(index)] : 0;
  }

 private:
  blackthorn::FieldData field_;
  const blackthorn::Decomposition* decomposition_;
};

// Calls visit(index) for each point, x fastest.
void for_each_index(const blackthorn::Box& box, const auto& visit) {
  for (int k = box.begin[2]; k < box.end[2]; ++k)
    for (int j = box.begin[1]; j < box.end[1]; ++j)
      for (int i = box.begin[0]; i < box.end[0]; ++i) visit(blackthorn::Index3{i, j, k});
}

}  // namespace IOUtil
