"""The modes of a user's model, from its matrices: OpenSees's own eigensolvers are often wrong."""

from collections.abc import Callable
from typing import Any

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import InputError
from fastfrag.solvers.modes import displacements, swaying_modes
from fastfrag.solvers.space_modes import ChosenModes, choose_modes, rigid_motions
from fastfrag.solvers.spectrum import Spectrum, aligned
from fastfrag.solvers.tapes.constraints import STIFFNESS
from fastfrag.solvers.tapes.matrices import Equations
from fastfrag.structures.scripts.tape_model import TapeModel
from fastfrag.threads import one_blas_thread


def solve(
    stiffness: Floats, mass: Floats, shaken: list[Integers], stiff_elements: bool
) -> Spectrum:
    """All the modes. Those of our own ``stiff_elements``, if there are any, are left out."""
    total = require_mass(max(float(mass[np.ix_(each, each)].sum()) for each in shaken))
    massed = np.flatnonzero(np.diag(mass) > 0)
    # On a busy machine, threads that wait for each other cost many times what they compute.
    with one_blas_thread():
        # In terms of flexibility the freedoms without mass drop out, and tiny masses do no harm.
        loads = np.zeros((len(mass), massed.size))
        loads[massed] = _root(mass[np.ix_(massed, massed)])
        response = displacements((stiffness + stiffness.T) / 2, loads)
        flexibilities, vectors = np.linalg.eigh(loads[massed].T @ response[massed])
        least = max(1e-13 * flexibilities[-1], 100 / STIFFNESS if stiff_elements else 0.0)
        kept = np.flatnonzero(flexibilities > least)[::-1]
        values, vectors = 1 / flexibilities[kept], vectors[:, kept]
        found = Spectrum(values, response @ vectors * values, loads @ vectors, total)
    return aligned(found, found.participation(shaken[0]))


def require_mass(mass: float) -> float:
    """The mass along the shaking, unless there is none."""
    if not mass > 0:
        raise InputError(
            "the model has no mass that is free to move along the shaking; check its masses, its "
            "supports and structure.direction"
        )
    return mass


def _root(mass: Floats) -> Floats:
    """A matrix R for which R R' is the mass, which has terms off its diagonal if consistent."""
    diagonal = np.diag(mass)
    if np.count_nonzero(mass) == diagonal.size:
        return np.diag(np.sqrt(diagonal))
    scale = np.sqrt(diagonal)
    values, vectors = np.linalg.eigh(mass / np.outer(scale, scale))
    return np.asarray(scale[:, None] * vectors * np.sqrt(values.clip(min=0.0)))


def swaying(ops: Any, model: TapeModel, equations: Equations, spectrum: Spectrum) -> Integers:
    """The indices of the modes in which a plane model sways, one for each storey at most."""
    shaken, count = equations.along(model.direction), len(model.storey_heights)
    sideways, effective = spectrum.share(shaken), spectrum.participation(shaken) ** 2
    on_floors = shaken
    if model.vertical is not None:
        height = {node: ops.nodeCoord(node)[model.vertical - 1] for node in ops.getNodeTags()}
        levels = [height[floor] for floor in model.floors]
        level = np.isclose([[each] for each in height.values()], levels).any(axis=1)
        on_floors = equations.along(model.direction, set(np.array(list(height))[level].tolist()))
    return swaying_modes(spectrum.share(on_floors), sideways, effective, count)


def in_space(
    ops: Any,
    model: TapeModel,
    equations: Equations,
    spectrum: Spectrum,
    times_mass: Callable[[Floats], Floats],
) -> ChosenModes:
    """The modes that sway in a model in three dimensions. ``times_mass`` takes columns."""
    freedoms = [
        (equation, freedom - 1, ops.nodeCoord(node))
        for equation, own in enumerate(equations.freedoms)
        for node, freedom in own
    ]
    motions = rigid_motions(freedoms, equations.size, model.sensors.vertical)
    return choose_modes(spectrum, motions, times_mass(motions), model.sensors)
