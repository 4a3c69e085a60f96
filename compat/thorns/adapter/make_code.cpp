#include "make_code.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <regex>
#include <sstream>

#include "compose/files.hpp"
#include "text/names.hpp"
#include "text/source.hpp"

namespace blackthorn::cactus {

namespace {

struct MakeLists {
  std::vector<std::string> sources, folders;
  Location where;  // of the last SRCS
};

bool has_extension(const std::filesystem::path& file, std::string_view extensions) {
  return std::ranges::count(split_words(extensions), file.extension().string()) > 0;
}

// The part of make's language that lists of sources use: variables, and conditions on them.
class MakeReader {
 public:
  explicit MakeReader(Findings& findings) : findings_(findings) {}

  void read(const std::string& line, const Location& where) {
    static const std::regex assignment(R"(\s*(\w+)\s*([+:?]?)=)"), definition(R"(\s*if(n?)def\s+(\w+)\s*)"),
        comparison(R"(\s*if(n?)eq\s*\((.*),([^,]*)\)\s*)");
    const std::string text = join(split_words(line), " ");
    const bool is_skipped = std::ranges::count(conditions_, false) > 0;
    std::smatch parts;
    if (std::regex_match(text, parts, definition))
      conditions_.push_back(variables_[parts[2]].empty() == (parts[1] == "n"));
    else if (std::regex_match(text, parts, comparison))
      conditions_.push_back(!is_skipped &&
                            (expanded(parts[2], where) != expanded(parts[3], where)) == (parts[1] == "n"));
    else if (text == "else" && !conditions_.empty())
      conditions_.back().flip();
    else if (text == "endif" && !conditions_.empty())
      conditions_.pop_back();
    else if (text.empty() || (is_skipped && !text.starts_with("else") && !text.starts_with("if")))
      return;
    else if (const std::size_t equals = text.find('=');
             std::regex_match(text.begin(), text.begin() + (equals + 1), parts, assignment))
      assign(parts[1], parts[2], expanded(text.substr(equals + 1), where), where);
    else
      refuse(text, where);
  }

  MakeLists lists() { return {split_words(variables_["SRCS"]), split_words(variables_["SUBDIRS"]), sources_at_}; }

 private:
  void refuse(const std::string& text, const Location& where) {
    findings_.error(
        where, fmt::format("'{}' is not supported; only variables, and conditions on them, are", abbreviated(text)));
  }

  // As in make, a variable that was never set is empty.
  std::string expanded(std::string text, const Location& where) {
    static const std::regex variable(R"(\$[({](\w+)[)}])");
    // Some thorns ask in this way whether they are on one of the systems of the past.
    text = std::regex_replace(text, std::regex(R"(\$\(shell uname\))"), "Linux");
    for (std::smatch match; std::regex_search(text, match, variable);)
      text.replace(match.position(), match.length(), variables_[match[1]]);
    if (const std::size_t call = text.find('$'); call != std::string::npos) {
      refuse(text.substr(call), where);
      return {};
    }
    return join(split_words(text), " ");
  }

  void assign(const std::string& name, const std::string& how, const std::string& value, const Location& where) {
    std::string& held = variables_[name];
    if (how != "?" || held.empty()) held = how == "+" ? held + ' ' + value : value;
    if (name == "SRCS") sources_at_ = where;
    if (name.ends_with("FLAGS") || name.ends_with("INC_DIRS"))
      findings_.warning(where,
                        fmt::format("{} has no effect here; set CFLAGS, CXXFLAGS or FFLAGS in the environment", name));
  }

  Findings& findings_;
  std::map<std::string, std::string> variables_;
  std::vector<bool> conditions_;
  Location sources_at_;
};

MakeLists read_lists(const std::filesystem::path& folder, Findings& findings) {
  MakeReader reader(findings);
  const auto source = read_source(folder / "make.code.defn", findings);
  if (!source) return {};
  std::istringstream lines(source->text + '\n');
  std::string statement;
  Location where{source->file, 1, 1};
  int number = 0;
  for (std::string line; std::getline(lines, line);) {
    ++number;
    line.erase(line.find_last_not_of(" \t\r") + 1);
    statement += line;
    if (statement.ends_with('\\')) {
      statement.back() = ' ';
      continue;
    }
    reader.read(statement.substr(0, statement.find('#')), where);
    statement.clear();
    where.line = number + 1;
  }
  return reader.lists();
}

}  // namespace

bool is_fortran_source(const std::filesystem::path& file) { return has_extension(file, ".F90 .f90 .F77 .f77 .F .f"); }

bool is_code(const std::filesystem::path& file) {
  return is_fortran_source(file) || has_extension(file, ".c .cc .cpp .cxx .C .h .hh .hpp .hxx .H .inc");
}

std::vector<std::filesystem::path> read_make_code(const std::filesystem::path& folder, Findings& findings) {
  std::vector<std::filesystem::path> files;
  const auto add = [&](const std::filesystem::path& place, const MakeLists& lists) {
    for (const std::string& name : lists.sources) {
      if (std::ranges::count(files, place / name) > 0) continue;
      const std::filesystem::path& file = files.emplace_back(place / name);
      compose::check_buildable_path(file, findings);
      if (std::error_code ignored; !is_regular_file(file, ignored))
        findings.error(lists.where, fmt::format("there is no source file '{}'", name));
      else if (!is_fortran_source(file) && !has_extension(file, ".c .cc .cpp .cxx .C"))
        findings.error(lists.where, fmt::format("'{}' is not supported: it is not C, C++ or Fortran", name));
    }
  };
  const MakeLists top = read_lists(folder, findings);
  add(folder, top);
  // Cactus reads only the first file's SUBDIRS.
  for (const std::string& name : top.folders) add(folder / name, read_lists(folder / name, findings));
  return files;
}

}  // namespace blackthorn::cactus
