"""One run's waves and final hole, and how well they agree."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.constants import speed_of_light

from .budget import budget_warnings, change_from_end, horizon_drifts, sphere_spread
from .fluxes import radiated_by
from .frames import turned
from .holes import common_horizon, is_named_common, merged_part
from .kerr import LARGEST_SPIN, kerr_frequency
from .merger import NEARBY, find_merger
from .orbit import has_scattered, last_offset, leaving_time, orbit_report
from .ringing import SHORTEST_END, START, Ringing, fit_ringing
from .run import Array, ComplexArray, InputError, Mode, Run
from .spheres import LONGEST_STEP, NEAR_SPHERE, Sphere, named, read_sphere
from .stars import AFTER_MERGER, Stars
from .waves import Waves, combined, default_cutoff, extrapolation_weights, inspiral_frequency, waves_from

# In units of the mass. By this time after its peak a wave has left less than a thousandth of its energy to come.
WHOLE_SIGNAL = 40
# The final hole is the mean over this much of its horizon's last time.
SETTLED = 10
# A smaller sphere would spoil an extrapolation.
WAVE_ZONE = 20
LARGEST_RESIDUAL = 0.3
# The fit is much better than this fraction of the frequency, so a larger difference is the run's.
OFF_KERR = 0.02
# The recoil comes from the interference of neighbouring modes, and the sums too settle only with this l.
ENOUGH_DEGREE = 4
# Beyond this mass ratio, l = 3 carries a good part of the energy.
UNEQUAL = 2
# Below this spin, the direction of a hole's axis does not matter to its ringing, and may be noise.
SLOW_SPIN = 0.02


@dataclass(frozen=True)
class Choices:
    radius: float | None = None
    cutoff: float | None = None
    horizon: int | None = None
    reverse_sign: bool = False
    radii: tuple[float, ...] = ()  # all the spheres to use, so that the runs of a series use the same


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
        self.warnings = [f"the run warned: {text.removeprefix('warning ')}" for text in run.warnings]
        if run.summary.get("status") in ("blow-up", "failed"):
            self.warnings.insert(0, f"the run ended badly, so doubt every figure: {run.summary.get('message')}")
        self.adm_mass = run.adm_mass
        if self.adm_mass is None:
            self.warnings.append(f"no summary.json gives the ADM mass, so the radii are corrected with {run.mass:.6g}")
        self._measured = self._read_spheres(choices)
        self.is_scattering = has_scattered(run)
        self._common = common_horizon(run) if choices.horizon is None else choices.horizon
        self.common_horizon_time, self.remnant = self._final_hole(choices.horizon)
        spheres = list(self._measured.values())
        self.merger = find_merger(run, spheres, self.common_horizon_time)
        self._seen_remnant = self._spheres_past_merger() if run.has_matter and run.separation else []
        self.sphere = self._choose_sphere(max(choices.radii, default=choices.radius))
        self.cutoff = self._choose_cutoff(choices.cutoff)
        self.spheres = [waves_from(one, run, self.cutoff, self.merger.earliest) for one in spheres]
        self.used_radii, self.waves = self._extrapolate(choices.radii or (None if choices.radius is None else ()))
        self.radiated = radiated_by(self.waves)
        self.ringing_axis, self.ringing_mode = self._ringing_frame()
        self.ringing = self._ringing(self.waves)
        self._warn_of_spheres()
        self._warn_of_source()
        # Until the waves of an orbit have come, the burst of the initial data looks like those of a fall.
        is_fall = self.waves.main_mode != (2, 2) and run.orbital_axis is None
        self.orbit = orbit_report(run, is_fall, self.common_horizon_time is not None, self.warnings)
        self.stars = Stars(run, self.waves, self.common_horizon_time, self.warnings) if run.has_matter else None
        self._sphere_reports = [self._sphere_report(waves) for waves in self.spheres]
        self.budget = self._error_budget()
        self.warnings += budget_warnings(self.budget, self.radiated.energy[-1] / run.mass)

    def _read_spheres(self, choices: Choices) -> dict[float, Sphere]:
        """One that cannot be used does not keep the others from it."""
        run, spheres, faults = self.run, {}, {}
        sign = -1 if choices.reverse_sign or run.parameter("WeylScalars::reverse_sign") == "yes" else 1
        for radius in run.spheres:
            try:
                spheres[radius] = read_sphere(run, radius, sign)
            except InputError as error:
                if choices.radius is not None and abs(radius - choices.radius) <= 0.006:
                    raise
                faults[radius] = str(error)
        if not spheres:
            raise InputError("; ".join(faults.values()))
        self.warnings += [f"a sphere is left out: {fault}" for fault in faults.values()]
        return spheres

    def has_peak(self, sphere: Sphere) -> bool:
        return self.merger.has_peak(sphere) and not sphere.is_sparse

    @property
    def inspiral_end(self) -> float:
        """Ψ₄'s peak, or the stars' merger, as their remnant's Ψ₄ may be the larger."""
        merger = self.stars.merger_time if self.stars else None
        return self.waves.peak_time if merger is None else merger

    def _is_whole(self, sphere: Sphere) -> bool:
        return self.merger.has_passed(sphere) and not sphere.starts_late

    def _spheres_past_merger(self) -> list[float]:
        """Of two stars. Their remnant's Ψ₄ may be as loud at the end as it ever was, so the strain must tell."""
        longest = max(self._measured.values(), key=lambda sphere: (not sphere.starts_late, sphere.times[-1]))
        waves = waves_from(longest, self.run, default_cutoff(self.run, None), self.merger.earliest)
        end = waves.peak(waves.main(waves.strain))[0] + AFTER_MERGER * self.run.mass
        return [radius for radius, sphere in self._measured.items() if sphere.times[-1] >= end]

    def _choose_sphere(self, radius: float | None) -> Sphere:
        def merit(sphere: Sphere) -> tuple[float, ...]:
            is_whole = self._is_whole(sphere)
            is_ample = is_whole and sphere.times[-1] >= (self.merger.time or 0) + WHOLE_SIGNAL * self.run.mass
            if self.run.has_matter and self.merger.time is not None:
                # A star's remnant outlasts any run.
                is_ample |= sphere.times[-1] >= self.merger.time + AFTER_MERGER * self.run.mass
            has_seen_remnant = sphere.radius in self._seen_remnant
            size = sphere.radius if is_ample or has_seen_remnant else -sphere.radius
            degree = min(sphere.l_max, ENOUGH_DEGREE)
            has_peak = has_seen_remnant or self.has_peak(sphere)
            return not sphere.is_sparse, is_whole, has_peak, not sphere.starts_late, degree, size

        if radius is None:
            return max(self._measured.values(), key=merit)
        chosen = min(self._measured.values(), key=lambda sphere: abs(sphere.radius - radius))
        if abs(chosen.radius - radius) > 0.006:
            radii = ", ".join(f"{radius:g}" for radius in self._measured)
            raise InputError(f"{self.run.path} has no sphere at r = {radius:g}; its radii are {radii}")
        return chosen

    def _extrapolate(self, allowed: tuple[float, ...] | None) -> tuple[list[float], Waves]:
        """With the smaller spheres that have seen all that the chosen one has."""
        chosen, step = self.sphere, self.sphere.times[1] - self.sphere.times[0]

        def is_of_use(sphere: Sphere) -> bool:
            has_seen_all = chosen.modes.keys() <= sphere.modes.keys() and sphere.times[-1] >= chosen.times[-1] - step
            is_far = sphere.radius >= max(WAVE_ZONE * self.run.mass, self.run.reach / NEAR_SPHERE)
            is_sound = is_far and not (sphere.starts_late or sphere.is_sparse)
            is_allowed = sphere.radius < chosen.radius and (allowed is None or sphere.radius in allowed)
            return sphere is chosen or (is_allowed and has_seen_all and is_sound)

        used = [waves for waves in self.spheres if is_of_use(self._measured[waves.radius])]
        weights = extrapolation_weights([self._measured[waves.radius].areal_radius for waves in used])
        if weights is None or chosen.starts_late:
            return [chosen.radius], used[-1]
        return [waves.radius for waves in used], combined(used, weights)

    def _choose_cutoff(self, wanted: float | None) -> float:
        measured = inspiral_frequency(self.sphere, self.merger.earliest, self.run.mass)
        cutoff = wanted or default_cutoff(self.run, measured)
        if measured and cutoff > measured:
            self.warnings.append(
                f"the cutoff {cutoff:.3g} is above the inspiral's frequency of {measured:.3g}, so the strain and the "
                "radiated sums are too small: lower it with --cutoff"
            )
        if self.run.has_matter and not (wanted or measured or self.run.separation or self.run.summary):
            self.warnings.append(
                f"no orbit is known, so the cutoff {cutoff:.3g} is a guess. If the waves are slower than that, the "
                "strain and the radiated sums are too small: lower it with --cutoff"
            )
        return cutoff

    def _final_hole(self, wanted: int | None) -> tuple[float | None, Remnant | None]:
        """And the time at which it was first found."""
        run, number = self.run, self._common
        whole = None if number is None else run.horizon(number)
        if number is None or whole is None:
            name = "no common horizon has a" if wanted is None else f"horizon {wanted} has no"
            if wanted is not None or not (self.is_scattering or run.has_matter):
                self.warnings.append(f"{name} mass and spin, so the final hole is not known")
            return None if number is None else run.first_found(number), None
        horizon = merged_part(run, number)
        if horizon is None:
            self.warnings.append(f"horizon {number} is not about all the holes, so the final hole is not known")
            return None, None
        time, followed = float(horizon.times[0]), np.ptp(horizon.times) / run.mass
        if is_named_common(run, number):
            # Its spin may have been measured only later.
            time = min(time, run.first_found(number) or time)
        if followed < SETTLED:
            self.warnings.append(
                f"horizon {number} was followed for less than {SETTLED} M, so the final hole is not known"
            )
            return time, None
        if followed < 3 * SETTLED:
            self.warnings.append(f"horizon {number} was followed for less than {3 * SETTLED} M, and may not be settled")
        last = horizon.times >= horizon.times[-1] - SETTLED * run.mass
        masses = horizon.masses[last]
        return time, Remnant(float(masses.mean()), horizon.spins[last].mean(axis=0), float(np.ptp(masses)))

    def _lacks_main_modes(self, sphere: Sphere) -> bool:
        masses = self.run.hole_masses
        is_unequal = len(masses) == 2 and max(masses) > UNEQUAL * min(masses)
        return any(order % 2 == 0 for _, order in sphere.missing(2)) or (is_unequal and sphere.l_max < 3)

    def _has_start(self) -> bool:
        return not (self.sphere.starts_late or self.sphere.is_sparse or self._lacks_main_modes(self.sphere))

    def _has_sums(self, sphere: Sphere) -> bool:
        return self._is_whole(sphere) and not sphere.is_sparse and not self._lacks_main_modes(sphere)

    def _warn_of_spheres(self) -> None:
        for sphere in self._measured.values():
            where, unknown = f"r = {sphere.radius:g}", "the radiated sums"
            if not self.has_peak(sphere):
                unknown = "the peak and the radiated sums"
            if sphere.is_sparse:
                cause = f"Ψ₄ at {where} has samples more than {LONGEST_STEP} M apart"
            elif sphere.starts_late:
                cause = f"Ψ₄ at {where} starts only at t − r* = {sphere.times[0]:.4g}, when waves may have passed"
            elif not self._is_whole(sphere) and sphere.radius in self._seen_remnant:
                if sphere is not self.sphere:
                    continue
                cause = f"the stars' remnant still radiates through {where} at the end"
            elif not self._is_whole(sphere):
                cause = f"the waves have not all passed {where}"
                if leaving_time(self.run, NEAR_SPHERE * sphere.radius) < np.inf:
                    cause += " when a hole comes near it"
            else:
                continue
            self.warnings.append(f"{cause}, so {unknown} are not known from that sphere")

        sphere, where = self.sphere, f"at r = {self.sphere.radius:g}"
        if self.run.reach > NEAR_SPHERE * sphere.radius:
            self.warnings.append(f"a hole starts at r = {self.run.reach:.3g}, and its own field spoils Ψ₄ {where}")
        if sphere.partial_modes:
            self.warnings.append(
                f"the modes {named(sphere.partial_modes)} {where} start late, end early or have a gap, and are left out"
            )
        if missing := sphere.missing(ENOUGH_DEGREE):
            sums = "are not known either" if self._lacks_main_modes(sphere) else "lack what those modes carry"
            self.warnings.append(
                f"Ψ₄ {where} lacks the modes {named(missing)}, so the recoil is not known, and the radiated sums {sums}"
                f": it needs every mode up to Multipole::l_max = {ENOUGH_DEGREE}"
            )

    @property
    def _is_horizon_late(self) -> bool:
        peak, found = self.merger.time, self.common_horizon_time
        return peak is not None and found is not None and found > peak + NEARBY * self.run.mass

    def _warn_of_source(self) -> None:
        run, peak, found = self.run, self.merger.time, self.common_horizon_time
        if self._is_horizon_late and not run.has_matter:
            self.warnings.append(f"the common horizon formed sooner than it was found: the waves peak at {peak:.4g}")
        if self.is_scattering:
            self.warnings.append(
                "the angular momentum that a scattering radiates is not known: it depends on the constant strain from "
                "before the run, which Ψ₄ does not show"
            )
        elif self._is_horizon_late and run.has_matter:
            self.warnings.append(f"Ψ₄ peaks at {peak:.4g}, before the collapse, so the hole's ringing is not fitted")
        elif self.ringing is None and (poor := self._ringing(self.waves, largest_residual=np.inf)):
            self.warnings.append(
                f"there is no ringing to fit: the best fit misses Ψ₄ at r = {self.waves.radius:g} by "
                f"{poor.residual:.0%}. Noise may cover it there, so see the other spheres in report.json"
            )
        elif self.ringing is None and (found is not None or not run.has_matter):
            self.warnings.append(
                f"there is no ringing to fit: Ψ₄ must ring as a black hole does for {SHORTEST_END} M after the "
                "merger's peak, with a sample at least every 2 M"
            )
        if self.remnant and self.remnant.spin > LARGEST_SPIN:
            self.warnings.append(f"the final spin is above {LARGEST_SPIN}, so the Kerr frequency is not known")
        if (
            self.ringing
            and (kerr := self._kerr())
            and abs(off := abs(self.ringing.frequency) / kerr.real - 1) > OFF_KERR
        ):
            self.warnings.append(f"the ringing's frequency is {off:+.1%} from that of the final hole's mass and spin")
        if self.remnant and (offset := last_offset(run)) > run.mass:
            self.warnings.append(
                f"the final hole ends {offset:.3g} from the spheres' centre, which mixes modes. If its recoil has not "
                "carried it that far, the holes have too few points"
            )
        if self._is_moving():
            self.warnings.append(
                "the source moves through the grid, so the waves are Doppler shifted, and the recoil and the balance "
                "of angular momentum are not known"
            )
        if sum(run.hole_masses) > 0:
            places = [run.hole_vector("position", n) for n in range(run.hole_count)]
            offset = float(np.linalg.norm(np.average(places, axis=0, weights=run.hole_masses)))
            if offset > run.mass:
                self.warnings.append(f"the centre of mass is {offset:.3g} from the spheres' centre, which mixes modes")

    def _is_moving(self) -> bool:
        momentum = self.run.momentum
        return momentum is not None and bool(np.linalg.norm(momentum) > 0.01 * self.run.mass)

    def _ringing_frame(self) -> tuple[Array, Mode]:
        """A Kerr hole's modes have their m about its spin. The strongest is fitted."""
        waves, remnant = self.waves, self.remnant
        if remnant is None or remnant.spin < SLOW_SPIN or self.sphere.missing(2):
            return waves.axis, waves.main_mode
        axis = remnant.angular_momentum / np.linalg.norm(remnant.angular_momentum)
        modes, late = turned(waves.on_sphere, axis), waves.times >= waves.peak_time + START * self.run.mass
        powers = {order: float((np.abs(modes[2, order][late]) ** 2).sum()) for order in range(-2, 3)}
        return axis, (2, max((2, 1, 0), key=lambda order: sum(powers[m] for m in {order, -order})))

    def ringing_signal(self, waves: Waves) -> ComplexArray:
        """A finite radius does not change the frequency, so this is Ψ₄ before any integration."""
        return turned(waves.on_sphere, self.ringing_axis)[self.ringing_mode]

    def _ringing(self, waves: Waves, delay: float = 0, largest_residual: float = LARGEST_RESIDUAL) -> Ringing | None:
        is_star = self.run.has_matter and (self.common_horizon_time is None or self._is_horizon_late)
        if is_star or self.is_scattering or not self.has_peak(self._measured[waves.radius]):
            return None
        fit = fit_ringing(waves.times, self.ringing_signal(waves), waves.peak_time, self.run.mass, delay)
        return fit if fit and fit.residual <= largest_residual else None

    def _kerr(self) -> complex | None:
        remnant = self.remnant
        if remnant is None or remnant.spin > LARGEST_SPIN:
            return None
        turning = self.waves.axis if self.waves.main_mode == (2, 2) else remnant.angular_momentum
        if self.ringing:
            turning = self.ringing.frequency * self.ringing_axis
        spin = -remnant.spin if turning @ remnant.angular_momentum < 0 else remnant.spin
        return kerr_frequency(spin, self.ringing_mode[1]) / remnant.mass

    @property
    def turning_axis(self) -> Array:
        """That of the initial angular momentum, or the waves' own if there is none."""
        total = self.run.angular_momentum
        return self.waves.axis if total is None or not total.any() else np.asarray(total / np.linalg.norm(total))

    def _along_total(self, vector: Array) -> float:
        return float(vector @ self.turning_axis)

    def _sphere_report(self, waves: Waves) -> dict[str, Any]:
        sphere, ringing = self._measured[waves.radius], self._ringing(waves)
        radiated, has_peak = radiated_by(waves) if self._has_sums(sphere) else None, self.has_peak(sphere)
        peak_time, peak_psi4 = waves.peak(waves.main(waves.psi4))
        turning = self._along_total(radiated.angular_momentum[-1]) if radiated and not self.is_scattering else None
        return {
            "radius": waves.radius,
            "whole_signal": self._is_whole(sphere),
            "radiated_energy": radiated and float(radiated.energy[-1]),
            "radiated_angular_momentum": turning,
            "ringdown_frequency": ringing and abs(ringing.frequency),
            "ringdown_damping": ringing and ringing.damping,
            "peak_time": peak_time if has_peak else None,
            "peak_psi4": peak_psi4 if has_peak else None,
            "peak_strain": waves.peak(waves.main(waves.strain))[1] if has_peak else None,
        }

    def _ringing_report(self) -> dict[str, Any]:
        fit, kerr = self.ringing, self._kerr()
        shifted = [other for delay in (-5, 5) if (other := self._ringing(self.waves, delay))]

        def spread(name: str) -> float | None:
            changes = [abs(abs(getattr(other, name)) - abs(getattr(fit, name))) for other in shifted if fit]
            return float(max(changes)) if changes else None

        return {
            "ringdown_mode": list(self.ringing_mode),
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
        mass, total, momentum = self.adm_mass, self.run.angular_momentum, self.run.momentum
        remnant = self.remnant if self._has_sums(self.sphere) else None
        energy = left = None
        if remnant and mass:
            carried = self.radiated.momentum[-1] if self.sphere.l_max >= ENOUGH_DEGREE else np.zeros(3)
            kept = np.linalg.norm(carried if momentum is None else momentum - carried)
            energy = (mass - float(self.radiated.energy[-1]) - float(np.hypot(remnant.mass, kept))) / mass
        if remnant and total is not None and total.any() and not self._is_moving():
            left = (total - self.radiated.angular_momentum[-1] - remnant.angular_momentum) / np.linalg.norm(total)
        has_vector = self.sphere.l_max >= 2
        return {
            "energy_balance": energy,
            "angular_momentum_balance": None if left is None else self._along_total(left),
            "angular_momentum_balance_vector": left.tolist() if left is not None and has_vector else None,
        }

    def _vectors_report(self) -> dict[str, Any]:
        """Their components come from pairs of modes, so they need more of those than the energy does."""
        radiated, l_max = self.radiated, self.sphere.l_max if self._has_sums(self.sphere) else 0
        final_mass = self.remnant.mass if self.remnant else self.run.mass - radiated.energy[-1]
        recoil = -radiated.momentum[-1] / final_mass
        has_recoil = l_max >= ENOUGH_DEGREE and not self._is_moving()
        has_turning = l_max >= 2 and not self.is_scattering
        return {
            "radiated_angular_momentum_vector": radiated.angular_momentum[-1].tolist() if has_turning else None,
            "radiated_momentum": radiated.momentum[-1].tolist() if l_max >= ENOUGH_DEGREE else None,
            "recoil_velocity": recoil.tolist() if has_recoil else None,
            "recoil_km_per_s": float(np.linalg.norm(recoil)) * speed_of_light / 1000 if has_recoil else None,
        }

    def _error_budget(self) -> dict[str, Any]:
        run, balances = self.run, self._balance_report()
        pairs = zip(self.spheres, self._sphere_reports, strict=True)
        compared = [(waves, report) for waves, report in pairs if report["peak_time"] is not None]
        own = next(waves for waves in self.spheres if waves.radius == self.sphere.radius)
        left = balances["angular_momentum_balance_vector"]
        return {
            "horizons": horizon_drifts(run, self.merger.meeting, self._common, self.warnings),
            "spheres": sphere_spread(self.waves, compared, run.mass),
            "end_of_signal": change_from_end(own, self.sphere, run, self.cutoff),
            "energy_balance": balances["energy_balance"],
            "angular_momentum_balance": left and float(np.linalg.norm(left)),
            # Only several resolutions give it.
            "phase_error": None,
        }

    def report(self) -> dict[str, Any]:
        """What the run does not give is None."""
        remnant, total = self.remnant, self.run.angular_momentum
        return {
            **self.orbit,
            "adm_mass": self.adm_mass,
            "adm_angular_momentum": None if total is None else self._along_total(total),
            "common_horizon_time": self.common_horizon_time,
            "final_mass": remnant and remnant.mass,
            "final_mass_range": remnant and remnant.mass_range,
            "final_spin": remnant and remnant.spin,
            "final_spin_vector": remnant and (remnant.angular_momentum / remnant.mass**2).tolist(),
            **(self.stars.report() if self.stars else {}),
            **self._sphere_report(self.waves),
            **self._ringing_report(),
            **self._balance_report(),
            **self._vectors_report(),
            "radiated_energy_so_far": float(self.radiated.energy[-1]) if self._has_start() else None,
            "main_mode": list(self.waves.main_mode),
            "main_axis": self.waves.axis.tolist(),
            "l_max": self.sphere.l_max if self.sphere.l_max >= 2 else None,
            "cutoff_frequency": self.cutoff,
            "extrapolated_from": self.used_radii,
            "spheres": self._sphere_reports,
            "error_budget": dict(self.budget),
            "warnings": self.warnings,
        }
