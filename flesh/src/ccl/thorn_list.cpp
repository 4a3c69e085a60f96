#include "ccl/thorn_list.hpp"

#include <fmt/format.h>

#include <cctype>
#include <set>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

constexpr std::string_view name_letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

class ThornListReader {
 public:
  explicit ThornListReader(const Reader& reader) : reader_(reader) {}

  std::vector<Name> read(const Syntax& file) {
    for (const Syntax& statement : file.children) {
      if (statement.kind == "definition") definitions_[std::string(statement.at("name").text)] = value_of(statement);
      if (statement.kind == "setting") read_setting(statement);
      if (statement.kind == "entry" && target_holds_thorns_) read_entry(statement);
    }
    return thorns_;
  }

 private:
  std::string value_of(const Syntax& directive) const {
    const Syntax* value = directive.find("value");
    return value ? expand(*value) : "";
  }

  // An undefined $NAME stays as it is.
  std::string expand(const Syntax& syntax) const {
    constexpr std::size_t max_length = 4096;
    std::string result;
    for (std::string_view rest = syntax.text; !rest.empty();) {
      const std::string_view word = rest.substr(0, rest[0] == '$' ? rest.find_first_not_of(name_letters, 1) : 1);
      const auto found = word[0] == '$' ? definitions_.find(word.substr(1)) : definitions_.end();
      result += found == definitions_.end() ? word : found->second;
      rest.remove_prefix(word.size());
      if (result.size() > max_length) {
        reader_.error(syntax, fmt::format("this expands to more than {} characters", max_length));
        return {};
      }
    }
    return result;
  }

  void read_setting(const Syntax& setting) {
    static const std::vector<std::string> known = split_words(
        "CRL_VERSION DEFINE TARGET TYPE URL AUTH_URL ANON_USER ANON_PASS LOCAL_PATH REPO_PATH REPO_BRANCH NAME "
        "CHECKOUT DESC");
    const Syntax& name = setting.at("name");
    if (same_name(name.text, "TARGET")) {
      std::string target = lower_case(value_of(setting));
      while (target.ends_with('/')) target.pop_back();
      target_holds_thorns_ = target.ends_with("arrangements") || target == "$arr";
    } else if (same_name(name.text, "INCLUDE")) {
      reader_.refuse(name, "!INCLUDE", "copy the other list into this one");
    } else if (same_name(name.text, "DEFINE") || same_name(name.text, "CHECKOUT")) {
      reader_.error(name, fmt::format("!{} needs an '='", name.text));
    } else if (!contains_name(known, name.text)) {
      reader_.warning(name, fmt::format("the directive '{}' is unknown{}", name.text, did_you_mean(name.text, known)));
    }
  }

  void read_entry(const Syntax& entry) {
    const std::string path = expand(entry);
    const std::string name = path.substr(path.find('/') + 1);
    // An arrangement's manual is listed like a thorn.
    if (name == "doc") return;
    if (name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
        name.find_first_not_of(name_letters) != std::string::npos) {
      reader_.error(entry, fmt::format("expected Arrangement/Thorn, but found '{}'", entry.text));
    } else if (!seen_.insert(lower_case(name)).second) {
      reader_.warning(entry, fmt::format("the thorn '{}' is listed twice", name));
    } else {
      thorns_.push_back({name, reader_.where(entry.text)});
    }
  }

  const Reader& reader_;
  std::map<std::string, std::string, std::less<>> definitions_;
  // Under other targets, a list fetches tools and manuals.
  bool target_holds_thorns_ = true;
  std::set<std::string> seen_;
  std::vector<Name> thorns_;
};

}  // namespace

std::vector<Name> parse_thorn_list(const Source& source, Findings& findings) {
  const Reader reader(source, findings);
  const auto file = reader.parse(Grammar::thorn_list);
  return file ? ThornListReader(reader).read(*file) : std::vector<Name>{};
}

}  // namespace blackthorn::ccl
