"""Sway modes from a solver's tangent stiffness under gravity."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import InputError, SolverError
from fastfrag.structures.constraints import is_plain
from fastfrag.structures.elements import X, Y
from fastfrag.structures.frame import AnyFrame, Frame
from fastfrag.threads import one_blas_thread

UNSTABLE = "the frame is unstable under its gravity load; check its sections, masses and supports"
LEAST_EFFECTIVE_MASS = 1e-3  # of the horizontal mass, in a mode that sways

#: A symmetric matrix, as an array or as one of SciPy's sparse arrays.
Stiffness: TypeAlias = Any


class UnstableError(SolverError):
    """The frame does not stand."""

    def __init__(self, message: str = UNSTABLE) -> None:
        super().__init__(message)


@dataclass(frozen=True)
class SpaceMode:
    """A mode of a model in three dimensions.

    Attributes
    ----------
    period
        The period in s.
    direction
        The key of the largest of its ``mass_shares``, or "other" if it moves next to no mass.
    mass_shares
        Its effective mass over the whole, along each horizontal axis ("x", then "y" or "z") and in
        "rotation" about the vertical through the centre of mass.
    number
        Its place among all the modes, from 1 for the slowest.
    """

    period: float
    direction: str
    mass_shares: dict[str, float]
    number: int = 1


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
    #: Whether the frame was yielding when gravity was on, so that a further step would unload it.
    yielding: bool = False
    #: Whether the masses at the floors' levels alone would have pointed to other modes.
    off_floors: bool = False
    #: In space, `Survey.modes` and `Survey.direction_periods`.
    table: list[SpaceMode] = field(default_factory=list)
    direction_periods: dict[str, float] = field(default_factory=dict)
    #: In space, each shaken axis's first mode along it, times its participation. The first of them
    #: is the ``shape``, and has the ``effective_mass``.
    shapes: dict[int, Floats] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)


def same_tangent(first: Floats, second: Floats) -> bool:
    """Whether two stiffness matrices differ only by rounding."""
    return bool(np.allclose(first, second, 1e-6, 1e-12 * abs(second).max()))


class _Eigenproblem(NamedTuple):
    """All the modes, the slowest first.

    ``values`` are 1 / omega^2. A column of ``vectors`` is a mode's shape on the ``massed``
    equations, times the ``root`` of their masses; ``response`` turns it into a shape on all.
    """

    massed: Integers
    root: Floats
    response: Floats
    values: Floats
    vectors: Floats


def solve_eigenproblem(frame: AnyFrame, stiffness: Stiffness, equations: Integers) -> _Eigenproblem:
    """All the modes. The arguments are those of `sway_modes`."""
    nodal, free = np.array(frame.masses), equations >= 0
    mass = np.bincount(equations[free], nodal[free], minlength=stiffness.shape[0])
    massed = np.flatnonzero(mass)
    root = np.sqrt(mass[massed])
    stiffness = (stiffness + stiffness.T) / 2
    # In terms of flexibility, the freedoms without mass drop out exactly.
    loads = np.zeros((stiffness.shape[0], massed.size), order="F")
    loads[massed, np.arange(massed.size)] = root
    with one_blas_thread():
        if all(map(is_plain, frame.followers.values())):
            response, count = displacements(stiffness, loads), massed.size
        else:
            basis = _allowed_motions(frame, equations, stiffness.shape[0])
            response = basis @ displacements(basis.T @ stiffness @ basis, basis.T @ loads)
            moving = basis[massed][:, abs(basis[massed]).sum(axis=0) > 0]
            count = int(np.linalg.matrix_rank(moving @ np.eye(moving.shape[1])))
        values, vectors = np.linalg.eigh(root[:, None] * response[massed])
    return _Eigenproblem(massed, root, response, values[::-1][:count], vectors[:, ::-1][:, :count])


def displacements(stiffness: Stiffness, loads: Floats) -> Floats:
    """The displacements under each column of loads, unless the model is unstable."""
    if not isinstance(stiffness, np.ndarray):
        return _sparse_displacements(stiffness, loads)
    try:
        np.linalg.cholesky(stiffness)
    except np.linalg.LinAlgError:
        raise UnstableError from None
    return np.asarray(np.linalg.solve(stiffness, loads))


def _sparse_displacements(stiffness: Stiffness, loads: Floats) -> Floats:
    """With its pivots on the diagonal, a matrix is positive definite if they are all positive."""
    from scipy.sparse.linalg import splu  # which is slow to load

    try:
        factors = splu(stiffness.tocsc(), "MMD_AT_PLUS_A", 0.0, options={"SymmetricMode": True})
    except RuntimeError:
        raise UnstableError from None
    if (factors.perm_r != factors.perm_c).any() or not (factors.U.diagonal() > 0).all():
        raise UnstableError
    return np.asarray(factors.solve(loads))


def _allowed_motions(frame: AnyFrame, equations: Integers, size: int) -> Any:
    """The displacements of all equations, with a column for each that is free and follows none.

    The matrix is sparse for a frame in space, whose diaphragms may have thousands of followers.
    """
    rows = {row: {row: 1.0} for row in range(size)}
    held = np.argwhere([node.fixed for node in frame.nodes]).tolist()
    for freedom, combination in [*((tuple(each), ()) for each in held), *frame.followers.items()]:
        row, leaders = equations[freedom], {equations[leader]: x for leader, x in combination}
        if row >= 0 and row not in leaders:
            rows[row] = leaders
    own = {row: k for k, row in enumerate(row for row in rows if row in rows[row])}
    entries = [(x, row, own[k]) for row in rows for k, x in rows[row].items() if k in own]
    factors, *places = zip(*entries, strict=True)
    if isinstance(frame, Frame):
        basis = np.zeros((size, len(own)), order="F")
        basis[tuple(places)] = factors
        return basis
    from scipy.sparse import csr_array  # which is slow to load

    return csr_array((factors, places), shape=(size, len(own)))


def damped_modes(
    frame: AnyFrame, stiffness: Stiffness, equations: Integers
) -> tuple[Floats, Floats]:
    """The circular frequencies of the modes that have modal damping, and a row M phi for each.

    Each shape phi has a modal mass of 1. The arguments are those of `sway_modes`.
    """
    massed, root, _, values, vectors = solve_eigenproblem(frame, stiffness, equations)
    if (count := len(frame.damping.modal)) > values.size:
        raise InputError(f"modal_damping: asks for {count} modes, but the model has {values.size}")
    # Rounded as the periods are.
    frequencies = np.array([float(f"{value**-0.5:.7g}") for value in values[:count]])
    inertias = np.zeros((count, stiffness.shape[0]))
    inertias[:, massed] = np.round(vectors[:, :count].T, 9) * root
    return frequencies, inertias


def sway_modes(frame: Frame, stiffness: Stiffness, equations: Integers) -> Modes:
    """Solve the eigenproblem. ``equations`` is nodes by 3, negative where a freedom has none."""
    nodal, free = np.array(frame.masses), equations >= 0
    massed, root, response, values, vectors = solve_eigenproblem(frame, stiffness, equations)

    levels = [frame.nodes[floor].y for floor in frame.floors]
    storeys = len(levels) - 1
    on_floor = np.isclose([[node.y] for node in frame.nodes], levels).any(axis=1)
    share = (vectors[np.isin(massed, equations[on_floor, X])] ** 2).sum(axis=0)
    horizontal = np.isin(massed, equations[:, X])
    effective = (root[horizontal] @ vectors[horizontal]) ** 2
    swaying = swaying_modes(share, (vectors[horizontal] ** 2).sum(axis=0), effective, storeys)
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
    off_floors = not np.array_equal(swaying, with_most(share, storeys))
    return Modes(periods, shape, participation * moved, vertical, off_floors=off_floors)


def swaying_modes(on_floors: Floats, sideways: Floats, effective: Floats, count: int) -> Integers:
    """The indices of at most ``count`` modes in which a plane model sways.

    Each mode has a share of its energy in horizontal motion at the floors, another in all
    horizontal motion, and an effective mass.
    """
    # The floors tell sway from a member's own vibration only if they have the mass that sways.
    main = effective.argmax()
    if on_floors[main] >= 0.5 * sideways[main]:
        return with_most(on_floors, count)
    moves_mass = effective > LEAST_EFFECTIVE_MASS * effective.sum()
    return with_most(np.where(moves_mass, sideways, 0.0), count)


def with_most(share: Floats, count: int) -> Integers:
    """The lowest modes that are mostly sway, from the ``share`` of sway in each one's energy."""
    swaying = np.flatnonzero(share >= min(0.5, share.max()))[:count]
    # Where sway mixes with vertical motion, the modes that have the most of it make up the number.
    mixed = np.setdiff1d(np.argsort(-share, kind="stable")[:count], swaying, assume_unique=True)
    mixed = mixed[(share[mixed] > 0.05) & (mixed > swaying[0])]
    return np.sort(np.append(swaying, mixed)[:count])
