// A text file that grows by rows, and what the run knows of it. Anyone may change the file between two rows.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <set>
#include <string>
#include <string_view>

namespace IOUtil {

struct Table {
  std::string file;                     // relative to the run's directory
  std::uintmax_t length = 0;            // without the footer
  std::optional<std::uint32_t> mark{};  // a checksum of the first and last bytes of that length
  std::string footer{};
  bool is_recovered = false;  // an earlier start wrote all its rows, perhaps with other columns

  // Whether the file is as the run left it.
  bool is_intact(const std::filesystem::path& directory) const;
  // Cuts off whatever follows the length. False, and nothing is cut, if the file does not begin as it did.
  bool cut_back(const std::filesystem::path& directory);
  // False, and nothing is written, if the file is not intact.
  bool append(const std::filesystem::path& directory, std::string_view header, std::string_view rows,
              std::string_view new_footer);
};

bool begins_with(const std::filesystem::path& file, std::string_view header);

// Leaves a file that others have changed in a state that readers can use. Whatever is not the header and whole
// outputs, each of which ends as `rows` does, goes to another file, whose name is returned.
std::optional<std::filesystem::path> keep_whole_rows(const std::filesystem::path& file, std::string_view header,
                                                     std::string_view rows);

// What a reader of Carpet's layouts finds in a file, as the names that each column's own file would have.
std::set<std::string> series_in(const std::filesystem::path& file, std::string_view header);
// The same for a file that exists.
std::set<std::string> series_in(const std::filesystem::path& file);

}  // namespace IOUtil
