"""The stress-energy tensor, and an equation of state from a user's thorn."""

import subprocess
from pathlib import Path

import numpy as np
import pytest
from harness import BUILD, PARFILES

PRESCRIBED = """
ActiveThorns = "CartGrid3D Time MoL ICN Boundary Derivatives ADMBase StaticConformal TmunuBase Exact HydroBase"
ActiveThorns = "ShockTube IOUtil IOASCII"
Cactus::cctk_itlast = 0
driver::global_nsize = 3
grid::dxyz = 1
ADMBase::initial_data = "exact"
ADMBase::initial_lapse = "exact"
ADMBase::initial_shift = "exact"
Exact::solution = "Kerr-Schild"
Exact::spin = 0.7
Exact::centre[0] = 9
Exact::centre[1] = -4
Exact::centre[2] = 5
HydroBase::initial_hydro = "shock tube"
ShockTube::direction = "diagonal"
ShockTube::position = 10
ShockTube::left_rho = 2
ShockTube::left_press = 3
ShockTube::left_vel = 0.5
ShockTube::left_tangential_vel = 0.2
IOASCII::out0D_every = 1
IOASCII::out0D_point_x = 0.5
IOASCII::out0D_point_y = 0.5
IOASCII::out0D_point_z = 0.5
IOASCII::out0D_vars = "ADMBase::metric ADMBase::lapse ADMBase::shift HydroBase::vel HydroBase::w_lorentz
  TmunuBase::stress_energy_scalar TmunuBase::stress_energy_vector TmunuBase::stress_energy_tensor"
"""


def test_the_stress_energy_is_a_perfect_fluid(blackthorn):
    run = blackthorn.run(PRESCRIBED)

    def value(name):
        return np.loadtxt(run.directory / f"{name}..asc")[12]

    def symmetric(prefix, axes):
        return np.array([[value(prefix + "".join(sorted(a + b))) for b in axes] for a in axes])

    gamma, alpha = symmetric("g", "xyz"), value("alp")
    beta, v = np.array([value(f"beta{a}") for a in "xyz"]), np.array([value(f"vel[{n}]") for n in range(3)])
    g = np.block([[beta @ gamma @ beta - alpha**2, gamma @ beta], [(gamma @ beta)[:, None], gamma]])
    u_up = value("w_lorentz") * np.array([1 / alpha, *(v - beta / alpha)])
    u = g @ u_up
    assert u @ u_up == pytest.approx(-1, rel=1e-13)
    rho, press = 2, 3
    assert symmetric("eT", "txyz") == pytest.approx((rho + 2 * press) * np.outer(u, u) + press * g, rel=1e-12)


def test_a_users_thorn_provides_the_equation_of_state(blackthorn, tmp_path):
    build = tmp_path / "build"
    subprocess.run(
        ["cmake", "-S", Path(__file__).parent / "TaubGas", "-B", build, f"-DBlackthorn_ROOT={BUILD}"], check=True
    )
    subprocess.run(["cmake", "--build", build], check=True)
    text = (PARFILES / "shock_tube/blast_wave.par").read_text() + 'ActiveThorns = "TaubGas"\n'

    def pressure(heat, settings):
        states = {"ShockTube::left_rho": 1, "ShockTube::left_press": 10 * heat, "ShockTube::right_press": heat}
        grid = {"driver::global_nx": 54, "grid::dxyz": 0.02}
        run = blackthorn.run(text, grid | states | settings, "--thorn-path", build)
        return np.loadtxt(run.directory / "press.x.asc")[:, 12]

    # Hot, it is an ideal gas of Γ = 4/3; cold, one of 5/3.
    for heat, gamma, other in (1000, 4 / 3, 5 / 3), (1e-4, 5 / 3, 4 / 3):
        taub = pressure(heat, {"HydroBase::equation_of_state": "Taub"})
        assert taub == pytest.approx(pressure(heat, {"HydroBase::eos_gamma": gamma}), rel=2e-3)
        assert taub != pytest.approx(pressure(heat, {"HydroBase::eos_gamma": other}), rel=2e-3)
