// The meaning of interface.ccl.
#include <fmt/format.h>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

void add_new_names(const Syntax& statement, const Reader& reader, std::vector<Name>& names) {
  for (const Syntax& name : statement.children) {
    const auto is_same = [&](const Name& other) { return same_name(other.text, name.text); };
    if (std::none_of(names.begin(), names.end(), is_same)) names.push_back(reader.name(name));
  }
}

void read_exported_header(const Syntax& statement, const Reader& reader, Thorn& thorn) {
  const Syntax &file = statement.children[0], &exported_as = statement.children[1];
  if (file.text.starts_with('/') || file.text.find("..") != std::string_view::npos) {
    reader.error(file, "an exported header must be inside the thorn's include folder");
  }
  if (exported_as.text.find('/') != std::string_view::npos || exported_as.text.starts_with('.')) {
    reader.error(exported_as, "a header must be exported under a plain file name");
  }
  thorn.exported_headers.push_back({std::string(file.text), std::string(exported_as.text), reader.where(file.text)});
}

}  // namespace

void read_interface(const Syntax& file, const Reader& reader, Thorn& thorn) {
  Visibility visibility = Visibility::private_;
  for (const Syntax& statement : file.children) {
    if (const Syntax* source = statement.find("source")) {
      reader.refuse(*source, "INCLUDE SOURCE", "export a header");
    } else if (statement.kind == "implements") {
      if (!thorn.implementation.empty()) reader.error(statement, "a thorn has only one 'implements:'");
      thorn.implementation = statement.at("name").text;
    } else if (statement.kind == "inherits") {
      add_new_names(statement, reader, thorn.inherits);
    } else if (statement.kind == "friends") {
      add_new_names(statement, reader, thorn.friends);
    } else if (statement.kind == "used_headers") {
      add_new_names(statement, reader, thorn.used_headers);
    } else if (statement.kind == "exported_header") {
      read_exported_header(statement, reader, thorn);
    } else if (statement.kind == "access") {
      visibility = same_name(statement.text, "public")      ? Visibility::public_
                   : same_name(statement.text, "protected") ? Visibility::protected_
                                                            : Visibility::private_;
    } else if (statement.kind == "group") {
      read_group(statement, visibility, reader, thorn);
    }
  }
  read_functions(file, reader, thorn);
  if (thorn.implementation.empty())
    reader.error(file, fmt::format("a line like 'implements: {}' is missing", thorn.name));
}

}  // namespace blackthorn::ccl
