"""What the waves carry away."""

from dataclasses import dataclass

import numpy as np
from kuibit.gw_utils import sYlm
from scipy.integrate import cumulative_trapezoid
from scipy.special import roots_legendre

from .frames import rotation_matrices
from .run import Array, ComplexArray, Mode
from .waves import Waves


@dataclass(frozen=True)
class Radiated:
    """Up to each time. The vectors have one row for each."""

    energy: Array
    momentum: Array
    angular_momentum: Array


def direction_matrices(modes: list[Mode]) -> ComplexArray:
    """∮ Y* n Y′ dΩ for each component of the unit vector n, by a quadrature that is exact."""
    count = max(degree for degree, _ in modes) + 1
    cosines, weights = roots_legendre(count)
    azimuths = np.arange(2 * count) * np.pi / count
    along_theta = np.array([[sYlm(-2, *mode, theta, 0) for theta in np.arccos(cosines)] for mode in modes])
    along_phi = np.exp(1j * np.outer([order for _, order in modes], azimuths))
    harmonics = along_theta[:, :, None] * along_phi[:, None, :]
    z, phi = np.meshgrid(cosines, azimuths, indexing="ij")
    directions = np.array([np.sqrt(1 - z**2) * np.cos(phi), np.sqrt(1 - z**2) * np.sin(phi), z])
    areas = weights[:, None] * np.pi / count
    return np.asarray(np.einsum("atp,itp,btp->iab", harmonics.conj(), areas * directions, harmonics))


def radiated_by(waves: Waves) -> Radiated:
    modes = list(waves.news)
    news, strain = np.array(list(waves.news.values())), np.array(list(waves.strain.values()))

    def total(flux: Array) -> Array:
        return np.asarray(cumulative_trapezoid(flux.T, waves.times, axis=0, initial=0) / (16 * np.pi))

    return Radiated(
        energy=total((np.abs(news) ** 2).sum(axis=0)),
        momentum=total((news.conj() * (direction_matrices(modes) @ news)).sum(axis=1).real),
        angular_momentum=total((news.conj() * (rotation_matrices(modes) @ strain)).sum(axis=1).imag),
    )
