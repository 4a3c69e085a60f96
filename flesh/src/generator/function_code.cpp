#include "generator/function_code.hpp"

#include <fmt/format.h>

#include "generator/cpp_text.hpp"
#include "text/names.hpp"

namespace blackthorn::generator {

namespace {

std::string cpp_type(const std::string& type, const ccl::Function& function, Findings& findings) {
  static const std::map<std::string, std::string> types{{"void", "void"},
                                                        {"cctk_real", "double"},
                                                        {"cctk_int", "::blackthorn::Int"},
                                                        {"cctk_string", "const char*"},
                                                        {"cctk_pointer", "void*"},
                                                        {"cctk_pointer_to_const", "const void*"}};
  if (const auto found = types.find(lower_case(type)); found != types.end()) return found->second;
  findings.error(function.where, fmt::format("the type {} of the function '{}' is not supported", type, function.name));
  return {};
}

struct Signature {
  std::string result;
  std::string declared, passed;  // each argument starts with ", "
};

Signature signature_of(const ccl::Function& function, Findings& findings) {
  Signature signature{cpp_type(function.return_type, function, findings), {}, {}};
  for (const auto& argument : function.arguments) {
    const auto name = argument.name == "params" ? "params_" : cpp_name(argument.name);
    const char* pointer = argument.is_output ? "*" : argument.is_array ? " const*" : "";
    signature.declared += fmt::format(", {}{} {}", cpp_type(argument.type, function, findings), pointer, name);
    signature.passed += ", " + name;
  }
  return signature;
}

}  // namespace

Code function_code(const ccl::Thorn& thorn, Findings& findings) {
  Code code;
  std::string calls, flags;
  std::vector<std::string> used, provided;
  for (const auto& function : thorn.functions) {
    const auto [result, declared, passed] = signature_of(function, findings);
    const auto name = string_literal(function.name);
    if (function.is_used) {
      flags += fmt::format("  bool has_{} = slots_[{}].address != nullptr;\n", function.name, used.size());
      calls += fmt::format(
          "  {0} {1}({2}) const {{\n    return ::blackthorn::module::call<{0}>(slots_[{3}], {4}{5});\n  }}\n", result,
          cpp_name(function.name), declared.empty() ? "" : declared.substr(2), used.size(), name, passed);
      used.push_back(name);
    }
    if (function.provided_with.empty()) continue;
    if (!is_cpp_name(function.provided_with))
      findings.error(function.where, fmt::format("'{}' cannot name a C++ function", function.provided_with));
    code.bindings += fmt::format("// Provides {}\n{} {}(const Parameters& params{});\n\n", function.name, result,
                                 function.provided_with, declared);
    code.descriptor += fmt::format(
        "{} provide_{}(const void* params{}) {{\n"
        "  return thorn::{}(*static_cast<const thorn::Parameters*>(params){});\n}}\n\n",
        result, function.name, declared, function.provided_with, passed);
    provided.push_back(fmt::format("{{{}, reinterpret_cast<void (*)()>(provide_{})}}", name, function.name));
  }
  if (!used.empty())
    code.bindings += fmt::format(
        "class Functions {{\n  const ::blackthorn::module::FunctionSlot* slots_;\n\n public:\n"
        "  explicit Functions(const ::blackthorn::module::FunctionSlot* slots) : slots_(slots) {{}}\n{}{}}};\n\n",
        flags, calls);
  code.descriptor += array_definition("const char*", "used_functions", used) +
                     array_definition("ProvidedFunction", "provided_functions", provided);
  return code;
}

}  // namespace blackthorn::generator
