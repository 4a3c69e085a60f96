"""The text of the parameter file."""

import math
from collections.abc import Sequence

from .binary import Binary, Momentum
from .grid import BOX_STEP, COURANT, GHOSTS, ORDER, Grid

THORNS = """\
ActiveThorns = "CartGrid3D Time MoL RungeKutta Boundary Derivatives Regrid Interpolation
                ADMBase StaticConformal TmunuBase BSSN AlgebraicSlicing GammaDriver
                PunctureData PunctureTracker HorizonFinder ADMConstraints WeylScalars Multipole
                IOUtil IOBasic IOScalar IOASCII IOHDF5 NaNChecker"
"""
Value = str | float | Sequence[float]


def spell(value: Value) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, Sequence):
        return f"[{', '.join(map(spell, value))}]"
    # Adding zero drops the sign of −0.
    return f"{value + 0:.12g}"


def section(comment: str, settings: dict[str, Value]) -> str:
    width = max(map(len, settings))
    lines = [f"# {line}" for line in comment.splitlines()]
    return "".join(f"{line}\n" for line in lines + [f"{name:{width}} = {spell(one)}" for name, one in settings.items()])


def holes(binary: Binary, momentum: Momentum, source: str) -> str:
    settings: dict[str, Value] = {
        "ADMBase::initial_data": '"punctures"',
        "PunctureData::holes": 2,
        "PunctureData::target_mass": binary.masses,
        "PunctureData::position_x": binary.positions,
        "PunctureData::momentum_x": [-momentum.inward, momentum.inward],
        "PunctureData::momentum_y": [momentum.tangential, -momentum.tangential],
    }
    for axis, letter in enumerate("xyz"):
        spins = [mass**2 * spin[axis] for mass, spin in zip(binary.masses, binary.spins, strict=True)]
        if any(spins):
            settings[f"PunctureData::spin_{letter}"] = spins
    # The solver's highest resolution does not reach its default tolerance for a hole that is small or spins fast.
    if max(math.hypot(*spin) for spin in binary.spins) > 0.6 or binary.mass_ratio * binary.separation > 60:
        settings["PunctureData::spectral_tolerance"] = 1e-4
    return section(f"The holes. Their momenta are {source}.", settings)


def levels(grid: Grid) -> list[str]:
    side = 2 * (grid.half_cells + GHOSTS)
    domain: dict[str, Value] = {
        "grid::domain": '"bitant"' if grid.is_bitant else '"full"',
        "driver::global_nx": side,
        "driver::global_ny": side,
        "driver::global_nz": side - grid.half_cells if grid.is_bitant else side,
        "grid::dxyz": grid.spacing,
        "driver::max_refinement_levels": grid.levels,
        "driver::box_step": BOX_STEP,
    }
    steps: dict[str, Value] = {
        "driver::time_refinement_factors": f'"{spell([grid.steps_of(level) for level in range(grid.levels)])}"',
        "time::dtfac": f"{COURANT} / {2**grid.wave_level}",
    }
    boxes: dict[str, Value] = {"Regrid::num_centres": len(grid.centres)}
    for number, centre in enumerate(grid.centres, 1):
        boxes[f"Regrid::num_levels_{number}"] = len(centre.radii)
        if centre.x:
            boxes[f"Regrid::position_x_{number}"] = centre.x
        boxes[f"Regrid::radius_{number}"] = centre.radii
    tracking: dict[str, Value] = {
        "PunctureTracker::track": "[yes, yes]",
        "PunctureTracker::initial_x": [centre.x for centre in grid.centres[:2]],
        "PunctureTracker::regrid_centre": [1, 2],
        "PunctureTracker::merger_distance": 0.1,
    }
    heavier = grid.centres[0].radii
    # The final hole must not fit the finest box, and must have ten points per M without it.
    if heavier[-1] < 1 and grid.spacing_of(len(heavier) - 2) <= 0.1:
        tracking["PunctureTracker::levels_dropped"] = 1
    finest = 1 / grid.spacing_of(grid.levels - 1)
    return [
        section(
            f"From Δx = {grid.spacing:.4g} to 1/{finest:.4g}. The outer boundary is at {grid.boundary:.0f}.", domain
        ),
        section(f"Levels 0 to {grid.wave_level} share a step of {grid.step:.3g}.", steps),
        section(f"Centres 1 and 2 follow the holes. Level {grid.wave_level} of centre 3 holds the spheres.", boxes),
        section("After the merger one centre is left, with the levels that the final hole needs.", tracking),
    ]


def equations() -> list[str]:
    scheme: dict[str, Value] = {
        "driver::ghost_size": GHOSTS,
        "driver::prolongation_order_space": ORDER + 1,
        "Derivatives::order": ORDER,
        "Derivatives::upwind": "yes",
        "MoL::ODE_Method": '"RK4"',
    }
    spacetime: dict[str, Value] = {
        "ADMBase::evolution_method": '"BSSN"',
        "BSSN::variant": '"AFA"',
        "BSSN::conformal_factor": '"W"',
        "BSSN::ricci_scalar": '"computed"',
        "BSSN::unit_determinant": "yes",
    }
    gauge: dict[str, Value] = {
        "ADMBase::initial_lapse": '"pre-collapsed"',
        "ADMBase::lapse_evolution_method": '"1+log"',
        "ADMBase::shift_evolution_method": '"Gamma-driver"',
        "GammaDriver::eta": 1,
    }
    quiet: dict[str, Value] = {
        "AlgebraicSlicing::slow_start": 0.6,
        "Derivatives::dissipation": 0.5,
        "Derivatives::weaken_dissipation": "yes",
    }
    return [
        section("The equations", scheme),
        section("", spacetime),
        section("", gauge),
        section("Against the noise that the lapse's first, sharp wave leaves at the refinement boundaries.", quiet),
    ]


def output(grid: Grid) -> list[str]:
    horizons: dict[str, Value] = {
        "HorizonFinder::N_horizons": 3,
        "HorizonFinder::l_max": 12,
        "HorizonFinder::find_every": grid.iterations(2),
        "HorizonFinder::puncture": [0, 1, 0],
        "HorizonFinder::second_puncture[2]": 1,
        "ADMConstraints::exclude_horizons": "yes",
    }
    waves: dict[str, Value] = {
        "Multipole::out_every": 1,
        "Multipole::l_max": 4,
        "Multipole::nradii": len(grid.spheres),
        "Multipole::radius": grid.spheres,
    }
    progress: dict[str, Value] = {
        "IOBasic::outInfo_every": grid.iterations(10),
        "IOBasic::outInfo_vars": '"HorizonFinder::mass HorizonFinder::dimensionless_spin"',
        "IOScalar::outScalar_every": grid.iterations(20),
        "IOScalar::outScalar_vars": '"ADMBase::alp ADMConstraints::ham"',
        "IOScalar::outScalar_reductions": '"minimum maximum norm2"',
    }
    checkpoints: dict[str, Value] = {
        "IO::recover": '"autoprobe"',
        "IO::checkpoint_every_walltime_hours": 1,
        "IO::checkpoint_on_terminate": "yes",
    }
    return [
        section("One horizon about each hole, and a common one.", horizons),
        section("The modes of Ψ₄, for tools/waveform.", waves),
        section("", progress),
        section("The same command continues a run that was stopped, or one whose final time was raised.", checkpoints),
    ]


def parameter_file(binary: Binary, momentum: Momentum, source: str, grid: Grid, resolution: float) -> str:
    options = f"--mass-ratio {spell(binary.mass_ratio)} --separation {spell(binary.separation)}"
    for number, spin in enumerate(binary.spins, 1):
        options += f" --spin{number} {','.join(map(spell, spin))}" if any(spin) else ""
    title = f"A quasi-circular binary of total mass M = 1:\ntools/binary {options} --resolution {spell(resolution)}"
    ending = section(title, {"Cactus::terminate": '"time"', "Cactus::cctk_final_time": grid.final_time})
    return "\n".join([ending, THORNS, holes(binary, momentum, source), *levels(grid), *equations(), *output(grid)])
