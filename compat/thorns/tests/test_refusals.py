"""What is not supported is refused when the thorn is built, by name and at the thorn's own line."""

import re

import pytest
from thorn_project import write_files

THORN = {
    "interface.ccl": "implements: Old\n",
    "param.ccl": "",
    "schedule.ccl": 'schedule Old_Run AT initial\n{\n  LANG: C\n} "Run"\n',
    "src/make.code.defn": "SRCS = run.c\n",
    "src/run.c": '#include "cctk.h"\nvoid Old_Run(CCTK_ARGUMENTS) {}\n',
}
# It is rewritten as one line, and the lines after it must keep their numbers.
GROUP = "implements: Old\nCCTK_INT flags TYPE=GF\n{\n  a,\n  b\n}\n"


def compose(blackthorn, files, status):
    write_files(blackthorn.folder / "Old", THORN | files)
    (blackthorn.folder / "list.th").write_text("Group/Old\nCarpet/Carpet\n")
    output = blackthorn.command("compose", "list.th", "--source", "Old", "--output", "sim", status=status).output
    assert not (blackthorn.folder / "sim/configuration.json").exists()
    return output


@pytest.mark.parametrize(
    ("file", "text", "line", "cause"),
    [
        ("interface.ccl", GROUP + "CCTK_REAL16 psi TYPE=GF\n", 7, "the type CCTK_REAL16 is not supported"),
        ("interface.ccl", GROUP + "CCTK_COMPLEX a1[2] TYPE=GF\n", 7, "a vector of complex grid functions is not"),
        ("interface.ccl", GROUP + "CCTK_REAL b1 TYPE=GF CENTERING={vcc}\n", 7, "CENTERING is not supported"),
        ("interface.ccl", GROUP + "inherits: Elsewhere\n", 7, "inheriting from Elsewhere is not"),
        ("interface.ccl", GROUP + "SUBROUTINE Diff_gv()\nREQUIRES FUNCTION Diff_gv\n", 8, "the function Diff_gv"),
        ("param.ccl", "shares: ADMBase\n\nUSES INT curv_timelevels\n", 3, "ADMBase::curv_timelevels is not"),
        ("schedule.ccl", 'schedule Old_Run AT initial\n{\n  SYNC: nothing\n} "Run"\n', 3, "or variable 'nothing'"),
        ("configuration.ccl", "\nREQUIRES GSL PETSc\n", 2, "the capability PETSc is not supported"),
        ("src/make.code.defn", "SRCS = \\\n  run.c\nSRCS += $(shell ls)\n", 3, "only variables"),
        ("src/make.code.defn", "# Sources\nSRCS = run.c lost.c\n", 2, "there is no source file 'lost.c'"),
        pytest.param("src/make.code.defn", f"SRCS = {'x' * 300}.c\n", 1, "there is no source file", id="long-source"),
        pytest.param(
            "interface.ccl",
            f"implements: Old\nINCLUDES HEADER: {'x' * 300}.h IN a.h\n",
            2,
            "must be in",
            id="long-header",
        ),
    ],
)
def test_a_declaration_is_refused_at_its_line(blackthorn, file, text, line, cause):
    output = compose(blackthorn, {file: text}, status=2)
    assert re.search(rf"Old/{file}:{line}:\d+: error: .*{re.escape(cause)}", output), output


@pytest.mark.parametrize(
    ("name", "status", "message"),
    [
        ("WaveToy", 2, "error: .*Own/WaveToy cannot be built, as a shipped thorn has the name WaveToy too"),
        ("NaNChecker", 0, "warning: .*Own/NaNChecker is not built, as Blackthorn stands in for the Toolkit's"),
    ],
)
def test_a_shipped_thorn_does_not_silently_replace_the_users(blackthorn, name, status, message):
    write_files(blackthorn.folder / "Own" / name, THORN)
    (blackthorn.folder / "list.th").write_text(f"Own/{name}\n")
    output = blackthorn.command("compose", "list.th", "--source", "Own", "--output", "sim", status=status).output
    assert re.search(message, output), output


def test_an_accumulator_cannot_size_an_array(blackthorn):
    files = {
        "param.ccl": 'INT slots "Slots" ACCUMULATOR=(x+y)\n{\n  0:*\n} 0\n',
        "interface.ccl": "implements: Old\nCCTK_REAL table TYPE=ARRAY DIM=1 SIZE=slots DISTRIB=CONSTANT\n",
    }
    assert re.search(r"interface.ccl:2:\d+: error: the accumulator 'slots'", compose(blackthorn, files, status=2))


def test_a_missing_library_is_named_with_its_option(blackthorn):
    files = {"configuration.ccl": "PROVIDES Nowhere\n{\n  SCRIPT detect.sh\n  LANG bash\n}\n"}
    assert "NOWHERE_DIR" in compose(blackthorn, files, status=1)


def test_c_that_calls_a_missing_function_is_refused_at_its_line(blackthorn):
    source = '#include "cctk.h"\nvoid Old_Run(CCTK_ARGUMENTS) {\n  CCTK_OverloadExit(0);\n}\n'
    assert re.search(
        r"run.c:3:\S* undefined reference to .CCTK_OverloadExit", compose(blackthorn, {"src/run.c": source}, 1)
    )


def test_fortran_that_calls_a_missing_function_is_refused_at_its_line(blackthorn):
    files = {
        "schedule.ccl": THORN["schedule.ccl"].replace("LANG: C", "LANG: Fortran"),
        "src/make.code.defn": "SRCS = run.F90\n",
        "src/run.F90": '#include "cctk.h"\nsubroutine Old_Run()\n  call CCTK_PrintGroup(i)\nend\n',
    }
    assert re.search(r"run.F90:3:\S* undefined reference to .cctk_printgroup_", compose(blackthorn, files, status=1))
