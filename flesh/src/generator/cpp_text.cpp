#include "generator/cpp_text.hpp"

#include <dlfcn.h>
#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "text/names.hpp"

namespace blackthorn::generator {

bool is_cpp_keyword(std::string_view name) {
  static const auto keywords = split_words(
      "alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t char16_t char32_t class "
      "compl concept const consteval constexpr constinit const_cast continue co_await co_return co_yield decltype "
      "default delete do double dynamic_cast else enum explicit export extern false float for friend goto if inline "
      "int long mutable namespace new noexcept not not_eq nullptr operator or or_eq private protected public register "
      "reinterpret_cast requires return short signed sizeof static static_assert static_cast struct switch template "
      "this thread_local throw true try typedef typeid typename union unsigned using virtual void volatile wchar_t "
      "while xor xor_eq errno stdin stdout stderr NULL EOF NAN INFINITY");
  return std::ranges::find(keywords, name) != keywords.end();
}

bool is_cpp_name(std::string_view name) {
  const auto is_word_character = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return !name.empty() && std::isalpha(static_cast<unsigned char>(name[0])) != 0 &&
         std::ranges::all_of(name, is_word_character) && !is_cpp_keyword(name);
}

std::string fault_in_thorn_name(const std::string& name) {
  constexpr std::size_t longest = 64;
  const bool is_taken = is_cpp_keyword(name) || same_name(name, "blackthorn") || name == "std" || name == "fmt" ||
                        name == "xsimd" || name == "main" || dlsym(RTLD_DEFAULT, name.c_str()) != nullptr;
  if (is_taken) return fmt::format("'{}' cannot name a thorn: C++ or one of its libraries uses that name", name);
  if (is_cpp_name(name) && name.size() <= longest) return {};
  return fmt::format("'{}' cannot name a thorn: use a letter and then letters, digits or underscores, {} at most", name,
                     longest);
}

std::string cpp_name(std::string_view name) { return std::string(name) + (is_cpp_keyword(name) ? "_" : ""); }

std::string camel_case(std::string_view name) {
  std::string result;
  bool starts_word = true;
  for (const unsigned char c : name) {
    if (c != '_') result += static_cast<char>(starts_word ? std::toupper(c) : c);
    starts_word = c == '_';
  }
  return result;
}

std::string string_literal(std::string_view text) {
  std::string result = "\"";
  for (const unsigned char c : text) {
    if (c == '\n')
      result += "\\n";
    else if (c == '"' || c == '\\' || c == '?')
      result += {'\\', static_cast<char>(c)};
    else if (c < ' ' || c > '~')
      result += fmt::format("\\{:03o}", c);
    else
      result += static_cast<char>(c);
  }
  return result + '"';
}

std::string array_definition(std::string_view type, std::string_view name, const std::vector<std::string>& items) {
  return fmt::format("const std::array<{}, {}> {}{{{}}};\n\n", type, items.size(), name,
                     items.empty() ? "" : fmt::format("{{\n    {}\n}}", join(items, ",\n    ")));
}

std::string trailing_comment(std::string_view text) {
  auto line = join(split_words(text), " ");
  // A final backslash, or its trigraph, would swallow the next line.
  while (line.ends_with('\\') || line.ends_with('/') || line.ends_with(' ')) line.pop_back();
  return line.empty() ? "" : "  // " + line;
}

}  // namespace blackthorn::generator
