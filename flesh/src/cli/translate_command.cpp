#include <blackthorn/errors.hpp>
#include <iostream>

#include "cli/options.hpp"
#include "loader/translator.hpp"

namespace blackthorn::cli {

int translate_command(const Arguments& arguments) {
  ThornSearch search;
  Arguments overrides;
  bool wants_reference = false;
  Options options(
      "usage: blackthorn translate OLD.par [OPTION...]\n"
      "       blackthorn translate --reference\n\n"
      "Prints the native file that another framework's parameter file stands for.");
  options.repeatable("set", "Thorn::name=VALUE", overrides, "Replace the file's assignment first; repeatable");
  options.flag("reference", wants_reference, "Print what can be translated as a Markdown page");
  options.thorn_search(search);
  const Arguments files = options.parse(arguments);
  if (wants_reference) {
    if (!files.empty()) throw InputError("--reference takes no file");
    std::cout << translator::reference();
    return 0;
  }

  Findings findings;
  const auto source = read_source(only_one(files, "parameter file"), findings);
  const auto file = source ? par::parse(*source, overrides, findings) : std::nullopt;
  std::optional<Source> native;
  if (file && translator::is_foreign(*file)) {
    Catalogue catalogue(search, findings);
    native = translator::translate(*file, catalogue, findings);
  } else if (file) {
    findings.error({source->file}, "it activates no driver that this Blackthorn translates, so it is read as it is");
  }
  if (report(findings) || !native) return 2;
  std::cout << native->text;
  return 0;
}

}  // namespace blackthorn::cli
