"""The generator's rules and messages, without a compiler."""

import re

import pytest
from harness import BUILD, ROOT
from thorn_project import call, replace_in, write_thorn


def generate(thorn, status=0):
    roots = ROOT / "thorns", ROOT / "flesh" / "builtin", thorn.parent
    return call(BUILD / "bin" / "blackthorn-ccl", thorn.name, thorn, thorn / "out", *roots, status=status)


def routine(clauses, where="AT initial", name="work"):
    return f'schedule {name} {where}\n{{\n  LANG: C++\n  {clauses}\n}} ""\n'


def arguments_of(thorn, struct="Work"):
    """The base class, and the type of each member."""
    text = (thorn / "out" / "include" / thorn.name / "bindings.hpp").read_text().replace("::blackthorn::", "")
    base, body = re.search(rf"struct {struct} : (\w+) {{\n(.*?)\n}};", text, re.DOTALL).groups()
    return base, {name: type_ for type_, name in re.findall(r"  (.*) (\w+);", body)}


INTERFACE = """implements: Mine
inherits: ADMBase MethodOfLines
CCTK_REAL pair TYPE=GF TIMELEVELS=2 { a, b } ""
CCTK_REAL awkward TYPE=GF { x, new, patch, step } ""
CCTK_REAL vel[3] TYPE=GF ""
CCTK_REAL total TYPE=SCALAR ""
CCTK_INT hits TYPE=SCALAR ""
"""
NESTED = 'schedule GROUP Inner IN MoL_CalcRHS\n{\n} ""\n'


@pytest.mark.parametrize(
    ("schedule", "base", "members"),
    [
        (routine("READS: total\n WRITES: hits"), "Global", {"total": "const double&", "hits": "Int&"}),
        (
            routine("OPTIONS: global\n READS: a\n WRITES: vel[1]"),
            "Global",
            {"a": "Variable", "vel_1": "WritableVariable"},
        ),
        (routine("OPTIONS: local\n WRITES: hits"), "Local", {"hits": "Counter"}),
        (routine("READS: a_p\n WRITES: a\n SYNC: awkward"), "Local", {"a_p": "Field", "a": "OutputField"}),
        (
            routine("READS: pair\n WRITES: b"),
            "Local",
            {"a": "Field", "b": "MutableField", "pair": "std::array<Field, 2>"},
        ),
        (NESTED + routine("READS: alp\n WRITES: a", "IN Inner"), "Stage", {"alp": "Field", "a": "EvolvedField"}),
        (routine("READS: a") + routine("WRITES: a", "AT poststep"), "Local", {"a": "MutableField"}),
        (
            routine("READS: Grid::x, Mine::x, new, patch, step"),
            "Local",
            dict.fromkeys(["Grid_x", "x", "new_", "patch_", "step"], "Field") | {"awkward": "std::array<Field, 4>"},
        ),
    ],
)
def test_a_routine_gets_exactly_what_it_declares(tmp_path, schedule, base, members):
    thorn = write_thorn(tmp_path / "Mine", {"interface.ccl": INTERFACE, "schedule.ccl": schedule})
    generate(thorn)
    assert arguments_of(thorn) == (base + "Arguments", {"params": "const Parameters&"} | members)


@pytest.mark.parametrize(
    ("file", "text", "line", "cause"),
    [
        ("interface.ccl", "implements: Mine\ninherits: ADMBose\n", 2, "did you mean 'ADMBase'"),
        ("interface.ccl", "implements: Mine\ninherits: CartGrid3D\n", 2, "implements 'Grid'"),
        ("interface.ccl", "implements: Mine\n\nUSES INCLUDE: Tensor.hpp\n", 3, "did you mean 'Tensors.hpp'"),
        ("interface.ccl", "implements: Mine\nINCLUDES HEADER: gone.hpp IN Gone.hpp\n", 2, "gone.hpp"),
        ("param.ccl", "shares: Driver\nUSES INT global_size\n", 2, "did you mean 'global_nsize'"),
        ("param.ccl", "shares: Driver\nUSES REAL global_nsize\n", 2, "another type"),
        ("param.ccl", '\n\nREAL mass "The mass"\n{\n  0:* :: ""\n}\n', None, "error"),
        ("schedule.ccl", routine("READS: gxxx"), 4, "gxxx"),
        ("schedule.ccl", routine("READS: a\n WRITES: total"), 1, "cannot write 'total'"),
        ("schedule.ccl", routine("READS: a") + routine("READS: total"), 6, "global here but local at line 1"),
        ("schedule.ccl", routine("", name="delete"), 1, "cannot name a routine"),
    ],
)
def test_a_mistake_gives_its_file_line_and_cause(tmp_path, file, text, line, cause):
    thorn = write_thorn(tmp_path / "Mine", {"interface.ccl": INTERFACE, file: text})
    message = generate(thorn, status=2)
    assert re.match(rf"{re.escape(str(thorn / file))}:{line or '[0-9]+'}:", message), message
    assert cause in message
    assert not (thorn / "out").exists()


def test_a_broken_neighbour_matters_only_to_those_who_name_it(tmp_path):
    write_thorn(tmp_path / "Broken", {"param.ccl": "\nREEL x\n"})
    generate(write_thorn(tmp_path / "Stranger", {}))
    heir = write_thorn(tmp_path / "Heir", {"interface.ccl": "implements: Heir\ninherits: Broken\n"})
    assert "Broken/param.ccl:2:" in generate(heir, status=2)


def test_exported_headers_reach_only_their_users(tmp_path):
    thorn = write_thorn(tmp_path / "Mine", {"interface.ccl": "implements: Mine\nUSES INCLUDE: ADMBase.hpp\n"})

    def headers():
        generate(thorn)
        return {file.name for file in (thorn / "out" / "include").glob("*.hpp")}

    assert {"ADMBase.hpp", "Tensors.hpp"} <= headers()
    replace_in(thorn / "interface.ccl", "ADMBase.hpp", "Tensors.hpp")
    assert headers() == {"Tensors.hpp"}


def test_unchanged_files_are_not_touched_and_hold_no_absolute_path(tmp_path):
    thorn = write_thorn(tmp_path / "Mine", {"interface.ccl": INTERFACE + "USES INCLUDE: Tensors.hpp\n"})
    generate(thorn)
    before = {file: file.stat().st_mtime_ns for file in (thorn / "out").rglob("*.?pp")}
    generate(thorn)
    assert len(before) >= 3
    for file, time in before.items():
        assert file.stat().st_mtime_ns == time
        assert '"/' not in file.read_text()
    assert "thorns/CartGrid3D/interface.ccl" in (thorn / "out" / "bindings.d").read_text()
