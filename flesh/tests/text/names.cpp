#include "text/names.hpp"

#include "catch.hpp"

using namespace blackthorn;

TEST_CASE("The nearest name is offered, and only if it is near") {
  const std::vector<std::string> names{"global_nx", "global_nsize", "ghost_size", "BSSN"};
  CHECK(did_you_mean("global_size", names) == "; did you mean 'global_nsize'?");
  CHECK(did_you_mean("BSNS", names) == "; did you mean 'BSSN'?");
  CHECK(did_you_mean("GHOSTSIZE", names) == "; did you mean 'ghost_size'?");
  CHECK(did_you_mean("periodic", names).empty());
  CHECK(did_you_mean("ALongThornName::abc", {"ALongThornName::xyz"}).empty());
}

TEST_CASE("Words are split at any white space") {
  CHECK(join(split_words("  a\tbc\n d "), "|") == "a|bc|d");
  CHECK(split_words(" \n").empty());
}
