"""The figures."""

from itertools import pairwise

import numpy as np
from blackthorn_plot.canvas import LINE_STYLES, Canvas, label, panels
from matplotlib.axes import Axes

from .analysis import ENOUGH_DEGREE, Analysis
from .convergence import Convergence
from .frames import turned
from .model import MODEL, Match
from .run import Array

TIME = "t − r*"


def axis_name(axis: Array) -> str:
    n = int(np.abs(axis).argmax())
    if abs(axis[n]) > 0.9999:
        return ("−" if axis[n] < 0 else "") + "xyz"[n]
    return "({:.2f}, {:.2f}, {:.2f})".format(*axis)


def show_decades(axes: Axes, peak: float) -> None:
    if peak > 0:
        axes.set(yscale="log", ylim=(1e-5 * peak, 2 * peak))


def draw_waveform(canvas: Canvas, analysis: Analysis) -> None:
    waves, mode = analysis.waves, analysis.waves.main_mode
    figure, (strain, psi4, ringing, modes) = panels(4)
    strain.plot(waves.times, waves.main(waves.strain).real, label="$h_+$")
    strain.plot(waves.times, -waves.main(waves.strain).imag, "--", label=r"$h_\times$")
    label(strain, TIME, "r h at infinity", legend=True)

    for n, sphere in enumerate(analysis.spheres):
        style = LINE_STYLES[n % len(LINE_STYLES)]
        psi4.plot(sphere.times, sphere.main(sphere.psi4, waves.axis).real, style, label=f"from r = {sphere.radius:g}")
    label(psi4, TIME, r"r Re $\Psi_4$ at infinity", legend=True)

    signal = analysis.ringing_signal(waves)
    ringing.plot(waves.times, np.abs(signal.real), linewidth=1, label="real part")
    ringing.plot(waves.times, np.abs(signal), label="modulus")
    if fit := analysis.ringing:
        name = f"fit: ω = {abs(fit.frequency):.4f} − {fit.damping:.4f} i"
        ringing.plot(fit.times, np.abs(fit.fitted.real), "k--", linewidth=1, label=name)
        ringing.set_xlim(max(waves.times[0], waves.peak_time - 40 * analysis.run.mass), waves.times[-1])
    show_decades(ringing, np.abs(signal).max())
    label(ringing, TIME, rf"r |$\Psi_4$| at r = {waves.radius:g}", legend=True)

    about_axis = turned(waves.psi4, waves.axis)
    peaks = {other: np.abs(values).max() for other, values in about_axis.items() if other[1] >= 0}
    for other in sorted(peaks, key=lambda other: -peaks[other])[:5]:
        if peaks[other] > 1e-4 * peaks[mode]:
            modes.plot(waves.times, np.abs(about_axis[other]), label=str(other))
    show_decades(modes, max(peaks.values()))
    label(modes, TIME, r"r |$\Psi_4$| of the strongest modes", legend=True)
    canvas.save(figure, "waveform", f"The {mode} mode of the waves about {axis_name(waves.axis)}")


def draw_balance(canvas: Canvas, analysis: Analysis) -> None:
    times, radiated, remnant = analysis.waves.times, analysis.radiated, analysis.remnant
    mass, total, about = analysis.adm_mass, analysis.run.angular_momentum, analysis.turning_axis
    figure, (energy, turning, momentum) = panels(3)
    energy.plot(times, radiated.energy, label="radiated")
    turning.plot(times, radiated.angular_momentum @ about, label="radiated")
    if remnant and mass:
        energy.axhline(mass - remnant.mass, color="k", linestyle="--", label="initial less final")
    if remnant and total is not None:
        lost = float((total - remnant.angular_momentum) @ about)
        turning.axhline(lost, color="k", linestyle="--", label="initial less final")
    if analysis.sphere.l_max >= ENOUGH_DEGREE:
        for axis, name in enumerate("xyz"):
            # What symmetry cancels would show only its round-off.
            momentum.plot(times, radiated.momentum[:, axis].round(12), LINE_STYLES[axis], label=name)
    else:
        momentum.text(0.5, 0.5, f"needs every mode up to l = {ENOUGH_DEGREE}", horizontalalignment="center")
    label(energy, TIME, "energy", legend=True)
    label(turning, TIME, f"angular momentum about {axis_name(about)}", legend=True)
    label(momentum, TIME, "radiated momentum", legend=True)
    canvas.save(figure, "balance", "What the waves carry away")


def draw_convergence(canvas: Canvas, convergence: Convergence) -> None:
    figure, (axes,) = panels(1)
    for (coarse, fine), difference in zip(pairwise(convergence.spacings), convergence.differences, strict=True):
        axes.plot(convergence.times, difference, label=f"Δx = {coarse:.4g} less {fine:.4g}")
    if order := convergence.order or convergence.alternating_order:
        coarse, middle, fine = np.array(convergence.spacings[-3:]) ** order
        scaled = convergence.differences[-1] * (coarse - middle) / (middle - fine)
        sign, name = (1, "the last") if convergence.order else (-1, "minus the last")
        axes.plot(convergence.times, sign * scaled, "k--", label=f"{name}, scaled for order {order:.2f}")
    label(axes, TIME, "phase difference in radians", legend=True)
    canvas.save(figure, "convergence", r"The phase of the (2, 2) mode of $\Psi_4$")


def draw_match(canvas: Canvas, match: Match) -> None:
    figure, (strain, phase) = panels(2)
    strain.plot(match.times, match.strain.real, label="this run")
    strain.plot(match.times, match.model.real, "--", label=MODEL)
    label(strain, TIME, r"r $h_+$ at infinity", legend=True)
    # Once the ringing has died away, its phase is noise.
    loud = np.abs(match.model) > 0.02 * np.abs(match.model).max()
    phase.plot(match.times[loud], np.unwrap(np.angle(match.strain * match.model.conj())[loud]))
    label(phase, TIME, "phase difference in radians")
    canvas.save(figure, "model", f"The (2, 2) strain has a mismatch of {match.mismatch:.2%} against {MODEL}")
