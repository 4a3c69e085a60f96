#include "sharing.hpp"

#include <fmt/format.h>

#include <random>

#include "IOFiles.hpp"
#include "IORanks.hpp"

namespace IOHDF5 {
namespace {

namespace fs = std::filesystem;

std::string describe_rank(int rank) {
  std::array<char, MPI_MAX_PROCESSOR_NAME> host{};
  int length = 0;
  MPI_Get_processor_name(host.data(), &length);
  std::error_code ignored;
  return fmt::format("rank {} (on {}, in {})", rank, host.data(), fs::current_path(ignored).string());
}

// In the nearest folder on the way that exists. A relative path stays relative, for each rank to resolve.
std::string make_trial_file(fs::path folder) {
  while (folder.has_relative_path() && !IOUtil::is_present(folder)) folder = folder.parent_path();
  std::random_device random;
  const fs::path file = folder / fmt::format(".blackthorn.trial.{:08x}{:08x}", random(), random());
  try {
    const IOUtil::File made(file, O_WRONLY | O_CREAT | O_EXCL);
  } catch (const std::system_error&) {
    return {};  // the first write to the folder reports this
  }
  return file;
}

}  // namespace

std::string rank_without(blackthorn::Context& context, const fs::path& file) {
  const IOUtil::Ranks ranks(context);
  try {
    ranks.on_each([&] {
      if (ranks.rank() > 0 && !IOUtil::is_present(file)) throw std::runtime_error(describe_rank(ranks.rank()));
    });
  } catch (const std::runtime_error& lacking) {
    return lacking.what();
  }
  return {};
}

void require_shared_folder(blackthorn::Context& context, const fs::path& folder, std::string_view parameter) {
  const IOUtil::Ranks ranks(context);
  if (ranks.count() == 1) return;
  const std::string trial = ranks.from_root([&] { return make_trial_file(folder); });
  if (trial.empty()) return;
  const std::string lacking = rank_without(context, trial);
  const std::string first = ranks.from_root([&] {
    IOUtil::remove_file(trial);
    return describe_rank(0);
  });
  if (!lacking.empty())
    context.reject(parameter, fmt::format("{} and {} do not share the folder {}. All ranks write HDF5 files there "
                                          "together, so set {} to a path that all of them share",
                                          first, lacking, folder.string(), parameter));
}

}  // namespace IOHDF5
