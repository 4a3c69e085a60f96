#include "journal.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <sstream>

namespace IOUtil {
namespace {

constexpr std::array<std::string_view, 8> kind_names{"simulation", "record", "output",  "length",
                                                     "footer",     "table",  "flushed", "saved"};

bool stays_inside(const std::filesystem::path& name) {
  return !name.empty() && name.is_relative() && std::ranges::find(name, "..") == name.end();
}

}  // namespace

Journal parse_journal(std::string_view text) {
  Journal journal;
  std::istringstream lines(std::string(text.substr(0, text.rfind('\n') + 1)));
  for (std::string line; std::getline(lines, line);) {
    std::istringstream words(line);
    std::string kind;
    Entry entry{};
    if (!(words >> kind >> entry.iteration >> entry.bytes) || !std::getline(words.ignore(), entry.name)) continue;
    const auto* const found = std::ranges::find(kind_names, kind);
    if (found == kind_names.end() || !stays_inside(entry.name)) continue;
    entry.kind = static_cast<Entry::Kind>(found - kind_names.begin());
    journal.push_back(entry);
  }
  return journal;
}

std::string to_text(const Journal& journal) {
  std::string text;
  for (const Entry& entry : journal)
    text += fmt::format("{} {} {} {}\n", kind_names[static_cast<int>(entry.kind)], entry.iteration, entry.bytes,
                        entry.name);
  return text;
}

}  // namespace IOUtil
