"""thorns/README.md names each thorn once, and the thorn lists agree with it about the families."""

import re

import pytest
from harness import ROOT

FAMILIES = re.findall(r"(?ms)^## (\w+)\n\n([^\n]+)\n(.*?)(?=^## |\Z)", (ROOT / "thorns/README.md").read_text())
INDEXED = [
    (family, thorn)
    for family, _, table in FAMILIES
    for thorn in re.findall(r"(?m)^\| \[(\w+)\]\(\1/README.md\)", table)
]


def listed(file):
    return re.findall(r"(?m)^(\w+)/(\w+)", file.read_text())


def test_the_index_names_each_thorn_once():
    thorns = sorted(file.parent.name for file in ROOT.glob("thorns/*/interface.ccl"))
    assert sorted(thorn for _, thorn in INDEXED) == thorns != []
    assert all((ROOT / "thorns" / thorn / "README.md").is_file() for thorn in thorns)
    assert sorted(listed(ROOT / "configs/all.th")) == sorted(INDEXED)


@pytest.mark.parametrize("file", sorted(ROOT.glob("configs/*.th")), ids=lambda file: file.name)
def test_a_thorn_list_has_a_section_for_each_of_its_families(file):
    assert set(listed(file)) <= set(INDEXED)
    _, *sections = file.read_text().split("\n\n")
    summaries = {family: summary for family, summary, _ in FAMILIES}
    for section in sections:
        (family,) = set(re.findall(r"(?m)^(\w+)/", section))
        assert section.startswith(f"# {summaries.pop(family)}\n")
