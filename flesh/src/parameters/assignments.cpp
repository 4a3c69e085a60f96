#include "parameters/assignments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "par/evaluate.hpp"
#include "parameters/conversion.hpp"
#include "parameters/hints.hpp"
#include "text/names.hpp"

namespace blackthorn {

namespace {

using par::Mistake;
using par::Statement;
using FindParameter = std::function<ParameterValue*(std::string_view)>;

class Assignments {
 public:
  Assignments(const par::File& file, std::span<const ccl::Thorn* const> active, const KnownThorns& known,
              const FindParameter& find, Findings& findings)
      : statements_(*file.statements),
        active_(active),
        known_(known),
        find_(find),
        findings_(findings),
        evaluator_(file.base_name,
                   [this](const par::Step& step, const par::Value* index) { return read(step, index); }),
        thorns_are_missing_(
            !std::ranges::all_of(file.active_thorns, [&](const ccl::Name& name) { return is_active(name.text); })) {}

  void run() {
    for (const Statement& statement : statements_.overrides) reporting(statement, &Assignments::note_override);
    for (const Statement& statement : statements_.file) reporting(statement, &Assignments::execute);
    // Evaluating an override as late as possible lets it use the file's variables.
    for (const Statement& statement : statements_.overrides) apply_override(statement);
  }

 private:
  // What has happened to one value of a parameter.
  struct History {
    const Statement *override = nullptr, *assigned_by = nullptr, *read_by = nullptr;
    bool has_failed = false;
  };

  History& history(const ParameterValue& parameter, std::size_t element) {
    std::vector<History>& elements = histories_[&parameter];
    elements.resize(parameter.values.size());
    return elements[element];
  }

  bool is_active(std::string_view prefix) const {
    return std::ranges::any_of(active_, [&](const ccl::Thorn* thorn) { return has_prefix(*thorn, prefix); });
  }

  std::string place_of(const Statement& statement) const {
    const Location where = statements_.locate(statement, statement.offset);
    return where.line == 0 ? "in " + where.file : fmt::format("on line {}", where.line);
  }

  void flush_warnings() {
    for (const Mistake& warning : evaluator_.take_warnings()) warn(warning.offset, warning.cause);
  }

  void warn(std::size_t offset, const std::string& cause) {
    findings_.warning(statements_.locate(*current_, offset), cause);
  }

  void reporting(const Statement& statement, void (Assignments::*work)(const Statement&)) {
    if (findings_.is_full()) return;
    flush_warnings();
    const Statement* const outer = std::exchange(current_, &statement);
    try {
      (this->*work)(statement);
    } catch (const Mistake& mistake) {
      if (!mistake.cause.empty()) findings_.error(statements_.locate(statement, mistake.offset), mistake.cause);
    }
    flush_warnings();
    current_ = outer;
  }

  ParameterValue& parameter_named(const std::string& name, std::size_t offset) const {
    if (ParameterValue* parameter = find_(name)) return *parameter;
    // The prefix may be the implementation of a thorn that was already reported as missing.
    if (thorns_are_missing_ && !is_active(name.substr(0, name.find(':')))) throw Mistake{offset, ""};
    throw Mistake{offset, explain_unknown_parameter(name, active_, known_)};
  }

  static std::size_t element_of(const ParameterValue& parameter, const par::Value* index, std::size_t offset) {
    const int size = parameter.declaration->array_size;
    if (size == 0 && index == nullptr) return 0;
    const std::string name = full_name(parameter);
    if (size == 0) throw Mistake{offset, name + " is not an array"};
    if (index == nullptr) throw Mistake{offset, fmt::format("{0} is an array; did you mean '{0}[0]'?", name)};
    const auto element = index->whole_number();
    if (element && *element >= 0 && *element < size) return static_cast<std::size_t>(*element);
    throw Mistake{offset, fmt::format("{} has the indices 0 to {}, not {}", name, size - 1, index->description())};
  }

  std::size_t target_element(const ParameterValue& parameter, const Statement& statement) {
    if (statement.index.empty()) return element_of(parameter, nullptr, statement.offset);
    const par::Value index = evaluator_.evaluate(statement.index);
    return element_of(parameter, &index, statement.offset);
  }

  static bool sets_whole_array(const ParameterValue& parameter, const Statement& statement) {
    return statement.is_list && statement.index.empty() && parameter.declaration->array_size > 0;
  }

  void note_override(const Statement& statement) {
    if (statement.kind == Statement::Kind::variable) {
      variable_overrides_[statement.name] = &statement;
    } else if (statement.kind == Statement::Kind::parameter) {
      const ParameterValue& parameter = parameter_named(statement.name, statement.offset);
      if (sets_whole_array(parameter, statement)) {
        for (std::size_t i = 0; i < parameter.values.size(); ++i) history(parameter, i).override = &statement;
      } else {
        history(parameter, target_element(parameter, statement)).override = &statement;
      }
    } else {
      return;
    }
    pending_.push_back(&statement);
  }

  void apply_override(const Statement& statement) {
    if (std::erase(pending_, &statement) > 0) reporting(statement, &Assignments::execute);
  }

  void execute(const Statement& statement) {
    if (statement.kind == Statement::Kind::variable) define_variable(statement);
    if (statement.kind != Statement::Kind::parameter) return;
    ParameterValue& parameter = parameter_named(statement.name, statement.offset);
    const bool takes_text = holds_text(parameter.declaration->type);
    if (takes_text && !statement.is_list) {
      assign(parameter, target_element(parameter, statement), par::string_reading(statement));
    } else if (takes_text && statement.source != 0 && !sets_whole_array(parameter, statement)) {
      assign(parameter, target_element(parameter, statement), statement.unquoted_string);
    } else if (statement.not_an_expression) {
      throw Mistake{*statement.not_an_expression};
    } else if (statement.is_list) {
      assign_list(parameter, statement);
    } else {
      assign(parameter, target_element(parameter, statement), statement.values.front());
    }
  }

  void define_variable(const Statement& statement) {
    const auto override = variable_overrides_.find(statement.name);
    if (override != variable_overrides_.end() && statement.source == 0) {
      defined_in_file_.push_back(statement.name);
      std::erase(pending_, override->second);
      reporting(*override->second, &Assignments::define_variable);
      return;
    }
    if (statement.source != 0 && std::ranges::count(defined_in_file_, statement.name) == 0) {
      throw Mistake{0, fmt::format("the file does not define ${}", statement.name)};
    }
    const bool is_text = statement.not_an_expression || statement.is_list;
    try {
      evaluator_.define(statement.name, evaluator_.evaluate(is_text ? statement.unquoted_string : statement.values[0]));
    } catch (const Mistake&) {
      evaluator_.define(statement.name, {});
      throw;
    }
  }

  void assign_list(ParameterValue& parameter, const Statement& statement) {
    if (!sets_whole_array(parameter, statement)) {
      throw Mistake{statement.value_offset, fmt::format("{} takes one value here, not a list", full_name(parameter))};
    }
    if (statement.values.size() > parameter.values.size()) {
      throw Mistake{statement.value_offset, fmt::format("{} has {} elements, but the list has {}", full_name(parameter),
                                                        parameter.values.size(), statement.values.size())};
    }
    for (std::size_t i = 0; i < statement.values.size(); ++i) assign(parameter, i, statement.values[i]);
  }

  ccl::Value checked_value(const ParameterValue& parameter, const par::Value& given) {
    const ccl::ParameterType type = parameter.declaration->type;
    const std::size_t offset = current_->value_offset;
    const auto typed = to_type(type, given);
    if (!typed) {
      const bool is_too_large = type == ccl::ParameterType::integer && given.whole_number();
      throw Mistake{offset, fmt::format("{} needs {}{}, not {}", full_name(parameter), expected_value(type),
                                        is_too_large ? " of 32 bits" : "", given.description())};
    }
    if (type == ccl::ParameterType::boolean && given.number()) {
      warn(offset, fmt::format("{} is a boolean; write yes or no", full_name(parameter)));
    }
    if (auto value = within_ranges(parameter, *typed)) return std::move(*value);
    throw Mistake{offset, explain_refused_value(parameter, *typed, known_)};
  }

  void assign(ParameterValue& parameter, std::size_t element, const par::Expression& expression) {
    History& past = history(parameter, element);
    if (past.override != nullptr && past.override != current_) return;
    ccl::Value value;
    try {
      value = checked_value(parameter, evaluator_.evaluate(expression));
    } catch (const Mistake&) {
      past.has_failed = true;
      throw;
    }
    const std::string name =
        full_name(parameter) + (parameter.declaration->array_size > 0 ? fmt::format("[{}]", element) : "");
    if (past.assigned_by != nullptr && value != parameter.values[element]) {
      throw Mistake{current_->offset,
                    fmt::format("{} is set twice, to {} here and to {} {}", name, abbreviated(to_par_syntax(value)),
                                abbreviated(to_par_syntax(parameter.values[element])), place_of(*past.assigned_by))};
    }
    if (past.assigned_by != nullptr) {
      warn(current_->offset, fmt::format("{} is set twice, here and {}", name, place_of(*past.assigned_by)));
      return;
    }
    if (past.read_by != nullptr) {
      throw Mistake{current_->offset, fmt::format("{} is set after it was used {}", name, place_of(*past.read_by))};
    }
    past.assigned_by = current_;
    parameter.values[element] = std::move(value);
    parameter.assigned_at = parameter.elements_assigned_at[element] = statements_.locate(*current_, current_->offset);
  }

  par::Value read(const par::Step& reference, const par::Value* index) {
    const ParameterValue& parameter = parameter_named(reference.text, reference.offset);
    const std::size_t element = element_of(parameter, index, reference.offset);
    History& past = history(parameter, element);
    if (past.override != nullptr) apply_override(*past.override);
    if (past.has_failed) throw Mistake{reference.offset, ""};
    if (past.read_by == nullptr) past.read_by = current_;
    const ccl::Value& value = parameter.values[element];
    if (const auto* integer = std::get_if<int>(&value)) return {par::Integer{*integer}};
    if (const auto* real = std::get_if<double>(&value)) return {*real};
    if (const auto* truth = std::get_if<bool>(&value)) return {*truth};
    return {std::get<std::string>(value)};
  }

  const par::Statements& statements_;
  std::span<const ccl::Thorn* const> active_;
  const KnownThorns& known_;
  const FindParameter& find_;
  Findings& findings_;
  par::Evaluator evaluator_;
  bool thorns_are_missing_;

  const Statement* current_ = nullptr;
  std::vector<const Statement*> pending_;  // overrides that are not yet evaluated
  std::map<std::string, const Statement*> variable_overrides_;
  std::vector<std::string> defined_in_file_;  // those of the overridden variables
  std::map<const ParameterValue*, std::vector<History>> histories_;
};

}  // namespace

void apply_assignments(const par::File& file, std::span<const ccl::Thorn* const> active, const KnownThorns& known,
                       const FindParameter& find, Findings& findings) {
  if (file.statements) Assignments(file, active, known, find, findings).run();
}

}  // namespace blackthorn
