"""The choice of the modes that sway in a model in three dimensions, for both solvers."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.solvers.modes import (
    LEAST_EFFECTIVE_MASS,
    Modes,
    SpaceMode,
    Stiffness,
    solve_eigenproblem,
)
from fastfrag.solvers.spectrum import SAME_PERIOD, Spectrum, aligned
from fastfrag.structures.space.frame import SpaceFrame
from fastfrag.structures.space.sensors import Sensors

#: The names of the rigid motions: along each axis, and about the vertical.
MOTIONS = "x", "y", "z", "rotation"
_ROTATION = 3
_NEAR = 1.5  # the ratio of eigenvalues within which sway and twist share out one mode
_MOST_LISTED = 12


@dataclass(frozen=True, eq=False)
class ChosenModes:
    """The modes of a ``spectrum`` that a study uses, by their indices in it.

    Attributes
    ----------
    swaying
        The modes that sway, at most one for each storey and each axis that is shaken.
    dominant
        The first mode of each axis that is shaken and has mass. Axes count from 0.
    table, direction_periods
        As `Survey.modes` and `Survey.direction_periods`.
    """

    spectrum: Spectrum
    swaying: list[int]
    dominant: dict[int, int]
    table: list[SpaceMode]
    direction_periods: dict[str, float]

    def warnings(self, axes: Sequence[int], modal: Sequence[float]) -> list[str]:
        """The doubts about a model that is shaken along these axes, with these ``modal`` ratios."""
        found = [
            f"The model has no mass that is free to move along {MOTIONS[axis]}, so the shaking "
            "along that axis does not load it; check its masses and supports, or set "
            "structure.direction."
            for axis in axes
            if axis not in self.dominant
        ]
        pairs = zip(pairwise([*modal, 0.0]), pairwise(self.spectrum.values), strict=False)
        for mode, ((ratio, next_ratio), (value, next_value)) in enumerate(pairs, 1):
            if ratio != next_ratio and next_value - value <= SAME_PERIOD * next_value:
                found.append(
                    f"Modes {mode} and {mode + 1} have one period but differ in their modal "
                    "damping, so chance decides which direction has more of it; give both the same "
                    "ratio."
                )
        return found


def rigid_motions(
    freedoms: Sequence[tuple[int, int, Sequence[float]]], size: int, vertical: int
) -> Floats:
    """The displacements of all equations in each of the `MOTIONS`, as columns.

    Each of the ``freedoms`` is an equation, a degree of freedom from 0, and its node's place.
    """
    equations, own = np.transpose([each[:2] for each in freedoms])
    places = np.array([[*place, 0.0, 0.0][:3] for *_, place in freedoms])
    motions, moves = np.zeros((size, len(MOTIONS))), own < 3
    motions[equations[moves], own[moves]] = 1.0
    swung = np.cross(np.eye(3)[vertical], places - places.mean(axis=0))
    turned = np.where(moves, swung[np.arange(own.size), own % 3], own == 3 + vertical)
    sharing = np.bincount(equations, minlength=size).clip(min=1)
    motions[:, _ROTATION] = np.bincount(equations, turned, size) / sharing
    return motions


def choose_modes(
    spectrum: Spectrum, motions: Floats, inertias: Floats, sensors: Sensors
) -> ChosenModes:
    """Choose among the modes. ``inertias`` is the mass matrix times the `rigid_motions`.

    Where both axes are shaken, their effective masses are added. The choice then stays the same
    when the building is turned about the vertical.
    """
    axes, storeys = sensors.axes, len(sensors.storey_heights)
    level = [axis for axis in range(3) if axis != sensors.vertical]
    unit_motions = _of_unit_mass(motions, inertias, level)
    order = dict.fromkeys([*axes, *level, _ROTATION])
    spectrum = aligned(spectrum, *(unit_motions[:, k] @ spectrum.inertias for k in order))
    shares = (unit_motions.T @ spectrum.inertias) ** 2

    shaken = {axis: np.flatnonzero(motions[:, axis]) for axis in axes if shares[axis].any()}
    sideways = np.sum([spectrum.share(each) for each in shaken.values()], axis=0)
    effective = np.sum([spectrum.participation(each) ** 2 for each in shaken.values()], axis=0)
    swaying = _swaying(spectrum, sideways, effective)[: len(shaken) * storeys]
    dominant, periods = dict.fromkeys(shaken, swaying[0]), {}
    if len(axes) == 2:
        # Of two modes that move the same mass, rounding must not make the choice.
        dominant = {k: int((shares[k] >= 0.9999 * shares[k].max()).argmax()) for k in shaken}
        periods = {MOTIONS[axis]: spectrum.period(mode) for axis, mode in dominant.items()}

    lowest = range(min(3 * storeys, _MOST_LISTED, spectrum.values.size))
    table = []
    for mode in sorted({*lowest, swaying[0], *dominant.values()}):
        own = {MOTIONS[k]: round(float(shares[k, mode]), 6) for k in (*level, _ROTATION)}
        moves_mass = max(own.values()) > LEAST_EFFECTIVE_MASS
        direction = max(own, key=own.__getitem__) if moves_mass else "other"
        table.append(SpaceMode(spectrum.period(mode), direction, own, mode + 1))
    return ChosenModes(spectrum, swaying, dominant, table, periods)


def _of_unit_mass(motions: Floats, inertias: Floats, level: list[int]) -> Floats:
    """The motions for a mass of 1, or none without mass. The rotation is about the mass centre."""
    products, mixing = motions.T @ inertias, np.eye(len(MOTIONS))
    for axis in level:
        if products[axis, axis] > 0:
            mixing[axis, _ROTATION] = -products[axis, _ROTATION] / products[axis, axis]
    masses = np.diag(mixing.T @ products @ mixing)
    return np.asarray(
        motions @ mixing / np.sqrt(np.where(masses > 1e-9 * np.diag(products), masses, np.inf))
    )


def _swaying(spectrum: Spectrum, sideways: Floats, effective: Floats) -> list[int]:
    """The lowest mode with half the largest effective mass, and the later ones that sway.

    A twisting mode may have most of its energy along the shaking, and yet move no mass. Where sway
    and twist mix, no mode has most of it there, and the one that moves the most mass is taken.
    """
    values, found = spectrum.values, [int(np.flatnonzero(effective >= 0.5 * effective.max())[0])]
    for mode in np.flatnonzero(effective > LEAST_EFFECTIVE_MASS * spectrum.mass).tolist():
        near = (values > values[mode] / _NEAR) & (values < values[mode] * _NEAR)
        leads = effective[mode] == effective[near].max() and not near[found[0]]
        if mode > found[0] and (sideways[mode] >= 0.5 or (leads and sideways[mode] > 0.2)):
            found.append(mode)
    return found


def space_modes(frame: SpaceFrame, stiffness: Stiffness, equations: Integers) -> Modes:
    """Solve the eigenproblem. ``equations`` is nodes by 6, negative where a freedom has none."""
    massed, root, response, flexibilities, vectors = solve_eigenproblem(frame, stiffness, equations)
    size, kept = stiffness.shape[0], flexibilities > 1e-13 * flexibilities[0]
    values, vectors = 1 / flexibilities[kept], vectors[:, kept]
    mass, inertias = np.zeros(size), np.zeros((size, values.size))
    mass[massed], inertias[massed] = root**2, root[:, None] * vectors
    spectrum = Spectrum(values, response @ vectors * values, inertias, frame.shaken_mass)
    freedoms = [
        (int(equation), freedom, frame.nodes[node].place)
        for (node, freedom), equation in np.ndenumerate(equations)
        if equation >= 0
    ]
    motions = rigid_motions(freedoms, size, frame.vertical)
    chosen = choose_modes(spectrum, motions, mass[:, None] * motions, frame.sensors)
    frame.damping.check_modes(len(chosen.swaying))

    spectrum, shapes, effective = chosen.spectrum, {}, []
    for axis, mode in chosen.dominant.items():
        own, participation = equations[:, axis], motions[:, axis] @ spectrum.inertias[:, mode]
        shapes[axis] = np.where(own >= 0, participation * spectrum.shapes[own, mode], 0.0)
        effective.append(float(participation**2))
    return Modes(
        np.array([spectrum.period(mode) for mode in chosen.swaying]),
        next(iter(shapes.values())),
        effective[0],
        spectrum.vertical_period(np.flatnonzero(motions[:, frame.vertical])),
        table=chosen.table,
        direction_periods=chosen.direction_periods,
        shapes=shapes,
        warnings=chosen.warnings(frame.axes, frame.damping.modal),
    )
