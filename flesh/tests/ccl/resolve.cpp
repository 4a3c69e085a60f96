#include "ccl/resolve.hpp"

#include <fmt/format.h>

#include "thorn_text.hpp"

namespace blackthorn::ccl {

TEST_CASE("names resolve through inheritance and friendship") {
  const Thorn base = ThornText{R"(implements: Base
inherits: Middle  # a cycle must not hang
REAL secret
protected:
REAL family
public:
REAL metric TYPE=GF TIMELEVELS=2 { gxx gxy }
REAL vel[3] TYPE=GF TIMELEVELS=2
REAL odd_p
REAL twin
REAL shadowed)"}
                         .parse("BaseThorn");
  const Thorn middle = ThornText{"implements: Middle\ninherits: base\npublic:\nREAL twin"}.parse("Middle");
  const Thorn stranger =
      ThornText{"implements: Far\nfriend: User\npublic:\nREAL far\nprotected:\nREAL near"}.parse("Far");
  const Thorn other = ThornText{"implements: Other\npublic:\nREAL elsewhere"}.parse("Other");
  const Thorn user = ThornText{"implements: User\ninherits: Middle\nREAL shadowed"}.parse("User");
  const std::vector<const Thorn*> thorns{&base, &middle, &stranger, &other, &user};

  const auto meaning = [&](const std::string& name) {
    Findings findings;
    const auto found = resolve({name, {"schedule.ccl", 3, 5}}, user, thorns, findings);
    CHECK(found.has_value() != findings.has_errors());
    return found ? fmt::format("{} {} {}+{} at {}", found->thorn->name, found->group->name, found->first, found->count,
                               found->time_level)
                 : findings.text();
  };
  CHECK(meaning("METRIC") == "BaseThorn metric 0+2 at 0");
  CHECK(meaning("base::gxy") == "BaseThorn metric 1+1 at 0");
  CHECK(meaning("BaseThorn::gxy_P") == "BaseThorn metric 1+1 at 1");
  CHECK(meaning("vel") == "BaseThorn vel 0+3 at 0");
  CHECK(meaning("vel_p[2]") == "BaseThorn vel 2+1 at 1");
  CHECK(meaning("vel[2]_p") == "BaseThorn vel 2+1 at 1");
  CHECK(meaning("odd_p") == "BaseThorn odd_p 0+1 at 0");
  CHECK(meaning("shadowed") == "User shadowed 0+1 at 0");
  CHECK(meaning("Middle::twin") == "Middle twin 0+1 at 0");
  CHECK(meaning("near") == "Far near 0+1 at 0");

  check_mentions(meaning("metrc"),
                 "schedule.ccl:3:5: error: there is no group or variable 'metrc'; did you mean 'metric'?");
  check_mentions(meaning("vel[3]"), "there is no group or variable");
  check_mentions(meaning("gxx_p_p"), "needs TIMELEVELS=3");
  check_mentions(meaning("twin"), "ambiguous");
  check_mentions(meaning("secret"), "private to BaseThorn");
  check_mentions(meaning("family"), "'friend: Base'");
  check_mentions(meaning("elsewhere"), "'inherits: Other'");
  check_mentions(meaning("Midle::twin"), "did you mean 'Middle'?");
}

}  // namespace blackthorn::ccl
