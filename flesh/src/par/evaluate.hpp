// Evaluates expressions, and holds the file's variables. Errors are thrown as a Mistake.
#pragma once

#include <functional>
#include <map>

#include "par/value.hpp"

namespace blackthorn::par {

class Evaluator {
 public:
  // Gives the value of "Thorn::name", or of one of its elements.
  using ReadParameter = std::function<Value(const Step& reference, const Value* index)>;

  explicit Evaluator(std::string base_name, ReadParameter read_parameter = {});

  Value evaluate(const Expression& expression);
  std::string evaluate_text(const Expression& expression) { return evaluate(expression).text(); }

  // No value means that the definition had an error: uses then fail without another message.
  void define(const std::string& name, std::optional<Value> value) { variables_[name] = std::move(value); }

  // Those since the last call.
  std::vector<Mistake> take_warnings();

 private:
  Value apply(const Step& step, std::span<const Value> operands);
  Value variable(const Step& step);
  void count_text(const Step& step, const Value& result);

  std::map<std::string, std::optional<Value>> variables_;
  ReadParameter read_parameter_;
  std::vector<Mistake> warnings_;
  std::size_t text_bytes_ = 0;
};

// The value of text such as "-1.5d0" or "2*3", which can use no variable and no parameter. Nothing if it has none.
std::optional<Value> evaluate_constant(std::string_view text);

// The value of a statement, when a string is wanted. A --set is taken as it stands unless it starts with a quote.
const Expression& string_reading(const Statement& statement);

}  // namespace blackthorn::par
