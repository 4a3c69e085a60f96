#include "thorn_text.hpp"

namespace blackthorn::ccl {

TEST_CASE("interface.ccl declares groups, functions and headers") {
  const Thorn thorn = ThornText{R"ccl(
IMPLEMENTS: Waves  # a comment
inherits: Grid, Time \
          Boundary
friend:
INCLUDES HEADER: a.hpp IN Waves.hpp
uses include: Tensors.hpp
real hidden
public:
CCTK_REAL state type=gf TimeLevels=3 TAGS='Checkpoint="No" parities={-1 +1 +1  +1 +1 +1}'
{ u rho, } "Fields φ"
CCTK_REAL8 vel[2] TYPE=GF TAGS="tensortypealias='U'"
protected:
INT table TYPE=ARRAY DIM=2 SIZE=n+1, 4 DISTRIB=CONSTANT
REQUIRES FUNCTION Count
CCTK_INT FUNCTION Count(CCTK_REAL IN ARRAY a, CCTK_INT OUT n)
SUBROUTINE Reset()
PROVIDES FUNCTION Reset WITH reset LANGUAGE C++)ccl",
                                R"(INT n "" { * :: "" } 1)"}
                          .parse();
  CHECK(thorn.implementation == "Waves");
  CHECK(texts_of(thorn.inherits) == Strings{"Grid", "Time", "Boundary"});
  CHECK(thorn.friends.empty());
  CHECK(thorn.exported_headers.at(0).exported_as == "Waves.hpp");
  CHECK(texts_of(thorn.used_headers) == Strings{"Tensors.hpp"});

  REQUIRE(thorn.groups.size() == 4);
  const Group &hidden = thorn.groups[0], &state = thorn.groups[1], &vel = thorn.groups[2], &table = thorn.groups[3];
  CHECK((hidden.visibility == Visibility::private_ && hidden.kind == GroupKind::scalar));
  CHECK(hidden.variables == Strings{"hidden"});
  CHECK((state.visibility == Visibility::public_ && state.kind == GroupKind::grid_function && state.time_levels == 3));
  CHECK(state.variables == Strings{"u", "rho"});
  CHECK(state.description == "Fields φ");
  CHECK((state.tags == Tags{{"checkpoint", "no"}, {"parities", "-1 +1 +1  +1 +1 +1"}}));
  CHECK(vel.variables == Strings{"vel[0]", "vel[1]"});
  CHECK(vel.tags.at("tensortypealias") == "U");
  CHECK((table.visibility == Visibility::protected_ && table.is_integer && table.size.size() == 2));

  const Function &count = thorn.functions.at(0), &reset = thorn.functions.at(1);
  CHECK((count.is_used && count.is_required && count.return_type == "CCTK_INT"));
  CHECK((count.arguments.at(0).is_array && !count.arguments[0].is_output && count.arguments.at(1).is_output));
  CHECK((!reset.is_used && reset.return_type == "void" && reset.provided_with == "reset"));
}

TEST_CASE("param.ccl declares and shares parameters") {
  const Thorn thorn = ThornText{.param = R"ccl(
BOOLEAN quiet "Say \"less\"" {} no
restricted:
CCTK_REAL width[2] "Width" STEERABLE = always
{
  (0:* :: "positive"
  -1
} 1.0d-3
INT step "" { 0::2 :: "even" } -4
STRING path "" { "^#.*" :: "" } ""
shares: ADMBase
USES KEYWORD metric_type AS kind
EXTENDS KEYWORD initial_data { "pulse" :: "Gaussian" })ccl"}
                          .parse();
  REQUIRE(thorn.parameters.size() == 4);
  const Parameter &quiet = thorn.parameters[0], &width = thorn.parameters[1];
  CHECK((quiet.scope == Scope::private_ && quiet.type == ParameterType::boolean && quiet.default_text == "no"));
  CHECK(quiet.description == "Say \"less\"");
  CHECK((width.scope == Scope::restricted && width.steerable == Steerable::always && width.array_size == 2));
  CHECK(Strings{width.ranges.at(0).text, width.ranges[0].description, width.ranges.at(1).text, width.default_text} ==
        Strings{"(0:*", "positive", "-1", "1.0d-3"});
  CHECK(thorn.parameters[2].ranges.at(0).text == "0::2");
  CHECK(thorn.parameters[3].ranges.at(0).text == "^#.*");

  const SharedParameter &kind = thorn.shared_parameters.at(0), &data = thorn.shared_parameters.at(1);
  CHECK(Strings{kind.implementation, kind.name, kind.local_name} == Strings{"ADMBase", "metric_type", "kind"});
  CHECK(data.added_ranges.at(0).text == "pulse");
}

TEST_CASE("schedule.ccl places routines and declares what they touch") {
  const Thorn thorn = ThornText{.schedule = R"ccl(
STORAGE: state[3], vel
/* C comment */
schedule start AT CCTK_Initial AFTER (A, B C) before D AS Start WHILE Other::busy
{
  LANG: C
  READS: a, ADMBase::gxx_p(Interior), vel[0]
  WRITES: b, c(everywhere), d
  WRITES: e
  OPTIONS: GLOBAL  TAGS: patch_depth=8 all_evolved=0
  SYNC: b
  TRIGGER: c d
} "Start"
SCHEDULE GROUP Inner IN Outer { TAGS: staged=1 } ""
schedule group Loose {} "")ccl",
                                .configuration = "REQUIRES THORNS: A B"}
                          .parse();
  REQUIRE(thorn.schedule.size() == 3);
  const ScheduleItem& start = thorn.schedule[0];
  CHECK((start.parent_is_bin && start.parent.text == "INITIAL" && start.alias == "Start" && !start.is_group));
  CHECK((start.where.line == 4 && start.where.column == 10));
  CHECK(texts_of(start.after) == Strings{"A", "B", "C"});
  CHECK(texts_of(start.before) == Strings{"D"});
  CHECK(texts_of(start.while_nonzero) == Strings{"Other::busy"});
  CHECK(start.options == Strings{"global"});
  CHECK((start.tags == Tags{{"patch_depth", "8"}}));
  CHECK((start.syncs.size() == 1 && start.triggers.size() == 2));

  const auto extents = [](const std::vector<Access>& accesses) {
    std::string letters;
    for (const Access& access : accesses) letters += access.extent == Extent::interior ? 'i' : 'e';
    return letters;
  };
  CHECK(extents(start.reads) == "eii");
  CHECK(extents(start.writes) == "ieei");
  CHECK(start.reads.at(2).name.text == "vel[0]");

  CHECK((thorn.schedule[1].is_group && !thorn.schedule[1].parent_is_bin && thorn.schedule[1].tags.contains("staged")));
  CHECK(thorn.schedule[2].parent.text.empty());
  CHECK((thorn.storage.at(0).time_levels && !thorn.storage.at(1).time_levels));
  CHECK(texts_of(thorn.required_thorns) == Strings{"A", "B"});
}

}  // namespace blackthorn::ccl
