#include "cli/options.hpp"

#include <fmt/format.h>

#include <blackthorn/errors.hpp>
#include <boost/program_options/parsers.hpp>
#include <boost/program_options/variables_map.hpp>
#include <iostream>

#include "text/names.hpp"

namespace blackthorn::cli {

namespace po = boost::program_options;

namespace {

constexpr unsigned help_width = 110;

}  // namespace

Options::Options(std::string usage) : usage_(std::move(usage)), options_("Options", help_width) {
  options_.add_options()("help,h", "Print this text");
}

void Options::flag(const char* name, bool& target, const char* help) {
  options_.add_options()(name, po::bool_switch(&target), help);
}

void Options::value(const char* name, const char* placeholder, std::string& target, const char* help) {
  options_.add_options()(name, po::value(&target)->value_name(placeholder), help);
}

void Options::value(const char* name, const char* placeholder, int& target, const char* help) {
  options_.add_options()(name, po::value(&target)->value_name(placeholder), help);
}

void Options::repeatable(const char* name, const char* placeholder, Arguments& target, const char* help) {
  options_.add_options()(name, po::value(&target)->value_name(placeholder), help);
}

void Options::thorn_search(ThornSearch& target) {
  const auto set_paths = [&](const Arguments& folders) { target.thorn_paths.assign(folders.begin(), folders.end()); };
  const auto set_configuration = [&](const std::string& folder) { target.configuration = folder; };
  options_.add_options()("thorn-path", po::value<Arguments>()->value_name("DIR")->notifier(set_paths),
                         "Also look for built thorns in DIR; repeatable");
  options_.add_options()("config", po::value<std::string>()->value_name("DIR")->notifier(set_configuration),
                         "Use the thorns of this configuration, and not the shipped ones");
}

Arguments Options::parse(const Arguments& arguments) const {
  try {
    // An abbreviation that works today would break when an option is added.
    const int style = po::command_line_style::default_style & ~po::command_line_style::allow_guessing;
    const auto parsed = po::command_line_parser(arguments).options(options_).style(style).run();
    // An unset shell variable must not pass for an option that was left out.
    for (const po::option& option : parsed.options) {
      if (option.value != Arguments{""}) continue;
      throw InputError(option.string_key.empty() ? "an argument is empty" : "--" + option.string_key + " is empty");
    }
    po::variables_map values;
    po::store(parsed, values);
    if (values.count("help") > 0) {
      std::cout << usage_ << "\n\n" << options_;
      throw HelpShown{};
    }
    po::notify(values);
    return po::collect_unrecognized(parsed.options, po::include_positional);
  } catch (const po::unknown_option& error) {
    std::vector<std::string> names;
    for (const auto& option : options_.options()) names.push_back("--" + option->long_name());
    const std::string given = error.get_option_name(), name = given.substr(0, given.find('='));
    const std::string hint = did_you_mean(name, names);
    throw InputError(fmt::format("unknown option '{}'{}", name, hint.empty() ? "; --help lists the options" : hint));
  } catch (const po::error& error) {
    throw InputError(error.what());
  }
}

const std::string& only_one(const Arguments& operands, std::string_view what) {
  if (operands.empty()) throw InputError(fmt::format("no {} was given; --help shows how to call this command", what));
  if (operands.size() > 1)
    throw InputError(fmt::format("expected one {}, but got '{}'", what, join(operands, "' and '")));
  return operands.front();
}

bool report(const Findings& findings) {
  std::cerr << findings.text();
  return findings.has_errors();
}

}  // namespace blackthorn::cli
