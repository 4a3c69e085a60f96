"""Configurations, and the shipped thorn lists."""

import json
import re
import shutil

import pytest
from harness import ROOT
from thorn_project import call, replace_in, write_thorn

CONFIGS = ROOT / "configs"
SHIPPED = {file.parent.name for file in ROOT.glob("thorns/*/interface.ccl")}


def compose(blackthorn, text, *options, status=0):
    (blackthorn.folder / "list.th").write_text(text)
    return blackthorn.command("compose", "list.th", "--output", "config", *options, status=status).output


def recorded(blackthorn):
    record = json.loads((blackthorn.folder / "config" / "configuration.json").read_text())
    return {thorn["name"]: thorn for thorn in record["thorns"]}


@pytest.mark.parametrize("name", ["wave", "vacuum", "matter", "all"])
def test_each_shipped_list_meets_its_requirements(blackthorn, name):
    text = (CONFIGS / f"{name}.th").read_text()
    compose(blackthorn, text)
    assert set(recorded(blackthorn)) == set(re.findall(r"^\w+/(\w+)", text, re.MULTILINE))
    if name == "all":
        assert set(recorded(blackthorn)) == SHIPPED


@pytest.mark.parametrize(
    ("name", "problems"),
    [("wave", ["wave"]), ("vacuum", ["brill", "misner", "puncture"]), ("matter", ["boson_star", "tov", "shock_tube"])],
)
def test_each_shipped_list_serves_its_problems(blackthorn, name, problems):
    compose(blackthorn, (CONFIGS / f"{name}.th").read_text())
    files = [file for problem in problems for file in (ROOT / "parfiles" / problem).glob("*.par")]
    assert files
    for file in files:
        blackthorn.check(file, {}, "--config", "config")


def test_the_vacuum_configuration_runs_a_brill_wave_and_the_wave_configuration_refuses_it(blackthorn):
    compose(blackthorn, (CONFIGS / "vacuum.th").read_text())
    result = blackthorn.run("brill/quick.par", {"Cactus::cctk_final_time": 0.1}, "--config", "config")
    assert result.summary["status"] == "finished"

    compose(blackthorn, (CONFIGS / "wave.th").read_text())
    result = blackthorn.run("brill/quick.par", {}, "--config", "config", status=2)
    assert all(f"'{thorn}'" in result.output for thorn in ["ADMBase", "BSSN", "BrillData", "MaximalSlicing"])
    assert not result.directory.exists()


def test_everything_missing_is_named_at_once(blackthorn):
    message = compose(blackthorn, "# A list\nA/ICN\nA/BrilData\nA/Grid\nA/Unheard\n", status=2)
    assert re.search(r"list\.th:2:.* ICN needs .*'MethodOfLines'.* MoL", message)
    assert re.search(r"list\.th:2:.* MoL needs .*'Time'", message)
    assert re.search(r"list\.th:3:.*did you mean 'BrillData'", message)
    assert re.search(r"list\.th:4:.*CartGrid3D", message)
    assert re.search(r"list\.th:5:.*'Unheard'", message)
    assert not (blackthorn.folder / "config").exists()


def test_an_empty_list_and_a_folder_in_use_are_refused(blackthorn):
    assert "no thorn" in compose(blackthorn, "# Nothing\n", status=2)
    notes = blackthorn.folder / "config" / "thorns" / "notes.txt"
    notes.parent.mkdir(parents=True)
    notes.write_text("mine")
    assert "neither a configuration" in compose(blackthorn, "A/Tensors\n", status=2)
    assert notes.read_text() == "mine"


def test_thorns_are_built_from_source_and_a_failed_build_keeps_the_configuration(blackthorn):
    sources = blackthorn.folder / "my thörns"
    write_thorn(sources / "One" / "Parent", {})
    files = {"interface.ccl": "implements: Child\ninherits: Parent\n", "src/child.cpp": "// fine\n"}
    child = write_thorn(sources / "Two" / "Child", files).rename(sources / "Two" / "child-checkout")
    assert "add Parent" in compose(blackthorn, "Two/Child\n", "--source", sources, status=2)

    text = "!TARGET = $ARR\n!CHECKOUT = One/parent\nTwo/Child\n#DISABLED A/BSSN\nA/CartGrid3D\nA/Time\n"
    compose(blackthorn, text, "--source", sources)
    record = recorded(blackthorn)
    assert set(record) == {"Parent", "Child", "CartGrid3D", "Time"}
    assert record["Child"]["source"] == str(child.resolve())

    replace_in(child / "src/child.cpp", "// fine", "broken")
    assert "child.cpp:1" in compose(blackthorn, text, "--source", sources, status=1)
    assert recorded(blackthorn) == record

    shutil.rmtree(sources)
    (blackthorn.folder / "config").rename(blackthorn.folder / "moved")
    parameters = 'ActiveThorns = "CartGrid3D Time Parent Child"\ndriver::global_nsize = 5\ngrid::dxyz = 1\n'
    blackthorn.check(parameters, {}, "--config", "moved")


def test_stored_results_go_to_the_source_and_the_configuration_keeps_a_copy(blackthorn):
    source = blackthorn.folder / "sources" / "Heat"
    blackthorn.command("new-thorn", "Heat", "--output", source)
    shutil.rmtree(source / "test/decay")
    thorns = "CartGrid3D Time MoL ICN Boundary IOUtil IOScalar Heat"
    text = "".join(f"A/{name}\n" for name in thorns.split())
    compose(blackthorn, text, "--source", source)
    blackthorn.command("test", "Heat", "--config", "config", "--update")
    assert (source / "test/decay/u.norm2.asc").is_file()

    compose(blackthorn, text, "--source", source)
    shutil.rmtree(source)
    assert "passed Heat/decay" in blackthorn.command("test", "Heat", "--config", "config").output


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "latin-1"])
def test_cmake_reads_the_same_thorns_from_a_list(tmp_path, encoding):
    text = "# Café; BSSN\r\n!URL = http://example.org/ADM\r\n"
    text += "!CHECKOUT = A/mol\r\n\tB/Time # ADM\r\n#DISABLED A/ICN\r\nWaveToy"
    (tmp_path / "list.th").write_bytes(text.encode(encoding))
    (tmp_path / "read.cmake").write_text(
        "cmake_minimum_required(VERSION 3.25)\ninclude(${MODULE})\nset(thorns ADM BSSN ICN MoL Time WaveToy)\n"
        'blackthorn_keep_listed(thorns list.th)\nmessage("${thorns}")\n'
    )
    output = call("cmake", f"-DMODULE={ROOT}/flesh/cmake/ThornList.cmake", "-P", "read.cmake", cwd=tmp_path)
    assert output == "MoL;Time;WaveToy\n"
