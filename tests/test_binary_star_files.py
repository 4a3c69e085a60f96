"""tools/binary --stars."""

import json
import re

import numpy as np
import pytest
from blackthorn_binary.__main__ import main
from harness import PARFILES
from matter_tables import NEUTRON, Table

SLY = ["--stars", "1.35,1.35", "--eos", "SLy", "--separation", "45km"]


def settings_of(file):
    return dict(re.findall(r"(?m)^(\S+::\S+) *= (.*)$", file.read_text()))


def test_the_shipped_file_is_the_commands(tmp_path):
    assert main([*SLY, "--output", str(tmp_path / "sly.par")]) == 0
    settings = settings_of(tmp_path / "sly.par")
    assert settings == settings_of(PARFILES / "binary_stars/sly.par")
    assert float(settings["BinaryStars::separation"]) == pytest.approx(45 / 1.476625)
    quadrupole = -64 / 5 * 1.35**2 * 2.7 / (45 / 1.476625) ** 3
    assert float(settings["BinaryStars::radial_velocity"]) == pytest.approx(quadrupole, rel=0.25)


def test_the_gallerys_file_is_the_finest_of_the_series_that_it_names(tmp_path):
    shipped = PARFILES / "binary_stars/gallery.par"
    options = re.search(r"# tools/binary (.*)", shipped.read_text())[1].split()
    assert main([*options, "--output", str(tmp_path / "gallery.par")]) == 0
    assert settings_of(tmp_path / "gallery-3.par") == settings_of(shipped)


@pytest.mark.parametrize(
    "options",
    [
        "--stars 1.2,1.6 --eos apr4 --separation 40",
        "--stars 1.9,1.1 --eos H4 --separation 80km --resolution 1.2",
        "--stars 1.3,1.3 --eos polytrope:100,2 --separation 32 --resolution 5",
        "--stars 1.4,1.4 --eos MS1 --separation 150km --radial-velocity -2e-5 --resolution 1",
    ],
)
def test_the_program_accepts_the_file_and_agrees_on_its_cost(blackthorn, capsys, options):
    file = blackthorn.folder / "stars.par"
    assert main([*options.split(), "--output", str(file)]) == 0
    plan = blackthorn.check(file).output
    assert "warning" not in plan
    printed = capsys.readouterr().out
    millions = float(re.search(r"about ([\d.]+) million points", printed)[1])
    size, unit = re.search(r"Memory +about ([\d.]+) (.)B", plan).groups()
    gigabytes = float(re.search(r"about ([\d.]+) GB", printed)[1])
    assert gigabytes == pytest.approx(float(size) / (1 if unit == "G" else 1000), rel=0.2)
    assert 1e6 * millions == pytest.approx(int(re.search(r"with (\d+) interior points", plan)[1]), rel=0.2)
    first, second = json.loads(settings_of(file)["BinaryStars::target_mass"])
    assert ("half turn" in plan) == (first == second)


def test_a_folder_of_hot_matter_gets_an_atmosphere_within_its_table(blackthorn, tmp_path):
    def gas(rho, ye, T):
        return rho * (100 * rho + T / NEUTRON), 100 * rho + 1.5 * T / NEUTRON, ye - 0.1

    Table.of(gas, np.geomspace(3e-13, 1e-2, 100), [0.05, 0.2, 0.4], [1e-8, 1e-2, 1]).compose(tmp_path)
    file = blackthorn.folder / "stars.par"
    assert main([*SLY, "--eos", str(tmp_path), "--resolution", "1", "--output", str(file)]) == 0
    assert "warning" not in blackthorn.check(file).output
    assert settings_of(file)["HydroRoe::thermal_variable"] == '"temperature"'


def test_a_series_has_the_same_boxes(tmp_path):
    assert main([*SLY, "--series", "3,4.5", "--output", str(tmp_path / "sly.par")]) == 0
    coarse, fine = (settings_of(tmp_path / f"sly-{n}.par") for n in (3, 4.5))
    assert float(coarse["grid::dxyz"]) == pytest.approx(1.5 * float(fine["grid::dxyz"]))
    assert all(coarse[name] == fine[name] for name in coarse if name.startswith("Regrid::"))


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (["--stars", "1.35,2.2"], "the largest mass of this matter is 2.04"),
        (["--separation", "20km"], "sheds mass"),
        (["--separation", "30m", "--radial-velocity", "0"], "the stars overlap"),
        (["--series", "2"], "two or more resolutions"),
        (["--eos", "SLx"], "is none of SLy"),
        (["--resolution", "0.1"], "the resolution 0.1 is not between"),
    ],
)
def test_a_binary_that_cannot_be_is_refused(tmp_path, capsys, change, message):
    assert main([*SLY, *change, "--output", str(tmp_path / "a.par")]) == 2
    assert message in capsys.readouterr().err
    assert not (tmp_path / "a.par").exists()


@pytest.mark.parametrize("separation", ["30M", "30mi", "0km", "-30"])
def test_a_separation_that_is_no_length_gets_the_units(tmp_path, capsys, separation):
    with pytest.raises(SystemExit):
        main([*SLY, f"--separation={separation}", "--output", str(tmp_path / "a.par")])
    assert "or with one of msun, km, m" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("change", "warning"),
    [
        ([], ""),
        (["--eos", "APR4", "--stars", "2.15,1.3"], "sound is faster than light in the centre of star 0"),
        (["--separation", "25km"], "nearly fills its Roche lobe"),
    ],
)
def test_the_programs_warnings_are_passed_on(tmp_path, capsys, change, warning):
    assert main([*SLY, *change, "--output", str(tmp_path / "a.par")]) == 0
    printed = capsys.readouterr().err
    assert warning in printed and bool(printed) == bool(warning)
