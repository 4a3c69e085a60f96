#include "checkpoint_store.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <nlohmann/json.hpp>

#include "IOFiles.hpp"
#include "IOUtil.hpp"

namespace IOHDF5 {
namespace {

namespace fs = std::filesystem;

fs::path resolved(const fs::path& path) { return fs::weakly_canonical(fs::absolute(path) / "."); }

bool is_same(const fs::path& one, const fs::path& other) { return resolved(one) / "" == resolved(other) / ""; }

// Which run wrote each checkpoint of a store. Paths are kept relative to the store, so that a tree can be moved.
class Owners {
 public:
  explicit Owners(const Store& store) : store_(store), file_(store.folder / fmt::format(".{}.owners", store.stem)) {
    if (!IOUtil::is_present(file_)) return;
    const auto list = nlohmann::json::parse(IOUtil::File(file_, O_RDONLY).read(), nullptr, false);
    if (!list.is_object()) return;
    for (const auto& [name, directory] : list.items())
      if (directory.is_string()) listed_[name] = directory.get<std::string>();
  }

  // Nothing is known of a file that the first release wrote, that was copied here, or whose run has been moved.
  std::optional<fs::path> of(int iteration) const {
    const auto entry = listed_.find(store_.file(iteration).filename());
    if (entry != listed_.end()) return if_run(store_.folder / entry->second);
    const fs::path parent = resolved(store_.folder / "..");
    return is_same(parent / usual_folder, store_.folder) ? if_run(parent) : std::nullopt;
  }

  bool is_own(int iteration) const {
    const std::optional<fs::path> owner = of(iteration);
    if (owner) return is_same(*owner, store_.run_directory);
    return store_.remembered.contains(iteration) || is_same(store_.folder, store_.run_directory / usual_folder);
  }

  void add(int iteration) {
    if (of(iteration) && is_own(iteration)) return;
    std::erase_if(listed_, [&](const auto& entry) {
      const fs::path file = store_.folder / entry.first;
      return !IOUtil::is_present(file) && !IOUtil::is_present(IOUtil::draft_of(file));
    });
    listed_[store_.file(iteration).filename()] = fs::relative(store_.run_directory, store_.folder);
    // A path need not be UTF-8.
    const std::string text = nlohmann::json(listed_).dump(1, ' ', false, nlohmann::json::error_handler_t::replace);
    IOUtil::replace_file(file_, text + '\n', true);
  }

 private:
  std::optional<fs::path> if_run(const fs::path& directory) const {
    const bool is_run =
        is_same(directory, store_.run_directory) || IOUtil::is_present(directory / IOUtil::journal_file);
    return is_run ? std::optional(resolved(directory)) : std::nullopt;
  }

  const Store& store_;
  fs::path file_;
  std::map<std::string, std::string> listed_;
};

}  // namespace

std::filesystem::path set_aside(std::filesystem::path file) { return file += ".unused"; }

std::filesystem::path Store::file(int iteration) const { return folder / fmt::format("{}.it_{}.h5", stem, iteration); }

std::filesystem::path Store::lock_file() const { return folder / fmt::format(".{}.lock", stem); }

std::vector<int> Store::iterations(std::string_view suffix) const {
  std::vector<int> found;
  if (!IOUtil::is_present(folder) || !std::filesystem::is_directory(folder)) return found;
  const std::string start = stem + ".it_";
  std::error_code error;
  const std::filesystem::directory_iterator entries(folder, error);
  if (error && error != std::errc::no_such_file_or_directory) IOUtil::fail("read", folder, error.value());
  for (const auto& entry : entries) {
    const std::string name = entry.path().filename();
    if (!name.starts_with(start)) continue;
    int iteration = -1;
    std::from_chars(name.data() + start.size(), name.data() + name.size(), iteration);
    if (iteration >= 0 && name == (file(iteration).filename() += suffix)) found.push_back(iteration);
  }
  std::ranges::sort(found, std::greater());
  return found;
}

std::vector<int> Store::own_iterations(std::string_view suffix) const {
  std::vector<int> found = iterations(suffix);
  std::erase_if(found, [owners = Owners(*this)](int iteration) { return !owners.is_own(iteration); });
  return found;
}

std::vector<int> Store::other_iterations() const {
  std::vector<int> found = iterations();
  std::erase_if(found, [owners = Owners(*this)](int iteration) { return owners.is_own(iteration); });
  return found;
}

std::string Store::describe_owner(int iteration) const {
  const std::optional<fs::path> owner = Owners(*this).of(iteration);
  return owner ? "the run in " + fs::proximate(*owner).string() : "another run";
}

void Store::claim(int iteration) const {
  IOUtil::make_folder(folder);
  Owners owners(*this);
  if (IOUtil::is_present(file(iteration)) && !owners.is_own(iteration))
    throw std::runtime_error(fmt::format("cannot write {}: {} has written it; choose another IO::checkpoint_dir",
                                         file(iteration).string(), describe_owner(iteration)));
  owners.add(iteration);
}

void Store::keep_newest(std::size_t count) const {
  const std::vector<int> own = own_iterations();
  for (std::size_t n = count; n < own.size(); ++n) IOUtil::remove_file(file(own[n]));
  for (const int iteration : own_iterations(IOUtil::draft_of("").string()))
    IOUtil::remove_file(IOUtil::draft_of(file(iteration)));
}

void Store::set_aside_after(int iteration) const {
  for (const int later : own_iterations())
    if (later > iteration) IOUtil::rename_file(file(later), set_aside(file(later)));
}

std::optional<fs::path> Store::move_others_after(int iteration) const {
  std::vector<int> others = other_iterations();
  std::erase_if(others, [&](int other) { return other <= iteration; });
  if (others.empty()) return std::nullopt;
  fs::path target;
  for (int number = 1; target.empty() || IOUtil::is_present(target); ++number)
    target = folder / fmt::format("replaced-{}", number);
  IOUtil::make_folder(target);
  for (const int other : others) IOUtil::rename_file(file(other), target / file(other).filename());
  return target;
}

}  // namespace IOHDF5
