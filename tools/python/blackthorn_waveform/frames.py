"""The axis that a source singles out, and modes about it. The grid's z axis has no meaning for the physics."""

from functools import cache

import numpy as np
from scipy.linalg import expm

from .run import Array, ComplexArray, Mode

Modes = dict[Mode, ComplexArray]
Z_AXIS = np.array([0.0, 0.0, 1.0])


def modes_of(degree: int) -> list[Mode]:
    return [(degree, order) for order in range(-degree, degree + 1)]


def rotation_matrices(modes: list[Mode]) -> ComplexArray:
    """The angular momentum operators of quantum mechanics."""
    raising = np.zeros((len(modes), len(modes)))
    for n, (degree, order) in enumerate(modes):
        if (degree, order + 1) in modes:
            raising[modes.index((degree, order + 1)), n] = np.sqrt(degree * (degree + 1) - order * (order + 1))
    return np.array([(raising + raising.T) / 2, (raising - raising.T) / 2j, np.diag([order for _, order in modes])])


def stacked(modes: Modes, degree: int) -> ComplexArray:
    """One row for each m. A mode that is missing counts as zero."""
    zero = np.zeros_like(next(iter(modes.values())))
    return np.array([modes.get(mode, zero) for mode in modes_of(degree)])


@cache
def wigner_matrix(degree: int, x: float, y: float, z: float) -> ComplexArray:
    """Of the shortest rotation that takes the z axis to this unit vector."""
    operators, tilt, azimuth = rotation_matrices(modes_of(degree)), np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)
    return np.asarray(expm(-1j * tilt * (np.cos(azimuth) * operators[1] - np.sin(azimuth) * operators[0])))


def turned(modes: Modes, axis: Array, back: bool = False) -> Modes:
    """The modes about the axis, from those of the grid, or back. Each l that is there gets all its m."""
    result: Modes = {}
    for degree in sorted({degree for degree, _ in modes}):
        matrix = wigner_matrix(degree, *axis)
        result |= zip(modes_of(degree), (matrix if back else matrix.conj().T) @ stacked(modes, degree), strict=True)
    return result


def axis_of(quadrupole: ComplexArray) -> tuple[Array, int]:
    """The axis of the l = 2 modes, which are the rows, and the m that they mostly have about it.

    The mean of LᵢLⱼ has the eigenvalues (1, 1, 4) for an orbit, with the last along its axis, and (0, 3, 3) for a fall,
    with the first along its line. An orbit's axis points along the angular momentum that the waves carry.
    """
    if not quadrupole.any():
        return Z_AXIS, 2
    applied = rotation_matrices(modes_of(2)) @ (quadrupole / np.abs(quadrupole).max())
    values, vectors = np.linalg.eigh(np.einsum("imt,jmt->ij", applied.conj(), applied).real)
    is_orbit = values[2] - values[1] >= values[1] - values[0]
    axis = vectors[:, 2 if is_orbit else 0]
    torque = np.einsum("mt,imt->i", np.gradient(quadrupole, axis=1).conj(), applied).imag
    sense = axis @ torque if is_orbit else axis[np.abs(axis).argmax()]
    # Round-off must not give a direction to the turn from z to −z.
    axis = (axis if sense >= 0 else -axis).round(9) + 0.0
    return axis / np.linalg.norm(axis), 2 if is_orbit else 0


def is_along(vector: Array, axis: Array, tolerance: float) -> bool:
    """In either sense. The tolerance is on the part across the axis."""
    return bool(np.linalg.norm(np.cross(vector, axis)) <= tolerance)
