"""The grids and the orbits of tools/binary, as the program sees them."""

import json
import math
import re
import shlex

import numpy as np
import pytest
from blackthorn_binary.binary import Binary, Momentum
from blackthorn_binary.course import course_from
from blackthorn_binary.orbit import evaluate
from scipy.integrate import solve_ivp
from test_binary import GW150914, array, written

TILTED = "--mass-ratio 1.25 --separation 7 --spin1 0.5,0,0.3 --spin2 0,-0.5,0.3"


def levels_of(settings, centre):
    return int(settings[f"Regrid::num_levels_{centre}"])


def resolution(settings, level):
    return 2**level / float(settings["grid::dxyz"])


def at_hole(settings, centre):
    return resolution(settings, levels_of(settings, centre) - 1)


def at_spheres(settings):
    outermost = json.loads(settings["Multipole::radius"])[-1]
    radii = json.loads(settings["Regrid::radius_3"])
    return resolution(settings, max(level for level, radius in enumerate(radii) if radius > outermost))


def checked(blackthorn, capsys, options):
    """The settings, point-steps and gigabytes of a file that the program accepts, and whose cost it confirms."""
    file = blackthorn.folder / "a.par"
    settings = written(file, *options)
    printed = capsys.readouterr().out
    output = blackthorn.check(file).output
    assert "warning" not in output
    rate = float(re.search(r"(\S+) point-steps for each unit", output)[1])
    points = int(re.search(r"(\d+) interior points", output)[1])
    assert float(re.search(r"(\S+) million point-steps", printed)[1]) == pytest.approx(rate / 1e6, rel=0.1, abs=0.05)
    assert float(re.search(r"(\S+) million points", printed)[1]) == pytest.approx(points / 1e6, rel=0.1, abs=0.005)
    size, unit = re.search(r"Memory +about (\S+) ([MG])B", output).groups()
    gigabytes = float(size) / (1000 if unit == "M" else 1)
    assert float(re.search(r"Memory +about (\S+) GB", printed)[1]) == pytest.approx(gigabytes, rel=0.1, abs=0.1)
    return settings, rate * float(settings["Cactus::cctk_final_time"]), gigabytes


def test_gw150914_is_within_its_budget(blackthorn, capsys):
    published = ["--momentum", "0.095301522970,0.000845415265"]
    settings, point_steps, gigabytes = checked(blackthorn, capsys, GW150914 + published)
    assert point_steps < 5e10 and gigabytes < 8
    assert array(settings, "momentum_x") == [-0.000845415265, 0.000845415265]
    assert float(settings["Cactus::cctk_final_time"]) > 904.1 + 80 + 55
    assert settings["Multipole::l_max"] == "4" and "grid::rotation" not in settings


@pytest.mark.parametrize("seed", range(4))
def test_random_holes_get_the_points_that_they_need(blackthorn, capsys, seed):
    random = np.random.default_rng(seed)
    ratio, sizes = round(10 ** random.uniform(), 3), random.uniform(0, 0.9, 2)
    directions = random.normal(size=(2, 3)) * ([1, 1, 1] if seed % 2 else [0, 0, 1])
    spins = (sizes / np.linalg.norm(directions, axis=1))[:, None] * directions
    options = ["--mass-ratio", ratio, "--separation", round(random.uniform(8, 11), 2)]
    options += [f"--spin{n}={','.join(f'{part:.4f}' for part in spin)}" for n, spin in enumerate(spins, 1)]
    settings, _, _ = checked(blackthorn, capsys, options)
    assert settings["grid::domain"] == ('"full"' if seed % 2 else '"bitant"')
    for centre, (mass, size) in enumerate(zip(array(settings, "target_mass"), sizes, strict=True), 1):
        radius = mass * (0.18 + 0.65 * math.sqrt(1 - size**2))
        assert 13.99 < at_hole(settings, centre) * radius < 50 and at_hole(settings, centre) * mass >= 22
        assert json.loads(settings[f"Regrid::radius_{centre}"])[-1] > 1.1 * radius
    assert 0.8 <= at_spheres(settings) < 2
    assert float(settings["GammaDriver::eta"]) ** 2 * 4 * ratio / (1 + ratio) ** 2 == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    "options",
    [
        "--mass-ratio 1 --separation 6 --resolution 16",
        "--mass-ratio 2 --separation 2 --head-on",
        "--mass-ratio 1 --separation 100 --scatter 0.11456,11",
        "--mass-ratio 1.5 --separation 14 --eccentricity 0.3 --wave-resolution 0.4",
        "--single --spin1 0,0,0.6",
        *(
            pytest.param(options, marks=pytest.mark.slow)
            for options in (
                "--mass-ratio 10 --separation 30 --spin1 0,0,0.9 --spin2 0,0,-0.9",
                "--mass-ratio 10 --separation 6 --resolution 16",
                "--mass-ratio 1 --separation 8 --spin1 0.9,0,0 --spin2 -0.9,0,0",
                "--mass-ratio 10 --separation 100 --scatter 0.054,20",
                "--mass-ratio 1 --separation 20 --head-on 0.3",
                "--single --mass-ratio 10 --spin1 0.5,0.5,0.5 --resolution 16",
            )
        ),
    ],
)
def test_the_ends_of_the_ranges(blackthorn, capsys, options):
    checked(blackthorn, capsys, options.split())


@pytest.mark.parametrize(
    ("options", "rotation", "l_max"),
    [
        ("--mass-ratio 1 --separation 7 --spin1 0,0,0.8 --spin2 0,0,0.8", "180", "4"),
        ("--mass-ratio 1 --separation 7 --spin1 0.3,0.1,0.2 --spin2 -0.3,-0.1,0.2", "180", "8"),
        ("--mass-ratio 1 --separation 7 --spin1 0.3,0.1,0.2 --spin2 0.3,0.1,0.2", None, "8"),
        ("--mass-ratio 1 --separation 7 --spin1 0,0,0.2", None, "4"),
        ("--mass-ratio 1 --separation 12 --eccentricity 0.2", "180", "8"),
        ("--mass-ratio 4 --separation 7", None, "8"),
    ],
)
def test_the_turn_and_the_modes(tmp_path, options, rotation, l_max):
    settings = written(tmp_path / "a.par", *options.split())
    assert (settings.get("grid::rotation"), settings["Multipole::l_max"]) == (rotation, l_max)


@pytest.mark.parametrize(("spin", "dropped"), [(0, "1"), (0.8, None)])
def test_a_final_hole_that_spins_fast_keeps_the_finest_level(tmp_path, spin, dropped):
    spins = [f"--spin{n}=0,0,{spin}" for n in (1, 2)]
    settings = written(tmp_path / "a.par", "--mass-ratio", 1, "--separation", 7, *spins, "--resolution", 50)
    assert settings.get("PunctureTracker::levels_dropped") == dropped


@pytest.mark.parametrize("points", [16, 24, 100])
def test_a_resolution_alone_sets_the_waves_too(tmp_path, points):
    settings = written(tmp_path / "a.par", *TILTED.split(), "--resolution", points)
    assert (at_hole(settings, 1), at_spheres(settings)) == pytest.approx((points, points / 32))
    usual = written(tmp_path / "b.par", *TILTED.split(), "--resolution", 32)
    assert all(settings[name] == value for name, value in usual.items() if name.startswith("Regrid::"))
    apart = written(tmp_path / "c.par", *TILTED.split(), "--resolution", points, "--wave-resolution", 0.9)
    assert at_hole(apart, 1) == pytest.approx(points) and 0.9 <= at_spheres(apart) < 1.8


def test_the_warning_names_the_worst_hole_and_a_resolution_that_ends_it(tmp_path, capsys):
    for hole, spins in (("heavier", "--spin1 0,0,0.9"), ("lighter", "--spin2 0,0,0.9")):
        options = ["--mass-ratio", 2, "--separation", 9, *spins.split(), "--overwrite", "--resolution"]
        written(tmp_path / "a.par", *options, 34)
        named, enough = re.search(
            r"warning: .* the (\w+) hole .* resolution of (\d+)", capsys.readouterr().err
        ).groups()
        assert named == hole
        for points, warns in ((int(enough) - 1, True), (enough, False)):
            written(tmp_path / "a.par", *options, points)
            assert ("warning" in capsys.readouterr().err) == warns


def test_a_series_differs_only_in_its_spacings(tmp_path, capsys):
    (tmp_path / "a-48.par").write_text("mine")
    with pytest.raises(AssertionError):
        written(tmp_path / "a.par", *GW150914, "--series", "40,48,56")
    assert [file.name for file in tmp_path.iterdir()] == ["a-48.par"] and "a-48.par exists" in capsys.readouterr().err
    (tmp_path / "a.par").write_text("")
    written(tmp_path / "a.par", *GW150914, "--series", "40,48,56", "--overwrite")
    runs = [
        dict(re.findall(r"^(\S+::\S+) *= (.*)$", (tmp_path / f"a-{n}.par").read_text(), re.M)) for n in (40, 48, 56)
    ]
    assert [at_hole(run, 1) for run in runs] == pytest.approx([40, 48, 56])
    differing = {name for run in runs for name in run if run[name] != runs[0].get(name)}
    assert all(re.search(r"dxyz|global_n|_every$", name) for name in differing)


@pytest.mark.parametrize(
    "options",
    [TILTED, "--mass-ratio 3 --separation 40 --scatter 0.1,14 --wave-resolution 0.5", "--single --spin1 0,0,-0.8"],
)
def test_the_files_first_lines_write_it_again(tmp_path, options):
    settings = written(tmp_path / "a.par", *options.split())
    command = shlex.split((tmp_path / "a.par").read_text().splitlines()[1].removeprefix("# tools/binary"))
    assert written(tmp_path / "b.par", *command) == settings


def test_a_single_hole_has_its_levels_of_the_binary(tmp_path):
    options = ["--mass-ratio", 2, "--spin1", "0,0,0.8"]
    single = written(tmp_path / "a.par", *options, "--single")
    binary = written(tmp_path / "b.par", *options, "--separation", 10)
    assert at_hole(single, 1) == pytest.approx(at_hole(binary, 1))
    assert json.loads(single["Regrid::radius_1"])[-4:] == json.loads(binary["Regrid::radius_z_1"])[-4:]
    assert all(single[name] == binary[name] for name in binary if re.match("Z4c|BSSN|Deriv|Gamma|Algeb|ADMBase", name))


@pytest.mark.parametrize(("ratio", "separation", "eccentricity"), [(1, 12, 0.1), (3, 25, 0.5), (1.5, 10, 1e-7)])
def test_an_eccentric_orbit_reaches_its_periastron(tmp_path, ratio, separation, eccentricity):
    options = ["--mass-ratio", ratio, "--separation", separation, "--spin1", "0,0,0.4"]
    L = separation * array(written(tmp_path / "a.par", *options, "--eccentricity", eccentricity), "momentum_y")[0]
    binary = Binary(ratio, separation, ((0, 0, 0.4), (0, 0, 0)))

    def rates(_, state):
        r, p = state[0] + np.array([1e-20j, 0]), state[1] + np.array([0, 1e-20j])
        H_r, H_p = evaluate("energy", binary, r, L / r, -p).imag / 1e-20
        return [H_p, -H_r]

    times = np.linspace(0, 9 * separation**1.5, 400)
    r = solve_ivp(rates, times[[0, -1]], [separation, 0], t_eval=times, rtol=1e-8, atol=1e-10).y[0]
    # The series for the circular momentum leaves an eccentricity of some thousandths in its own Hamiltonian.
    assert np.ptp(r) / (r.max() + r.min()) == pytest.approx(eccentricity, abs=0.01)


def test_a_scattering_has_its_momentum_and_ends_with_the_holes_far_apart(tmp_path):
    settings = written(tmp_path / "a.par", "--mass-ratio", 1, "--separation", 100, "--scatter", "0.11456,11")
    x, px, py = (array(settings, name) for name in ("position_x", "momentum_x", "momentum_y"))
    assert (math.hypot(px[0], py[0]), np.dot(x, py)) == pytest.approx((0.11456, 0.11456 * 11)) and px[0] < 0
    speed = 2 * 0.11456 / math.hypot(0.5, 0.11456)
    assert 2 < float(settings["Cactus::cctk_final_time"]) * speed / 100 < 3
    assert json.loads(settings["Multipole::radius"])[0] > x[0]


def test_a_head_on_collision_lasts_until_its_waves_have_passed(tmp_path):
    settings = written(tmp_path / "a.par", "--mass-ratio", 3, "--separation", 20, "--head-on")
    assert array(settings, "momentum_x") == array(settings, "momentum_y") == [0, 0]
    newtonian_fall = math.pi * 10**1.5
    after = float(settings["Cactus::cctk_final_time"]) - json.loads(settings["Multipole::radius"])[-1]
    assert newtonian_fall + 80 < after < newtonian_fall + 200


@pytest.mark.parametrize("mass_ratio", [1, 4, 10])
def test_a_long_fall_takes_about_newtons_time(mass_ratio):
    course = course_from(Binary(mass_ratio, 100), Momentum(0, 0))
    assert course.merges and course.time == pytest.approx(math.pi / 8**0.5 * 100**1.5, rel=0.1)
