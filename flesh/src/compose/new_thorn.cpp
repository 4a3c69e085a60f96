#include "compose/new_thorn.hpp"

#include <fmt/format.h>

#include "compose/files.hpp"
#include "generator/cpp_text.hpp"
#include "generator/thorn_sources.hpp"
#include "loader/layout.hpp"
#include "text/files.hpp"
#include "text/names.hpp"

namespace blackthorn::compose {

namespace fs = std::filesystem;

namespace {

void check_name(const std::string& name, Findings& findings) {
  if (const auto fault = generator::fault_in_thorn_name(name); !fault.empty()) findings.error({}, fault);
  for (const char* kind : {"builtin", "thorns"})
    for (const auto& folder : generator::thorn_folders(layout::data() / kind)) {
      const auto thorn = generator::read_thorn(folder.filename().string(), folder);
      if (same_name(thorn.name, name) || (thorn.declarations && same_name(thorn.declarations->implementation, name)))
        findings.error({}, fmt::format("the name '{}' is taken by the shipped thorn {}", name, thorn.name));
    }
}

std::string replaced(std::string text, std::string_view placeholder, std::string_view value) {
  for (auto at = text.find(placeholder); at != std::string::npos; at = text.find(placeholder, at + value.size()))
    text.replace(at, placeholder.size(), value);
  return text;
}

std::string cmake_string(const std::string& text) {
  return '"' + replaced(replaced(replaced(text, "\\", "\\\\"), "\"", "\\\""), "$", "\\$") + '"';
}

}  // namespace

void write_new_thorn(const std::string& name, const fs::path& folder, Findings& findings) {
  check_name(name, findings);
  if (!is_vacant(folder)) findings.error({folder.string()}, "this is not an empty folder; choose another --output");
  check_buildable_path(fs::absolute(folder), findings);

  const auto model = layout::data() / "templates/thorn";
  std::map<fs::path, std::string> files;
  for (const auto& entry : fs::recursive_directory_iterator(model))
    if (const auto source = entry.is_regular_file() ? read_source(entry, findings) : std::nullopt)
      files[folder / entry.path().lexically_relative(model)] =
          replaced(replaced(source->text, "NewThorn", name), "\"@PREFIX@\"", cmake_string(layout::prefix().string()));
  if (findings.has_errors()) return;
  for (const auto& [file, text] : files) write_text(file, text);
}

}  // namespace blackthorn::compose
