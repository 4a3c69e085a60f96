// The meaning of the aliased functions in interface.ccl.
#include <fmt/format.h>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

std::string read_argument_type(const Syntax& type, const Reader& reader) {
  for (const char* other : {"CCTK_STRING", "CCTK_POINTER", "CCTK_POINTER_TO_CONST", "void"}) {
    if (same_name(type.text, other)) return other;
  }
  return read_number_type(type, reader);
}

Function::Argument read_argument(const Syntax& syntax, const Reader& reader) {
  Function::Argument argument{read_argument_type(syntax.at("type"), reader), std::string(syntax.at("name").text),
                              !same_name(syntax.at("intent").text, "IN"), syntax.find("array") != nullptr};
  if (syntax.find("function_pointer") || syntax.find("signature")) {
    reader.refuse(syntax, "a CCTK_FPOINTER argument", "offer a service");
  } else if (argument.type == "void") {
    reader.error(syntax, "an argument cannot be void");
  } else if (argument.type == "CCTK_STRING" && (argument.is_output || argument.is_array)) {
    reader.refuse(syntax, "a CCTK_STRING that is an output or an array");
  }
  return argument;
}

void read_signature(const Syntax& syntax, const Reader& reader, Thorn& thorn) {
  Function function;
  function.name = syntax.at("name").text;
  function.where = reader.where(syntax.at("name").text);
  function.return_type = syntax.find("type") ? read_argument_type(syntax.at("type"), reader) : "void";
  if (find_named(thorn.functions, function.name)) {
    reader.error(syntax.at("name"), fmt::format("the function '{}' is declared twice", function.name));
  }
  for (const Syntax& argument : syntax.children) {
    if (argument.kind != "argument") continue;
    if (const Syntax& name = argument.at("name"); find_named(function.arguments, name.text)) {
      reader.error(name, fmt::format("the argument '{}' is declared twice", name.text));
    }
    function.arguments.push_back(read_argument(argument, reader));
  }
  thorn.functions.push_back(std::move(function));
}

Function* declared_function(const Syntax& name, const Reader& reader, Thorn& thorn) {
  if (Function* function = find_named(thorn.functions, name.text)) return function;
  std::vector<std::string> names;
  for (const Function& function : thorn.functions) names.push_back(function.name);
  reader.error(name, fmt::format("this file gives no signature for the function '{}'{}", name.text,
                                 did_you_mean(name.text, names)));
  return nullptr;
}

void read_function_use(const Syntax& syntax, const Reader& reader, Thorn& thorn) {
  for (const Syntax& name : syntax.children) {
    if (name.kind != "name") continue;
    if (Function* function = declared_function(name, reader, thorn)) {
      function->is_used = true;
      if (same_name(syntax.at("need").text, "REQUIRES")) function->is_required = true;
    }
  }
}

void read_provision(const Syntax& syntax, const Reader& reader, Thorn& thorn) {
  reader.choose(syntax.at("language"), "language", {"C++", "C"});
  Function* function = declared_function(syntax.at("name"), reader, thorn);
  if (!function) return;
  if (!function->provided_with.empty()) {
    reader.error(syntax, fmt::format("the function '{}' is provided twice", function->name));
  }
  function->provided_with = syntax.at("with").text;
}

}  // namespace

void read_functions(const Syntax& file, const Reader& reader, Thorn& thorn) {
  // A use may come before its signature.
  for (const Syntax& statement : file.children) {
    if (statement.kind == "function") read_signature(statement, reader, thorn);
  }
  for (const Syntax& statement : file.children) {
    if (statement.kind == "function_use") read_function_use(statement, reader, thorn);
    if (statement.kind == "provision") read_provision(statement, reader, thorn);
  }
}

}  // namespace blackthorn::ccl
