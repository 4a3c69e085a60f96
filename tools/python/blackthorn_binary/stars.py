"""Two neutron stars: their matter, their sizes and their orbit. The units are G = c = M☉ = 1."""

import math
import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .errors import InputError
from .parameter_file import Value, section

KILOMETRE = 1 / 1.476625
MILLISECOND = 203.025
NAMED_MATTER = ["SLy", "APR4", "MPA1", "ENG", "H4", "MS1"]

# The program finds the stars, so that they are those of the run, whatever their matter is.
PROBE = """\
ActiveThorns = "CartGrid3D Time ADMBase TmunuBase HydroBase BinaryStars"
grid::dxyz = 1e6
ADMBase::initial_data = "binary stars"
"""


@dataclass(frozen=True)
class Star:
    """In isolation."""

    mass: float
    rest_mass: float
    radius: float
    isotropic_radius: float
    central_density: float
    tidal_deformability: float


@dataclass(frozen=True)
class StarBinary:
    stars: tuple[Star, Star]
    separation: float
    least_density: float | None  # of matter that has a temperature, whose table ends there

    @property
    def mass(self) -> float:
        return sum(star.mass for star in self.stars)

    @property
    def symmetric_ratio(self) -> float:
        return self.stars[0].mass * self.stars[1].mass / self.mass**2

    @property
    def radii(self) -> list[float]:
        return [star.isotropic_radius for star in self.stars]

    @property
    def positions(self) -> list[float]:
        return [self.separation * self.stars[1].mass / self.mass, -self.separation * self.stars[0].mass / self.mass]

    @property
    def radial_velocity(self) -> float:
        """From the flux of point masses at 1.5 post-Newtonian orders, with x = (M Ω)^(2/3)."""
        nu = self.symmetric_ratio
        x = 1 / (self.separation / self.mass + 1 - nu / 3)
        return -64 / 5 * nu * x**3 * (1 - (743 / 336 + 11 / 4 * nu) * x + 4 * math.pi * math.sqrt(x) ** 3)

    @property
    def merger_time(self) -> float:
        """By the quadrupole formula, until the tides take over."""
        plunge = min(1.25 * sum(self.radii), 0.9 * self.separation)
        return 5 * (self.separation**4 - plunge**4) / (256 * self.symmetric_ratio * self.mass**3)


def quoted(text: str) -> str:
    if re.search(r'["$\\\n]', text):
        raise InputError(f"a parameter file cannot name {text}: rename it without quotes, backslashes and $")
    return f'"{text}"'


def matter_settings(eos: str) -> dict[str, Value]:
    """For a name, for polytrope:K,GAMMA, or for a table's file. Shocks heat each of them."""
    if name := next((name for name in NAMED_MATTER if name.lower() == eos.lower()), None):
        return {
            "BinaryStars::equation_of_state": '"HydroBase"',
            "HydroBase::equation_of_state": '"hybrid"',
            "HydroBase::eos_name": f'"{name}"',
            "HydroBase::eos_thermal_gamma": 1.75,
        }
    if match := re.fullmatch(r"polytrope:(\d*\.?\d+(?:e[+-]?\d+)?),(\d*\.?\d+)", eos):
        return {
            "BinaryStars::K": float(match[1]),
            "BinaryStars::Gamma": float(match[2]),
            "HydroBase::equation_of_state": '"ideal gas"',
            "HydroBase::eos_gamma": "BinaryStars::Gamma",
        }
    if not Path(eos).exists():
        raise InputError(f"--eos {eos} is none of {', '.join(NAMED_MATTER)}, nor polytrope:K,GAMMA, nor a table's file")
    return {
        "BinaryStars::equation_of_state": '"HydroBase"',
        "HydroBase::equation_of_state": '"table"',
        "HydroBase::eos_table": quoted(str(Path(eos).resolve())),
    }


def find_program() -> Path:
    """That of the build, or of the installation that these tools belong to."""
    root = Path(__file__).resolve().parents[3]
    for folder in (Path(os.environ.get("BLACKTHORN_BUILD", root / "build")), root.parent.parent):
        if (folder / "bin/blackthorn").is_file():
            return folder / "bin/blackthorn"
    if program := shutil.which("blackthorn"):
        return Path(program)
    raise FileNotFoundError("--stars needs the program blackthorn: build it, or set BLACKTHORN_BUILD to its build")


def check(file: Path) -> subprocess.CompletedProcess[str]:
    command: list[Path | str] = [find_program(), "check", file.resolve()]
    return subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=False)


def complaints_about(file: Path) -> list[str]:
    """The program's, such as that the matter is acausal in a star."""
    done = check(file)
    return re.findall(r"(?m)\b(?:warning|error): .*$", done.stdout + done.stderr)


def find_stars(masses: tuple[float, float], matter: dict[str, Value], separation: float) -> StarBinary:
    settings: dict[str, Value] = {**matter, "BinaryStars::target_mass": masses, "BinaryStars::separation": separation}
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "stars.par"
        file.write_text(PROBE + section("", settings), encoding="utf-8")
        done = check(file)
    output = done.stdout + done.stderr
    if done.returncode != 0:
        causes = re.findall(r"(?m)error: (.*)$", output)
        raise InputError("\n".join(causes) or output)
    first, second = (
        Star(**{name: float(value) for name, value in re.findall(r"(\w+) = ([^,]+)", line)})
        for line in re.findall(r"(?m)Star \d in isolation: (.*)$", output)
    )
    hot_table = re.search(r"ρ from (\S+) to \S+, T from", output)
    return StarBinary((first, second), separation, float(hot_table[1]) if hot_table else None)
