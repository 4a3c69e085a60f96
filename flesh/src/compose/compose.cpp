#include "compose/compose.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nlohmann/json.hpp>
#include <thread>

#include "ccl/thorn_list.hpp"
#include "compose/adapter.hpp"
#include "compose/files.hpp"
#include "compose/selection.hpp"
#include "loader/layout.hpp"
#include "seal/seal.hpp"
#include "text/files.hpp"
#include "text/names.hpp"

namespace blackthorn::compose {

namespace fs = std::filesystem;

namespace {

// The folder for everything that is unfinished. It also marks what a failed first attempt leaves as ours.
constexpr const char* workshop = "blackthorn-build";

void check_output(const fs::path& output, Findings& findings) {
  if (!is_vacant(output) && !fs::exists(output / layout::configuration_record) && !fs::exists(output / workshop))
    findings.error({output.string()}, "this is neither a configuration nor an empty folder; choose another --output");
}

void run_cmake(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "cmake");
  std::vector<char*> words;
  for (auto& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  pid_t child = 0;
  if (const int error = posix_spawnp(&child, words[0], nullptr, nullptr, words.data(), environ); error != 0)
    throw std::system_error(error, std::generic_category(), "cannot start cmake, which builds the thorns");
  int status = 0;
  if (waitpid(child, &status, 0) < 0 || status != 0)
    throw std::runtime_error("the thorns could not be built; the cause is above");
}

void build_from_source(std::vector<ListedThorn>& thorns, const std::vector<fs::path>& roots, const fs::path& project) {
  const auto tree = project / "tree";
  std::vector<std::string> names, folders;
  for (auto& thorn : thorns) {
    if (thorn.source.empty()) continue;
    names.push_back(thorn.declarations.name);
    folders.push_back(thorn.source.string());
    thorn.module = tree / (thorn.declarations.name + ".so");
  }
  if (names.empty()) return;
  // A thorn that is not listed can still export headers.
  auto searched = folders;
  for (const auto& root : roots)
    for (const auto& folder : thorn_folders_under(root)) searched.push_back(folder.string());

  fs::copy_file(layout::cmake_package() / "Compose.cmake", project / "CMakeLists.txt",
                fs::copy_options::overwrite_existing);
  // --fresh lets the configuration and Blackthorn move. It keeps the compiled files.
  run_cmake({"--fresh", "--log-level=WARNING", "--no-warn-unused-cli", "-S", project.string(), "-B", tree.string(),
             "-DBlackthorn_DIR=" + layout::cmake_package().string(), "-DTHORN_NAMES=" + join(names, ";"),
             "-DTHORN_FOLDERS=" + join(folders, ";"), "-DBLACKTHORN_THORN_SOURCES=" + join(searched, ";")});
  run_cmake(
      {"--build", tree.string(), "--parallel", std::to_string(std::max(1U, std::thread::hardware_concurrency()))});
}

// Copies, and not links, so that the configuration stays as recorded when its thorns are rebuilt.
nlohmann::ordered_json copy_thorn(const ListedThorn& thorn, const fs::path& folder) {
  const auto& name = thorn.declarations.name;
  fs::copy_file(thorn.module, folder / (name + ".so"));
  const auto suite = fs::path(thorn.module).replace_extension(layout::suite);
  if (fs::is_directory(suite)) fs::copy(suite, folder / (name + layout::suite), fs::copy_options::recursive);
  // Results that `test --update` stored in the copy would be lost at the next composition.
  if (fs::is_symlink(suite))
    fs::create_directory_symlink(fs::absolute(suite).parent_path() / fs::read_symlink(suite),
                                 folder / (name + layout::suite_source));
  const auto seal = examine_module(folder / (name + ".so"));
  return {{"name", name},
          {"implementation", thorn.declarations.implementation},
          {thorn.source.empty() ? "module" : "source", (thorn.source.empty() ? thorn.module : thorn.source).string()},
          {"checksum", fmt::format("{:08x}", seal.checksum)},
          {"instructions", join(seal.instructions, " ")}};
}

void assemble(const std::vector<ListedThorn>& thorns, const Source& list, const fs::path& output) {
  const auto modules = output / workshop / layout::configuration_modules;
  fs::remove_all(modules);
  fs::create_directories(modules);
  nlohmann::ordered_json record{{"version", BLACKTHORN_VERSION},
                                {"abi", BLACKTHORN_ABI_VERSION},
                                {"list", {{"file", list.file}, {"text", list.text}}}};
  for (const auto& thorn : thorns) record["thorns"].push_back(copy_thorn(thorn, modules));
  const auto record_file = output / workshop / layout::configuration_record;
  write_text(record_file, record.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + "\n");

  // Without its record a folder is no configuration, so an interruption here cannot leave half of one.
  fs::remove(output / layout::configuration_record);
  fs::remove_all(output / layout::configuration_modules);
  fs::rename(modules, output / layout::configuration_modules);
  fs::rename(record_file, output / layout::configuration_record);
  if (fs::is_empty(output / workshop)) fs::remove(output / workshop);
}

}  // namespace

std::size_t make_configuration(Request request, Findings& findings) {
  check_output(request.output, findings);
  const auto list = read_source(request.list, findings);
  if (!list) return 0;
  auto names = ccl::parse_thorn_list(*list, findings);
  const auto output = fs::absolute(request.output);
  if (!findings.has_errors() && !adapter::adapt(names, request, output / workshop / "adapted", findings)) return 0;
  auto thorns = select_thorns(names, request, findings);
  if (thorns.empty() && !findings.has_errors()) findings.error({list->file}, "the list names no thorn");
  for (const auto& thorn : thorns) {
    if (thorn.source.empty()) continue;
    check_buildable_path(thorn.source, findings);
    check_buildable_path(output, findings);
  }
  if (findings.has_errors()) return 0;

  fs::create_directories(output / workshop);
  build_from_source(thorns, request.sources, output / workshop);
  assemble(thorns, *list, output);
  return thorns.size();
}

}  // namespace blackthorn::compose
