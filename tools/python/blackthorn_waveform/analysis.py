"""One run's waves and final hole, and how well they agree."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.constants import speed_of_light

from .fluxes import radiated_by
from .kerr import LARGEST_SPIN, kerr_frequency
from .ringing import SHORTEST_END, Ringing, fit_ringing
from .run import Array, InputError, Run
from .waves import Waves, default_cutoff, waves_from

# In units of the mass. By this time after its peak a wave has left less than a thousandth of its energy to come.
WHOLE_SIGNAL = 40
# The final hole is the mean over this much of its horizon's last time.
SETTLED = 10
LARGEST_RESIDUAL = 0.3


@dataclass(frozen=True)
class Choices:
    radius: float | None = None
    cutoff: float | None = None
    horizon: int = 3
    reverse_sign: bool = False


@dataclass(frozen=True)
class Remnant:
    mass: float
    angular_momentum: Array
    mass_range: float

    @property
    def spin(self) -> float:
        return float(np.linalg.norm(self.angular_momentum)) / self.mass**2


class Analysis:
    def __init__(self, run: Run, choices: Choices) -> None:
        self.run = run
        self.warnings: list[str] = []
        if run.summary.get("status") in ("blow-up", "failed"):
            self.warnings.append(f"the run ended badly, so doubt every figure: {run.summary.get('message')}")
        if run.scalar("adm_mass") is None:
            self.warnings.append(f"no summary.json gives the ADM mass, so the radii are corrected with {run.mass:.6g}")
        self.cutoff = choices.cutoff or default_cutoff(run)
        sign = -1 if choices.reverse_sign or run.parameter("WeylScalars::reverse_sign") == "yes" else 1
        self.spheres = [waves_from(run, radius, self.cutoff, sign) for radius in run.spheres.radii]
        self.waves = self._choose_sphere(choices.radius)
        self.radiated = radiated_by(self.waves)
        self.common_horizon_time = run.first_found(choices.horizon)
        self.remnant = self._remnant(choices.horizon)
        self.ringing = self._ringing(self.waves)
        if self.ringing is None:
            self.warnings.append(
                f"there is no ringing to fit: Ψ₄ must ring for {SHORTEST_END} M after its peak, with a sample at "
                "least every 2 M"
            )

    def _is_whole(self, waves: Waves) -> bool:
        """A far sphere may not have seen the peak at all, so the nearest one says when it was."""
        return bool(waves.times[-1] >= self.spheres[0].peak_time + WHOLE_SIGNAL * self.run.mass)

    def _choose_sphere(self, radius: float | None) -> Waves:
        if radius is None:
            chosen = next(filter(self._is_whole, reversed(self.spheres)), self.spheres[0])
        else:
            chosen = min(self.spheres, key=lambda waves: abs(waves.radius - radius))
            if abs(chosen.radius - radius) > 0.006:
                radii = ", ".join(f"{waves.radius:g}" for waves in self.spheres)
                raise InputError(f"{self.run.path} has no sphere at r = {radius:g}; its radii are {radii}")
        if not self._is_whole(chosen):
            self.warnings.append(f"the waves have not all passed r = {chosen.radius:g}, so the radiated sums are short")
        return chosen

    def _remnant(self, number: int) -> Remnant | None:
        horizon = self.run.horizon(number)
        if horizon is None:
            self.warnings.append(f"horizon {number} has no mass and spin, so the final hole is not known")
            return None
        last = horizon.times >= horizon.times[-1] - SETTLED * self.run.mass
        if horizon.times[-1] - horizon.times[0] < 3 * SETTLED * self.run.mass:
            self.warnings.append(f"horizon {number} was followed for less than {3 * SETTLED} M, and may not be settled")
        masses = horizon.masses[last]
        return Remnant(float(masses.mean()), horizon.spins[last].mean(axis=0), float(np.ptp(masses)))

    def _ringing(self, waves: Waves, delay: float = 0) -> Ringing | None:
        """A finite radius does not change the frequency, so the fit is to Ψ₄ before any integration."""
        fit = fit_ringing(waves.times, waves.on_sphere[waves.main_mode], waves.peak_time, self.run.mass, delay)
        return fit if fit and fit.residual <= LARGEST_RESIDUAL else None

    def _kerr(self) -> complex | None:
        if self.remnant is None or self.remnant.spin > LARGEST_SPIN:
            return None
        opposed = self.ringing is not None and self.ringing.frequency * self.remnant.angular_momentum[2] < 0
        spin = -self.remnant.spin if opposed else self.remnant.spin
        return kerr_frequency(spin, self.waves.main_mode[1]) / self.remnant.mass

    def _along_total(self, vector: Array) -> float:
        """The part along the initial angular momentum, or along z if there is none."""
        total = self.run.angular_momentum
        return float(vector[2] if total is None or not total.any() else vector @ total / np.linalg.norm(total))

    def _sphere_report(self, waves: Waves) -> dict[str, Any]:
        radiated, ringing = radiated_by(waves), self._ringing(waves)
        peak_time, peak_psi4 = waves.peak(waves.psi4[waves.main_mode])
        return {
            "radius": waves.radius,
            "whole_signal": self._is_whole(waves),
            "radiated_energy": float(radiated.energy[-1]),
            "radiated_angular_momentum": self._along_total(radiated.angular_momentum[-1]),
            "ringdown_frequency": ringing and abs(ringing.frequency),
            "ringdown_damping": ringing and ringing.damping,
            "peak_time": peak_time,
            "peak_psi4": peak_psi4,
            "peak_strain": waves.peak(waves.strain[waves.main_mode])[1],
        }

    def _ringing_report(self) -> dict[str, Any]:
        fit, kerr = self.ringing, self._kerr()
        shifted = [other for delay in (-5, 5) if (other := self._ringing(self.waves, delay))]

        def spread(name: str) -> float | None:
            changes = [abs(getattr(other, name) - getattr(fit, name)) for other in shifted if fit]
            return float(max(changes)) if changes else None

        return {
            "ringdown_window": fit and [float(fit.times[0]), float(fit.times[-1])],
            "ringdown_residual": fit and fit.residual,
            "ringdown_frequency_spread": spread("frequency"),
            "ringdown_damping_spread": spread("damping"),
            "kerr_frequency": kerr and kerr.real,
            "kerr_damping": kerr and -kerr.imag,
            "frequency_against_kerr": fit and kerr and abs(fit.frequency) / kerr.real - 1,
            "damping_against_kerr": fit and kerr and fit.damping / -kerr.imag - 1,
        }

    def _balance_report(self) -> dict[str, Any]:
        """What the initial data had, less the waves and the final hole, as a fraction of the first."""
        mass, total, remnant = self.run.scalar("adm_mass"), self.run.angular_momentum, self.remnant
        energy = turning = None
        if remnant and mass:
            energy = (mass - float(self.radiated.energy[-1]) - remnant.mass) / mass
        if remnant and total is not None and total.any():
            left = total - self.radiated.angular_momentum[-1] - remnant.angular_momentum
            turning = self._along_total(left) / float(np.linalg.norm(total))
        return {"energy_balance": energy, "angular_momentum_balance": turning}

    def report(self) -> dict[str, Any]:
        """What the run does not give is None."""
        remnant, total = self.remnant, self.run.angular_momentum
        chosen = self._sphere_report(self.waves)
        final_mass = remnant.mass if remnant else self.run.mass - chosen["radiated_energy"]
        recoil = -self.radiated.momentum[-1] / final_mass
        return {
            "adm_mass": self.run.scalar("adm_mass"),
            "adm_angular_momentum": None if total is None else self._along_total(total),
            "common_horizon_time": self.common_horizon_time,
            "final_mass": remnant and remnant.mass,
            "final_mass_range": remnant and remnant.mass_range,
            "final_spin": remnant and remnant.spin,
            "final_spin_vector": remnant and (remnant.angular_momentum / remnant.mass**2).tolist(),
            **chosen,
            **self._ringing_report(),
            **self._balance_report(),
            "radiated_angular_momentum_vector": self.radiated.angular_momentum[-1].tolist(),
            "radiated_momentum": self.radiated.momentum[-1].tolist(),
            "recoil_velocity": recoil.tolist(),
            "recoil_km_per_s": float(np.linalg.norm(recoil)) * speed_of_light / 1000,
            "main_mode": list(self.waves.main_mode),
            "l_max": max(degree for degree, _ in self.waves.psi4),
            "cutoff_frequency": self.cutoff,
            "spheres": [self._sphere_report(waves) for waves in self.spheres],
            "warnings": self.warnings,
        }
