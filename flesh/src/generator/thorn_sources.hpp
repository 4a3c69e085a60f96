// Thorns in source form, and the search for those that one of them names.
#pragma once

#include <deque>
#include <filesystem>
#include <set>

#include "ccl/parse.hpp"

namespace blackthorn::generator {

struct SourceThorn {
  std::string name;
  std::filesystem::path folder;
  ccl::ThornSources sources;
  std::optional<ccl::Thorn> declarations;  // none if `findings` has errors
  Findings findings;
};

// The name in its blackthorn_add_thorn(), or else that of the folder.
std::string thorn_name(const std::filesystem::path& folder);
SourceThorn read_thorn(std::string name, const std::filesystem::path& folder);

// `root` if it is a thorn's folder, and otherwise the thorns directly inside it, sorted.
std::vector<std::filesystem::path> thorn_folders(const std::filesystem::path& root);

// A thorn and the others that it may refer to. A broken one matters only if it seems to be the one that is wanted.
class Neighbourhood {
 public:
  // Earlier roots come first.
  Neighbourhood(SourceThorn thorn, const std::vector<std::filesystem::path>& roots);

  const SourceThorn& thorn() const { return thorns_.front(); }

  // Null, with an error, if there is none.
  const SourceThorn* implementer(const ccl::Name& implementation, Findings& findings);
  const SourceThorn* exporter(const ccl::Name& header, Findings& findings);

  // The thorn itself, then all that it inherits or is a friend of, directly or not.
  std::vector<const ccl::Thorn*> ancestry(Findings& findings);

  // The folders of the thorn and of those that have been asked for.
  const std::set<std::filesystem::path>& consulted() const { return consulted_; }

 private:
  bool report_broken(std::string_view keyword, const ccl::Name& wanted, Findings& findings) const;

  std::deque<SourceThorn> thorns_;
  std::set<std::filesystem::path> consulted_;
};

}  // namespace blackthorn::generator
