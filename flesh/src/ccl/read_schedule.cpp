// The meaning of schedule.ccl.
#include <fmt/format.h>

#include "ccl/readers.hpp"

namespace blackthorn::ccl {
namespace {

constexpr int max_patch_depth = 1024;

std::string read_bin(const Syntax& name, const Reader& reader) {
  static const std::vector<std::string> bins = split_words(
      "STARTUP WRAGH PARAMCHECK RECOVER_PARAMETERS BASEGRID INITIAL POSTINITIAL POSTPOSTINITIAL CPINITIAL "
      "RECOVER_VARIABLES POST_RECOVER_VARIABLES PREREGRID POSTPROLONG POSTREGRID PRESTEP EVOL POSTRESTRICT POSTSTEP "
      "ANALYSIS "
      "OUTPUT CHECKPOINT TERMINATE SHUTDOWN");
  static const std::vector<std::string> refinement_bins =
      split_words("PREREGRIDINITIAL POSTREGRIDINITIAL POSTRESTRICTINITIAL");
  const std::string bare = without_cctk(name.text);
  for (const std::string& bin : bins) {
    if (same_name(bin, bare)) return bin;
  }
  if (contains_name(refinement_bins, bare)) {
    reader.refuse(name, fmt::format("the bin {}", name.text), "mesh refinement sets up its initial levels in WRAGH");
  } else {
    const std::string near = did_you_mean(bare, bins);
    reader.error(name, fmt::format("there is no bin '{}'{}", name.text,
                                   near.empty() ? "; to join a schedule group, write IN" : near));
  }
  return {};
}

void read_parent(const Syntax& preposition, const Reader& reader, ScheduleItem& item) {
  if (!item.parent.text.empty() || preposition.children.size() > 1) {
    return reader.error(preposition,
                        fmt::format("'{}' can have only one place; schedule it again for another", item.name));
  }
  const Syntax& name = preposition.children[0];
  item.parent = reader.name(name);
  // To Cactus, a bin is a group whose name starts with CCTK_.
  item.parent_is_bin = preposition.kind == "AT" || lower_case(name.text).starts_with("cctk_");
  if (item.parent_is_bin) item.parent.text = read_bin(name, reader);
}

void read_prepositions(const Syntax& syntax, const Reader& reader, ScheduleItem& item) {
  const Syntax& prepositions = syntax.at("prepositions");
  for (const Syntax& preposition : prepositions.children) {
    if (preposition.kind == "AT" || preposition.kind == "IN") {
      read_parent(preposition, reader, item);
    } else if (preposition.kind == "AS") {
      if (prepositions.find("AS") != &preposition) reader.error(preposition, "AS is given twice");
      item.alias = preposition.at("name").text;
    } else {
      auto& names = preposition.kind == "BEFORE"  ? item.before
                    : preposition.kind == "AFTER" ? item.after
                    : preposition.kind == "WHILE" ? item.while_nonzero
                                                  : item.if_nonzero;
      for (const Syntax& name : preposition.children) names.push_back(reader.name(name));
    }
  }
  if (!item.is_group && !prepositions.find("AT") && !prepositions.find("IN")) {
    reader.error(syntax.at("name"), fmt::format("the routine '{}' needs AT a bin or IN a group", item.name));
  }
}

Extent extent_of(std::string_view region) {
  if (same_name(region, "interior") || same_name(region, "in")) return Extent::interior;
  if (same_name(region, "interiorwithboundary")) return Extent::interior_with_boundary;
  return same_name(region, "boundary") ? Extent::boundary : Extent::everywhere;
}

void read_accesses(const Syntax& clause, const Reader& reader, ScheduleItem& item) {
  auto& accesses = clause.kind == "READS"         ? item.reads
                   : clause.kind == "WRITES"      ? item.writes
                   : clause.kind == "INVALIDATES" ? item.invalidates
                   : clause.kind == "SYNC"        ? item.syncs
                                                  : item.triggers;
  // As in Cactus, a region holds for the rest of its clause.
  Extent extent = clause.kind == "WRITES" ? Extent::interior : Extent::everywhere;
  for (const Syntax& access : clause.children) {
    if (const Syntax* region = access.find("region")) extent = extent_of(region->text);
    if (const Syntax* region = access.find("no_region"))
      reader.refuse(*region, fmt::format("the region {}", region->text));
    accesses.push_back({reader.name(access.at("name")), extent});
  }
}

void read_options(const Syntax& clause, const Reader& reader, ScheduleItem& item) {
  for (const Syntax& option : clause.children) {
    if (!reader.choose(option, "option", {"global", "local"})) continue;
    if (item.options.empty()) item.options.push_back(lower_case(option.text));
    if (!same_name(item.options[0], option.text)) reader.error(option, "a routine cannot be both global and local");
  }
}

void read_routine_tags(const Syntax& clause, const Reader& reader, ScheduleItem& item) {
  for (const Syntax& tag : clause.children) {
    if (!reader.choose(
            tag.at("name"), "schedule tag",
            {"staged", "all_evolved", "patch_depth", "handles_levels", "each_level", "unchecked", "guessed"}))
      continue;
    const std::string key = lower_case(tag.at("name").text);
    const int value = key == "patch_depth" ? reader.integer(tag.at("value"), key, 1, max_patch_depth)
                                           : reader.integer(tag.at("value"), key, 0, 1);
    if (item.tags.contains(key)) reader.error(tag, fmt::format("the tag '{}' is given twice", key));
    // A switch that is off is the same as none.
    if (value != 0) item.tags[key] = std::to_string(value);
  }
}

void read_storage(const Syntax& statement, const Expression& condition, const Reader& reader, Thorn& thorn) {
  for (const Syntax& group : statement.children) {
    Storage storage{reader.name(group.at("name")), std::nullopt, condition};
    if (const Syntax* levels = group.find("time_levels")) {
      storage.time_levels = read_expression(levels->children[0], reader, thorn);
    }
    thorn.storage.push_back(std::move(storage));
  }
}

// The flesh would take no notice of these.
void refuse_misplaced_clause(const Syntax& clause, bool is_in_group, const Reader& reader) {
  if (clause.kind == "TAGS") {
    for (const Syntax& tag : clause.children) {
      const std::string_view key = tag.at("name").text;
      const bool is_for_routines = contains_name({"all_evolved", "patch_depth", "each_level", "guessed"}, key);
      if (!(is_in_group ? is_for_routines : same_name(key, "staged"))) continue;
      reader.refuse(tag, fmt::format("the tag '{}' on a {}", key, is_in_group ? "group" : "routine"));
    }
  } else if (is_in_group && clause.kind != "STORAGE" && clause.kind != "SYNC" && clause.kind != "LANG") {
    reader.refuse(clause, fmt::format("{} on a group", clause.kind), "give it to the group's routines");
  }
}

void read_item(const Syntax& syntax, const Expression& condition, const Reader& reader, Thorn& thorn) {
  ScheduleItem item;
  item.name = item.alias = syntax.at("name").text;
  item.where = reader.where(syntax.at("name").text);
  item.description = syntax.at("description").unquoted();
  item.condition = condition;
  item.is_group = syntax.find("group") != nullptr;
  read_prepositions(syntax, reader, item);
  for (const Syntax& clause : syntax.at("clauses").children) {
    refuse_misplaced_clause(clause, item.is_group, reader);
    if (clause.kind == "LANG") {
      reader.choose(clause, "language", {"C++", "C"});
    } else if (clause.kind == "STORAGE") {
      read_storage(clause, condition, reader, thorn);
    } else if (clause.kind == "OPTIONS") {
      read_options(clause, reader, item);
    } else if (clause.kind == "TAGS") {
      read_routine_tags(clause, reader, item);
    } else {
      read_accesses(clause, reader, item);
    }
  }
  thorn.schedule.push_back(std::move(item));
}

void read_statement(const Syntax& statement, const Expression& condition, const Reader& reader, Thorn& thorn) {
  if (statement.kind == "item") {
    read_item(statement, condition, reader, thorn);
  } else if (statement.kind == "STORAGE") {
    read_storage(statement, condition, reader, thorn);
  } else if (statement.kind == "if") {
    const Expression test = read_expression(statement.children[0], reader, thorn);
    read_statement(statement.children[1], both(condition, test), reader, thorn);
    if (statement.children.size() > 2) {
      read_statement(statement.children[2], both(condition, negation(test)), reader, thorn);
    }
  } else {
    for (const Syntax& inner : statement.children) read_statement(inner, condition, reader, thorn);
  }
}

}  // namespace

void read_schedule(const Syntax& file, const Reader& reader, Thorn& thorn) { read_statement(file, {}, reader, thorn); }

}  // namespace blackthorn::ccl
