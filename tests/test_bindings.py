"""What the generated bindings let a thorn compile, and what arrives in them at run time."""

import re

import pytest
from harness import Blackthorn
from thorn_project import build, replace_in, write_files, write_thorn

PROJECT = """cmake_minimum_required(VERSION 3.25)
project(Pair LANGUAGES CXX)
find_package(Blackthorn REQUIRED)
add_subdirectory(Giver)
add_subdirectory(Taker)
"""
SPLIT = "CCTK_REAL FUNCTION Split(CCTK_REAL IN x, CCTK_INT OUT whole)\n"
GIVER = {
    "CMakeLists.txt": "blackthorn_add_thorn(Giver SOURCES src/giver.cpp)\n",
    "interface.ccl": f"implements: Giver\n{SPLIT}PROVIDES FUNCTION Split WITH split LANGUAGE C\n",
    "param.ccl": """restricted:
REAL scale[2] "Quotes, a backslash and a trigraph: é \\\\ ??/" { *:* :: "" } 1
KEYWORD colour "" { "red" :: "" } "red"
""",
    "src/giver.cpp": """#include "Giver/bindings.hpp"
double Giver::split(const Parameters& params, double x, Int* whole) {
  *whole = static_cast<Int>(x);
  return params.scale[1] * (x - *whole);
}
""",
}
TAKER = {
    "CMakeLists.txt": "blackthorn_add_thorn(Taker SOURCES src/taker.cpp)\n",
    "interface.ccl": f"""implements: Taker
{SPLIT}USES FUNCTION Split
CCTK_REAL FUNCTION Absent()
USES FUNCTION Absent
CCTK_REAL results[3] TYPE=SCALAR ""
CCTK_INT whole TYPE=SCALAR ""
CCTK_REAL spare TYPE=SCALAR ""
CCTK_REAL table TYPE=ARRAY DIM=1 SIZE=5 DISTRIB=CONSTANT ""
""",
    "param.ccl": """BOOLEAN default "" {} "no"
shares: Giver
USES REAL scale AS factors
EXTENDS KEYWORD colour { "blue" :: "" }
""",
    "schedule.ccl": """if (default) {
  schedule take AT initial { LANG: C++
    WRITES: results, whole, table } ""
} else {
  schedule take AT initial { LANG: C++
    WRITES: spare } ""
}
""",
    "src/taker.cpp": """#include "Taker/bindings.hpp"
void Taker::take(const Take& in) {
  in.spare = 1;
  in.results[0] = in.functions.Split(7.25, &in.whole);
  in.results[1] = in.params.colour == "blue" && in.params.default_ ? in.params.factors[0] : 0;
  in.results[2] = in.functions.has_Split && !in.functions.has_Absent ? in.table.size() : 0;
  for (double& value : in.table) value = 0;
}
""",
}
PARAMETERS = """ActiveThorns = "CartGrid3D Time IOUtil Giver Taker"
driver::global_nsize = 5
grid::dxyz = 1
Cactus::cctk_itlast = 0
Giver::scale[0] = 3
Giver::scale[1] = 8
Giver::colour = "BLUE"
Taker::default = yes
"""


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    folder = write_files(tmp_path_factory.mktemp("pair"), {"CMakeLists.txt": PROJECT})
    write_thorn(folder / "Giver", GIVER)
    write_thorn(folder / "Taker", TAKER)
    build(folder)
    return folder


def compiled_by(output):
    return set(re.findall(r"Building CXX object \S*/(\w+)/CMakeFiles", output.replace("object ", "object /")))


def test_parameters_functions_and_scalars_arrive(pair, tmp_path):
    scalars = Blackthorn(tmp_path).run(PARAMETERS, {}, "--thorn-path", pair / "build").summary["scalars"]
    assert [scalars[f"Taker::results[{n}]"] for n in range(3)] == [2, 3, 5]
    assert scalars["Taker::whole"] == 7


def test_a_change_rebuilds_only_the_thorns_that_it_reaches(pair):
    assert compiled_by(build(pair)) == set()
    replace_in(pair / "Giver/src/giver.cpp", "  return", "  // The rest.\n  return")
    assert compiled_by(build(pair)) == {"Giver"}
    replace_in(pair / "Giver/param.ccl", "restricted:", "# A comment\nrestricted:")
    assert compiled_by(build(pair)) == {"Giver"}
    replace_in(pair / "Giver/param.ccl", '{ "red" :: "" }', '{ "red" :: ""\n "green" :: "" }')
    assert compiled_by(build(pair)) == {"Giver", "Taker"}


ALLOWED = 'in.out.store(p, in.alp(p) + in.total); (void)(in.params.initial_lapse == "one");'
FORBIDDEN = [
    "in.out.store(p, in.gxx(p));",
    "in.out.store(p, in.hidden(p));",
    "in.alp.store(p, 1.0);",
    "in.out.store(p, in.out(p));",
    "in.total = 1;",
    "(void)in.params.initial_data;",
    '(void)(in.params.initial_lapse == "won");',
    'in.context.info("only global routines write the log");',
]
UNDECLARED_HEADER = '#if __has_include("Tensors.hpp")\n#error "a header that the thorn does not declare"\n#endif\n'


def test_undeclared_access_does_not_compile(tmp_path):
    statements = [ALLOWED, *FORBIDDEN]
    functions = [f"void f{n}(const Mine::Work& in, const Mine::Point& p) {{ {s} }}" for n, s in enumerate(statements)]
    files = {
        "interface.ccl": "implements: Mine\ninherits: ADMBase\n"
        'CCTK_REAL fields TYPE=GF { out, hidden } ""\nCCTK_REAL total TYPE=SCALAR ""\n',
        "param.ccl": "shares: ADMBase\nUSES KEYWORD initial_lapse\n",
        "schedule.ccl": 'schedule work AT analysis\n{\nLANG: C++\nREADS: alp, total\nWRITES: out\n} ""\n',
        "src/work.cpp": "\n".join(['#include "Mine/bindings.hpp"', *functions, UNDECLARED_HEADER]),
    }
    output = build(write_thorn(tmp_path / "Mine", files), status=None)
    refused = {int(line) for line in re.findall(r"work\.cpp:(\d+):\d+: +(?:error|in .constexpr. expansion)", output)}
    assert refused == set(range(3, len(statements) + 2)), output


def test_a_missing_routine_does_not_link_and_a_ccl_mistake_stops_the_build(tmp_path):
    thorn = write_thorn(tmp_path / "Mine", {"schedule.ccl": 'schedule forgotten AT initial\n{\nLANG: C++\n} ""\n'})
    assert re.search("undefined.*Mine::forgotten", build(thorn, status=None))
    replace_in(thorn / "schedule.ccl", "LANG: C++", "LANG: C++\nREADS: nothing")
    assert re.search(r"schedule\.ccl:4:8: error: .*nothing", build(thorn, status=None))
