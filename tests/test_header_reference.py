"""docs/headers.md, and the tool that writes it."""

from blackthorn_headers.outline import outline
from blackthorn_headers.page import INTERNAL, headers, page, prose
from harness import ROOT

HEADER = """// What it is for.
#pragma once

#include <vector>

namespace Thorn {

// Not for users.
namespace detail {
inline int helper() { return 1; }
}

class Later;

// A ∂ before the cuts.
template <class T> class Box {
  int hidden_;

 public:
  explicit Box(int size)
      : size_(size) {}
  int size() const { return size_; }  // in points
  // Twice as large.
  Box doubled() const {
    return Box("}"[0] * size_);
  }

 protected:
  ~Box() = default;

 private:
  // A secret.
  int size_;
};

inline const int& largest(const std::vector<int>& all) {
  return all.back();
}

}  // namespace Thorn
"""

OUTLINE = """namespace Thorn {

class Later;

// A ∂ before the cuts.
template <class T> class Box {

 public:
  explicit Box(int size);
  int size() const { return size_; }  // in points
  // Twice as large.
  Box doubled() const;
};

inline const int& largest(const std::vector<int>& all);

}  // namespace Thorn"""


def test_an_outline_keeps_what_users_need_and_no_more():
    result = outline(HEADER)
    assert (result.introduction, result.names, result.code) == ("What it is for.", ["Box", "largest"], OUTLINE)


def test_a_comment_stays_text():
    assert prose("service<T>() or `a<b`\n\n  x * y") == "service\\<T>() or `a<b`\n\n```cpp\n  x * y\n```"


def test_every_header_is_covered():
    flesh = {file for file in ROOT.glob("flesh/include/blackthorn/*") if file.name not in INTERNAL}
    assert flesh | set(ROOT.glob("thorns/*/include/*")) <= {file for _, _, file in headers(ROOT)}


def test_the_page_is_current():
    is_current = (ROOT / "docs/headers.md").read_text() == page(ROOT)
    assert is_current, "run tools/header-reference"
