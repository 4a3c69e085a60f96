// The type of a KEYWORD parameter.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <utility>

namespace blackthorn {

// Words::list holds the values that the thorn's param.ccl can see. Comparing with any other does not compile.
template <class Words> class Keyword {
 public:
  struct Word {
    consteval Word(const char* word) : text(word) {  // NOLINT(google-explicit-constructor): literals must convert
      if (std::ranges::find(Words::list, text) == std::ranges::end(Words::list)) this_keyword_has_no_such_value();
    }
    std::string_view text;
  };

  explicit Keyword(std::string text = {}) : text_(std::move(text)) {}

  bool operator==(Word word) const { return text_ == word.text; }
  // As its declaration spells it. Compare this with a value that a third thorn adds.
  const std::string& text() const { return text_; }

 private:
  static void this_keyword_has_no_such_value() {}
  std::string text_;
};

}  // namespace blackthorn
