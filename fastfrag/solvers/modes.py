"""Sway modes from a solver's tangent stiffness under gravity."""

from dataclasses import dataclass

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import SolverError
from fastfrag.structures.elements import X, Y
from fastfrag.structures.frame import Frame

UNSTABLE = "the frame is unstable under its gravity load; check its sections, masses and supports"


class UnstableError(SolverError):
    """The frame does not stand."""

    def __init__(self, message: str = UNSTABLE) -> None:
        super().__init__(message)


@dataclass(frozen=True, eq=False)
class Modes:
    """The modes in which the floors sway, one for each storey at most.

    Attributes
    ----------
    periods
        The periods in s, the longest first.
    shape
        The horizontal displacement of each node in the first mode, with 1 at the roof.
    effective_mass
        The first mode's effective mass, in kg.
    vertical_period
        The period of the mode which moves the most mass vertically; None without vertical mass.
    """

    periods: Floats
    shape: Floats
    effective_mass: float
    vertical_period: float | None


def sway_modes(frame: Frame, stiffness: Floats, equations: Integers) -> Modes:
    """Solve the eigenproblem. ``equations`` is nodes by 3, negative where a node is fixed."""
    nodal = np.array([node.mass for node in frame.nodes])
    free = equations >= 0
    mass = np.bincount(equations[free], nodal[free], minlength=len(stiffness))
    massed = np.flatnonzero(mass)
    root = np.sqrt(mass[massed])
    stiffness = (stiffness + stiffness.T) / 2
    try:
        np.linalg.cholesky(stiffness)
    except np.linalg.LinAlgError:
        raise UnstableError from None
    # In terms of flexibility, the freedoms without mass drop out exactly.
    response = np.linalg.solve(stiffness, np.eye(len(stiffness))[:, massed] * root)
    values, vectors = np.linalg.eigh(root[:, None] * response[massed])
    values, vectors = values[::-1], vectors[:, ::-1]

    levels = [frame.nodes[floor].y for floor in frame.floors]
    storeys = len(levels) - 1
    on_floor = [np.isclose(node.y, levels).any() for node in frame.nodes]
    share = (vectors[np.isin(massed, equations[on_floor, X])] ** 2).sum(axis=0)
    swaying = np.flatnonzero(share >= min(0.5, share.max()))[:storeys]

    # Where sway mixes with vertical motion, the modes that have the most of it make up the number.
    mixed = np.setdiff1d(np.argsort(-share, kind="stable")[:storeys], swaying, assume_unique=True)
    mixed = mixed[(share[mixed] > 0.05) & (mixed > swaying[0])]
    swaying = np.sort(np.append(swaying, mixed)[:storeys])
    frame.damping.check_modes(swaying.size)

    shape = np.where(free[:, X], (response @ vectors[:, swaying[0]])[equations[:, X]], 0.0)
    shape = np.round(shape / shape[frame.floors[-1]], 9)
    moved = float(nodal[:, X] @ shape)
    participation = moved / float(nodal[:, X] @ shape**2)
    # Rounded, since the damping follows from the period and must not vary with the linear algebra.
    periods = np.array([float(f"{2 * np.pi * np.sqrt(values[k]):.7g}") for k in swaying])
    vertical_participation = np.abs((root * np.isin(massed, equations[:, Y])) @ vectors)
    vertical = None
    if vertical_participation.any():
        vertical = float(f"{2 * np.pi * np.sqrt(values[vertical_participation.argmax()]):.4g}")
    return Modes(periods, shape, participation * moved, vertical)
