#include "parameter_store.hpp"

#include <cstring>

#include "names.hpp"

namespace CactusBase {

namespace {

using blackthorn::module::Value;

// CCTK_ParameterSet's codes.
constexpr int no_such_parameter = -2, not_steerable = -3, invalid_text = -6;

int type_of(const Value& value) {
  return std::array{PARAMETER_INT, PARAMETER_REAL, PARAMETER_BOOLEAN, PARAMETER_STRING}[value.index()];
}

int element_of(const std::string& name) {
  const std::size_t open = name.find('[');
  return open == std::string::npos ? 0 : static_cast<int>(std::strtol(name.c_str() + open + 1, nullptr, 10));
}

std::optional<Value> parse_value(int type, const std::string& text) {
  if (type == PARAMETER_STRING) return text;
  if (type == PARAMETER_BOOLEAN) {
    const std::string word = lower_case(text);
    const bool is_true = word == "yes" || word == "true" || word == "1";
    return is_true || word == "no" || word == "false" || word == "0" ? std::optional<Value>(is_true) : std::nullopt;
  }
  char* end = nullptr;
  const Value number = type == PARAMETER_REAL ? Value(std::strtod(text.c_str(), &end))
                                              : Value(static_cast<int>(std::strtol(text.c_str(), &end, 10)));
  return end != text.c_str() && *end == '\0' ? std::optional(number) : std::nullopt;
}

}  // namespace

ParameterStore::ParameterStore(blackthorn::Context& context, std::span<const cctki::Thorn* const> thorns) {
  for (const auto& thorn : context.service<blackthorn::DirectAccess>().thorns()) {
    const auto cactus =
        std::ranges::find_if(thorns, [&](const cctki::Thorn* other) { return other->name == thorn.name; });
    for (const auto& parameter : thorn.parameters) add(thorn, parameter, cactus != thorns.end() ? *cactus : nullptr);
  }
  // Natively, an empty name stands for the parameter file's.
  if (const Parameter* folder = find("IO", "out_dir");
      folder != nullptr && **static_cast<const char**>(folder->places[0]) == '\0')
    write(*folder, 0, context.driver().run_info().name);

  for (const cctki::Thorn* thorn : thorns)
    for (const auto& [owner, name, place] : thorn->parameters)
      if (Parameter& parameter = *find(owner, name); place != parameter.places[0]) {
        std::memcpy(place, parameter.places[0], parameter.count * parameter.size());
        parameter.places.push_back(place);
      }
  accumulate(thorns);
}

void ParameterStore::add(const blackthorn::DirectAccess::Thorn& thorn,
                         const blackthorn::DirectAccess::Parameter& native, const cctki::Thorn* cactus) {
  Parameter& parameter = parameters_.emplace_back(Parameter{
      type_of(native.values[0]), static_cast<int>(native.values.size()), native.is_steerable && cactus != nullptr});
  if (cactus == nullptr)
    parameter.places.push_back(spare_places_.emplace_back(parameter.count).data());
  else
    for (const auto& [owner, name, place] : cactus->parameters)
      if (owner == thorn.name && name == native.name) parameter.places.push_back(place);
  for (int element = 0; element < parameter.count; ++element) write(parameter, element, native.values[element]);
  for (const std::string& prefix : {thorn.name, thorn.implementation})
    by_name_[lower_case(prefix + "::" + native.name)] = &parameter;
}

void ParameterStore::write(const Parameter& parameter, int element, const Value& value) {
  const auto put = [&](const auto& typed) {
    for (void* place : parameter.places)
      std::memcpy(static_cast<char*>(place) + element * sizeof(typed), &typed, sizeof(typed));
  };
  if (const auto* text = std::get_if<std::string>(&value))
    put(texts_.emplace_back(*text).c_str());
  else if (const auto* real = std::get_if<double>(&value))
    put(*real);
  else
    put(parameter.type == PARAMETER_BOOLEAN ? static_cast<int>(std::get<bool>(value)) : std::get<int>(value));
}

// A base without a formula, as those of CactusBase are, is a sum.
void ParameterStore::accumulate(std::span<const cctki::Thorn* const> thorns) {
  std::map<const Parameter*, double (*)(double, double)> formulas;
  for (const cctki::Thorn* thorn : thorns)
    for (const cctki::Accumulation& base : thorn->accumulations)
      if (base.formula != nullptr) formulas[find(thorn->name, base.name)] = base.formula;
  const auto number = [](const Parameter& parameter) {
    return parameter.type == PARAMETER_REAL ? *static_cast<double*>(parameter.places[0])
                                            : *static_cast<int*>(parameter.places[0]);
  };
  for (const cctki::Thorn* thorn : thorns)
    for (const cctki::Accumulation& term : thorn->accumulations) {
      const std::string target = term.base;
      const Parameter* base = find(target.substr(0, target.find(':')), target.substr(target.rfind(':') + 1));
      if (term.formula != nullptr || base == nullptr) continue;
      const double x = number(*base), y = number(*find(thorn->name, term.name));
      const double total = formulas.contains(base) ? formulas[base](x, y) : x + y;
      if (base->type == PARAMETER_REAL)
        write(*base, 0, total);
      else if (base->type == PARAMETER_INT)
        write(*base, 0, static_cast<int>(total));
      else
        write(*base, 0, total != 0);
    }
}

ParameterStore::Parameter* ParameterStore::find(const std::string& thorn, const std::string& name) {
  for (const std::string& prefix : {thorn, std::string("CactusBase")})
    if (const auto found = by_name_.find(lower_case(prefix + "::" + name.substr(0, name.find('['))));
        found != by_name_.end())
      return element_of(name) >= 0 && element_of(name) < found->second->count ? found->second : nullptr;
  return nullptr;
}

const void* ParameterStore::get(const std::string& thorn, const std::string& name, int* type) {
  const Parameter* parameter = find(thorn, name);
  if (parameter == nullptr) return nullptr;
  if (type != nullptr) *type = parameter->type;
  return static_cast<const char*>(parameter->places[0]) + element_of(name) * parameter->size();
}

int ParameterStore::set(const std::string& thorn, const std::string& name, const std::string& text) {
  const Parameter* parameter = find(thorn, name);
  if (parameter == nullptr) return no_such_parameter;
  if (!parameter->can_be_set) return not_steerable;
  const auto value = parse_value(parameter->type, text);
  if (!value) return invalid_text;
  write(*parameter, element_of(name), *value);
  return 0;
}

}  // namespace CactusBase
