#include "variable_lists.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "IOPieces.hpp"
#include "IOScanner.hpp"

namespace IOUtil {
namespace {

using blackthorn::InputError;
using blackthorn::Reduction;
using Options = std::map<std::string, std::string>;

constexpr std::array<NamedReduction, 8> known_reductions{{{Reduction::minimum, "minimum"},
                                                          {Reduction::maximum, "maximum"},
                                                          {Reduction::sum, "sum"},
                                                          {Reduction::average, "average"},
                                                          {Reduction::norm1, "norm1"},
                                                          {Reduction::norm2, "norm2"},
                                                          {Reduction::norm_inf, "norm_inf"},
                                                          {Reduction::count, "count"}}};

// The "{key=value ...}" after a name, if there is one.
Options read_options(Scanner& scanner, const VariableList& list) {
  std::vector<std::string> allowed = list.options;
  if (list.is_timed) allowed.insert(allowed.begin(), {"out_every", "out_dt"});

  Options options;
  if (!scanner.accept("{")) return options;
  while (!scanner.accept("}")) {
    const std::string key = lower_case(scanner.word("an option or '}'"));
    if (std::ranges::find(allowed, key) == allowed.end())
      throw InputError(
          fmt::format("the option '{}' is not supported; this list takes {}", key, fmt::join(allowed, ", ")));
    if (!scanner.accept("=")) scanner.expected("'='");
    options[key] = scanner.word("a value for " + key);
  }
  return options;
}

Timing own_timing(const Options& options, const Timing& otherwise) {
  const auto every = options.find("out_every"), dt = options.find("out_dt");
  if (every == options.end() && dt == options.end()) return otherwise;
  return {every == options.end() ? 0 : to_number<int>(every->second),
          dt == options.end() ? 0 : to_number<double>(dt->second)};
}

// The value of `as` or `file`, which becomes part of a file's name.
std::string name_option(const Request& request, const std::string& key) {
  const auto found = request.options.find(key);
  if (found == request.options.end()) return "";
  const auto is_allowed = [](unsigned char c) {
    return std::isalnum(c) != 0 || c == '_' || c == '-' || c == '[' || c == ']';
  };
  if (found->second.empty() || !std::ranges::all_of(found->second, is_allowed))
    throw InputError(fmt::format("{}='{}' needs a name of letters, digits, _, -, [ and ]", key, found->second));
  return found->second;
}

void add_request(std::vector<Request>& requests, Request request, const blackthorn::VariableInfo& info) {
  const std::string alias = name_option(request, "as"), file = name_option(request, "file");
  if (!file.empty() && info.kind != blackthorn::VariableKind::grid_function)
    throw InputError(info.full_name() + " is not a grid function, and cannot share a file");
  const auto same = std::ranges::find_if(requests, [&](const Request& other) {
    return other.variable == request.variable && name_option(other, "as") == alias &&
           name_option(other, "file") == file;
  });
  if (same != requests.end()) {
    request.name = same->name;
    *same = std::move(request);
    return;
  }
  const auto is_taken = [&] {
    return std::ranges::any_of(requests, [&](const Request& other) {
      return other.file() == request.file() &&
             (other.name == request.name || other.shares_file() != request.shares_file());
    });
  };
  request.name = alias.empty() ? info.name : alias;
  if (is_taken()) request.name = info.thorn + "_" + request.name;
  if (is_taken())
    throw InputError(fmt::format("two variables would both be '{}' in '{}'", request.name, request.file()));
  requests.push_back(std::move(request));
}

void check_shared_files(const std::vector<Request>& requests) {
  for (const auto& file : by_file(requests))
    for (const Request& request : file)
      if (request.timing.every != file[0].timing.every || request.timing.dt != file[0].timing.dt)
        throw InputError(fmt::format("the variables of the file '{}' need the same interval", request.file()));
}

void refuse(blackthorn::Context& context, std::string_view parameter, std::string_view cause) {
  context.reject(parameter, fmt::format("{}: {}", parameter, cause));
}

}  // namespace

Timing VariableLists::timing(const VariableList& list) const {
  const bool has_own = list.every >= 0 || list.dt >= 0;
  const std::string& criterion = list.criterion == "default" ? criterion_ : list.criterion;
  if (criterion == "never") return {};
  if (criterion == "iteration") return {.every = list.every >= 0 ? list.every : intervals_.every};
  if (criterion == "time") return {.dt = list.dt >= 0 ? list.dt : intervals_.dt};
  return has_own ? Timing{list.every, list.dt} : intervals_;
}

std::vector<Request> VariableLists::requests(blackthorn::Context& context, const VariableList& list) const {
  blackthorn::Driver& driver = context.driver();
  std::vector<Request> requests;
  try {
    for (Scanner scanner(list.text); !scanner.at_end();) {
      const std::string name = scanner.word("a variable or a group");
      const Options options = read_options(scanner, list);
      const Timing when = own_timing(options, timing(list));
      for (const blackthorn::Variable variable : driver.find_variables(name, list.parameter)) {
        const blackthorn::VariableInfo& info = driver.describe(variable);
        if (!list.only_grid_functions || info.kind == blackthorn::VariableKind::grid_function)
          add_request(requests, {variable, "", when, options}, info);
        else if (lower_case(name) != "all")
          refuse(context, list.parameter,
                 info.full_name() + " is not a grid function; IOASCII::out0D_vars can write it");
      }
    }
    check_shared_files(requests);
  } catch (const InputError& error) {
    refuse(context, list.parameter, error.what());
  }

  const bool is_switched_off = list.every == 0 || list.criterion == "never" || criterion_ == "never";
  const bool is_silent = std::ranges::none_of(requests, [](const Request& one) { return one.timing.is_ever_due(); });
  if (list.is_timed && !requests.empty() && is_silent && !is_switched_off)
    context.warn(list.parameter, list.parameter + " is never written, because no interval is set for it or in IO");
  return requests;
}

std::vector<NamedReduction> VariableLists::reductions(blackthorn::Context& context, std::string_view names,
                                                      std::string_view parameter) const {
  std::vector<NamedReduction> chosen;
  try {
    for (Scanner scanner(names); !scanner.at_end();) {
      const std::string name = scanner.word("a reduction");
      const auto* const known = std::ranges::find(known_reductions, lower_case(name), &NamedReduction::name);
      if (known == known_reductions.end()) {
        std::string cause = fmt::format("'{}' is not a reduction; choose from", name);
        for (const NamedReduction& choice : known_reductions) cause += fmt::format(" {}", choice.name);
        refuse(context, parameter, cause);
      } else if (std::ranges::find(chosen, known->name, &NamedReduction::name) == chosen.end()) {
        chosen.push_back(*known);
      }
    }
  } catch (const InputError& error) {
    refuse(context, parameter, error.what());
  }
  return chosen;
}

int VariableLists::nearest_index(blackthorn::Context& context, int axis, double coordinate,
                                 std::string_view parameter) const {
  const blackthorn::Axis& line = context.grid().axes[axis];
  const blackthorn::Box all = context.grid().all();
  const int first = all.begin[axis], last = all.end[axis] - 1;
  if (last < first || !(line.spacing > 0)) return first;  // such a grid is rejected elsewhere

  const double index = line.anchor_index + (coordinate - line.anchor) / line.spacing;
  // The default, 0, may be outside the grid.
  if (coordinate != 0 && !(index >= first - 1 && index <= last + 1)) {
    refuse(context, parameter,
           fmt::format("{} is outside the grid, where {} goes from {:g} to {:g}", coordinate, "xyz"[axis],
                       line.coordinate(first), line.coordinate(last)));
    return first;
  }
  return IOUtil::nearest_index(context.grid(), axis, coordinate);
}

}  // namespace IOUtil
