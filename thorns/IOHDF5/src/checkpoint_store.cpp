#include "checkpoint_store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "IOFiles.hpp"

namespace IOHDF5 {

std::filesystem::path set_aside(std::filesystem::path file) { return file += ".unused"; }

std::filesystem::path Store::file(int iteration) const { return folder / fmt::format("{}.it_{}.h5", stem, iteration); }

std::filesystem::path Store::lock_file() const { return folder / fmt::format(".{}.lock", stem); }

std::vector<int> Store::iterations(std::string_view suffix) const {
  std::vector<int> found;
  if (!IOUtil::is_present(folder) || !std::filesystem::is_directory(folder)) return found;
  const std::string start = stem + ".it_";
  for (const auto& entry : std::filesystem::directory_iterator(folder)) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(start)) continue;
    int iteration = -1;
    std::from_chars(name.data() + start.size(), name.data() + name.size(), iteration);
    if (iteration >= 0 && name == (file(iteration).filename() += suffix)) found.push_back(iteration);
  }
  std::ranges::sort(found, std::greater());
  return found;
}

void Store::keep_newest(std::size_t count) const {
  const std::vector<int> all = iterations();
  for (std::size_t n = count; n < all.size(); ++n) IOUtil::remove_file(file(all[n]));
  for (const int iteration : iterations(IOUtil::draft_of("").string()))
    IOUtil::remove_file(IOUtil::draft_of(file(iteration)));
}

void Store::set_aside_after(int iteration) const {
  for (const int later : iterations())
    if (later > iteration) IOUtil::rename_file(file(later), set_aside(file(later)));
}

}  // namespace IOHDF5
