#include "table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <sstream>

#include "IOFiles.hpp"

namespace IOUtil {
namespace {

namespace fs = std::filesystem;

constexpr off_t marked_bytes = 512, longest_header = 1 << 18;

std::uint32_t mark_of(const File& file, off_t length) {
  const off_t count = std::min(length, marked_bytes);
  const std::string ends = file.read(0, count) + file.read(length - count, count);
  boost::crc_32_type crc;
  crc.process_bytes(ends.data(), ends.size());
  return crc.checksum();
}

bool matches(const File& file, const Table& table) {
  const auto end = static_cast<off_t>(table.length);
  return file.size() == end + std::ssize(table.footer) && table.mark == mark_of(file, end);
}

bool can_be_written(const fs::path& file) {
  std::error_code ignored;
  return fs::is_regular_file(file, ignored) && ::access(file.c_str(), R_OK | W_OK) == 0;
}

// What follows the last line that has a number: a newline, blank lines, or closing tags.
std::string_view ending_of(std::string_view rows) {
  const std::size_t start = rows.find('\n', rows.find_last_of("0123456789"));
  return start == std::string_view::npos ? "\n" : rows.substr(start);
}

// The length up to the last `ending`, or 0.
off_t length_through(const File& file, std::string_view ending) {
  for (off_t window = marked_bytes;; window *= 2) {
    const off_t start = std::max<off_t>(0, file.size() - window);
    const std::size_t found = file.read(start, window).rfind(ending);
    if (found != std::string::npos) return start + static_cast<off_t>(found + ending.size());
    if (start == 0) return 0;
  }
}

bool is_shared(const fs::path& file) { return file.filename().string().find('-') != std::string::npos; }

}  // namespace

bool Table::is_intact(const fs::path& directory) const {
  return can_be_written(directory / file) && matches(File(directory / file, O_RDONLY), *this);
}

bool Table::cut_back(const fs::path& directory) {
  if (!can_be_written(directory / file)) return false;
  const File text(directory / file, O_RDWR);
  const auto end = static_cast<off_t>(length);
  if (text.size() < end) return false;
  // The first two releases kept no mark.
  if (!mark) mark = mark_of(text, end);
  if (mark != mark_of(text, end)) return false;
  text.replace_end(end, footer);
  return true;
}

bool Table::append(const fs::path& directory, std::string_view header, std::string_view rows,
                   std::string_view new_footer) {
  const fs::path path = directory / file;
  const auto end = static_cast<off_t>(length);
  if (end == 0 ? is_recovered : !can_be_written(path)) return false;
  const File text(path, end == 0 ? O_RDWR | O_CREAT : O_RDWR);
  if (end > 0 && !matches(text, *this)) return false;

  const std::string added = fmt::format("{}{}{}", end == 0 ? header : "", rows, new_footer);
  try {
    text.replace_end(end, added);
  } catch (const std::system_error&) {
    // A full disk must leave neither half a row nor an empty table.
    end == 0 ? remove_file(path) : text.replace_end(end, footer);
    throw;
  }
  footer = new_footer;
  length += added.size() - footer.size();
  mark = mark_of(text, static_cast<off_t>(length));
  is_recovered = false;
  return true;
}

bool begins_with(const fs::path& file, std::string_view header) {
  return ::access(file.c_str(), R_OK) == 0 && fs::is_regular_file(file) &&
         File(file, O_RDONLY).read(0, std::ssize(header)) == header;
}

std::optional<fs::path> keep_whole_rows(const fs::path& file, std::string_view header, std::string_view rows) {
  if (!begins_with(file, header)) return move_out_of_the_way(file);
  const File text(file, O_RDONLY);
  const off_t length = length_through(text, ending_of(rows));
  if (length <= std::ssize(header)) return move_out_of_the_way(file);
  if (length == text.size()) return std::nullopt;
  if (!can_be_written(file)) return move_out_of_the_way(file);
  const fs::path rest = name_out_of_the_way(file);
  replace_file(rest, text.read(length, text.size() - length), false);
  File(file, O_WRONLY).replace_end(length, "");
  return rest;
}

std::set<std::string> series_in(const fs::path& file, std::string_view header) {
  constexpr std::string_view label = "# data columns:";
  const std::string name = file.filename();
  const std::size_t start = header.find(label), dot = name.find('.');
  if (!is_shared(file) || start == std::string_view::npos || dot == std::string::npos) return {name};
  header.remove_prefix(start + label.size());
  std::istringstream columns(std::string(header.substr(0, header.find('\n'))));
  std::set<std::string> series;
  for (std::string column; columns >> column;) series.insert(column.substr(column.find(':') + 1) + name.substr(dot));
  return series;
}

std::set<std::string> series_in(const fs::path& file) {
  const bool needs_header = is_shared(file) && file.extension() == ".asc" && begins_with(file, "#");
  return series_in(file, needs_header ? File(file, O_RDONLY).read(0, longest_header) : "");
}

}  // namespace IOUtil
