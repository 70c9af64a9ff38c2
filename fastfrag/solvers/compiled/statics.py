"""Gravity, modes and pushover on the compiled kernels. Every lane holds the same state."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.solvers.analysis import GRAVITY_STEPS, Pushover, Settings, joined
from fastfrag.solvers.compiled.conditioning import Conditioning, conditioning
from fastfrag.solvers.compiled.damping import LaneDamping, lane_damping
from fastfrag.solvers.compiled.matrices import stiffness_of
from fastfrag.solvers.compiled.packed import Packed, for_shaking
from fastfrag.solvers.compiled.packing import pack
from fastfrag.solvers.compiled.workspace import new_work
from fastfrag.solvers.modes import Modes, UnstableError, same_tangent, sway_modes
from fastfrag.solvers.space_modes import space_modes
from fastfrag.solvers.sway import in_sway
from fastfrag.structures.elements import X
from fastfrag.structures.frame import AnyFrame, Frame
from fastfrag.structures.space.frame import SpaceFrame
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.frames.assembly import assemble
from fastfrag_kernels.frames.damping import join_parts
from fastfrag_kernels.frames.ldl import solve
from fastfrag_kernels.frames.space.assembly import assemble_in_space

_TOLERANCE, _ITERATIONS = 1e-10, 40
#: From this iteration on, a correction is also accepted if it may be no more than rounding.
_STALLED = 8


@dataclass(frozen=True, eq=False)
class GravityState:
    """A frame at rest under gravity: all that a lane needs to start an analysis."""

    packed: Packed
    modes: Modes
    displacement: Floats
    state: Floats
    damping: LaneDamping
    conditioning: Conditioning | None


class _Statics:
    """Newton's method under gravity and a lateral pattern with an unknown load factor."""

    def __init__(self, frame: AnyFrame) -> None:
        self.packed = pack(frame)
        self.work = new_work(self.packed)
        self.u = np.zeros(self.packed.topology.starts.size)
        self.pattern, self.factor = np.zeros_like(self.u), 0.0
        self.converged: Floats | None = None
        self.initial = self.tangent()
        for step in range(1, GRAVITY_STEPS + 1):
            self.work.reals[at.LOAD_FACTOR] = step / GRAVITY_STEPS
            if not self.balance():
                raise UnstableError

    def tangent(self) -> Floats:
        """The tangent with which the last step converged, as OpenSees keeps it.

        Asked again at the same strain, a law that was yielding would give its slope of unloading.
        Where none was, the two differ by rounding, and stored analyses were made with the second.
        """
        self._assemble(self.u)
        again, last = self.work.matrices[at.TANGENT, :, 0].copy(), self.converged
        if last is None or same_tangent(again[:-1], last[:-1]):
            return again
        return last

    def balance(self, control: tuple[int, float] | None = None, stiffening: float = 0.0) -> bool:
        """Find equilibrium, with the equation ``control[0]`` moved on by ``control[1]``.

        The tangent is raised by ``stiffening`` times the initial one, and less at each iteration.
        That leads down to the next stable state where a buckling member snaps.
        """
        work, u, factor = self.work, self.u.copy(), self.factor
        gravity = work.reals[at.LOAD_FACTOR, 0] * work.vectors[at.LOAD, :, 0]
        last, share, tolerance = np.inf, 1.0, _TOLERANCE
        for count in range(_ITERATIONS * (5 if stiffening else 1)):
            self._assemble(u)
            # One factorisation serves two loads: the unbalance in lane 0, the pattern in lane 1.
            loads = work.vectors[at.CORRECTION]
            loads[:, 0] = gravity + factor * self.pattern - work.vectors[at.RESISTANCE, :, 0]
            loads[:, 1] = self.pattern
            added = stiffening * 0.9**count * self.initial[:, None]
            work.matrices[at.FACTORS] = work.matrices[at.TANGENT] + added
            solve(self.packed.topology, work)
            if not np.abs(loads[:-1, :2]).max() < 1e6:
                break
            change, increment = loads[:-1, 0], 0.0
            if control is not None:
                row, move = control
                increment = (self.u[row] + move - u[row] - change[row]) / loads[row, 1]
                change = change + increment * loads[:-1, 1]
            norm = float(np.sqrt(np.sum(change**2)))
            if count == _STALLED and (poor := conditioning(self.packed, work)):
                tolerance = max(tolerance, poor.least_tolerance)
            if norm < tolerance and not work.reals[at.UNSETTLED, 0]:
                work.old[:] = work.new
                self.converged = work.matrices[at.TANGENT, :, 0].copy()
                # With one freedom, only the load factor still moves.
                self.u, self.factor = u, factor + increment
                return True
            share = max(share / 2, 1 / 16) if norm > 0.9 * last else min(1.5 * share, 1.0)
            u[:-1] += share * change
            factor, last = factor + share * increment, norm
        work.new[:] = work.old
        return False

    def push(self, row: int, move: float, halvings: int) -> Iterator[bool]:
        """Move an equation on, in halves if need be. Yield whether each part converged."""
        if self.balance((row, move)) or self.balance((row, move), stiffening=1.0):
            yield True
        elif halvings == 0:
            # Where a spring snaps back, the far state is beyond the reach of so stiff an iteration.
            yield self.balance((row, move), stiffening=0.1)
        else:
            yield from self.push(row, move / 2, halvings - 1)
            yield from self.push(row, move / 2, halvings - 1)

    def modes(self, frame: AnyFrame) -> Modes:
        if isinstance(frame, Frame) and (swaying := in_sway(frame)) is not frame:
            return _Statics(swaying).modes(swaying)
        topology, size = self.packed.topology, self.u.size - 1
        stiffness = stiffness_of(topology, self.tangent(), self.packed.scales)
        equations = np.where(self.packed.equations == size, -1, self.packed.equations)
        if isinstance(frame, SpaceFrame):
            return space_modes(frame, stiffness, equations)
        return sway_modes(frame, stiffness, equations)

    def _assemble(self, u: Floats) -> None:
        self.work.vectors[at.TRIAL] = u[:, None]
        if self.packed.topology.space:
            assemble_in_space(self.packed.topology, self.work)
        else:
            assemble(self.packed.topology, self.work, self.packed.topology.extended)
        if self.packed.topology.groups:
            join_parts(self.packed.topology, self.work)


def apply_gravity(frame: AnyFrame) -> GravityState:
    """Put gravity on a frame."""
    statics = _Statics(frame)
    poor = conditioning(statics.packed, statics.work)
    packed, tangents = statics.packed, (statics.initial, statics.tangent())
    state, found = statics.work.old[:, 0].copy(), statics.modes(frame)
    found = replace(found, yielding=tangents[1] is statics.converged)
    periods = found.periods.tolist()
    damping = lane_damping(
        frame, packed.topology, packed.equations, packed.scales, periods, tangents
    )
    packed = for_shaking(packed, frame, periods)
    return GravityState(packed, found, statics.u, state, damping, poor)


def gravity_displacements(frame: AnyFrame) -> Floats:
    """Each node's displacements under gravity, in the frame's own units."""
    statics = _Statics(frame)
    return np.asarray((statics.u / statics.packed.scales)[statics.packed.equations])


def modes(frame: AnyFrame) -> Modes:
    """The frame's sway modes under gravity."""
    return apply_gravity(frame).modes


def pushover(frame: AnyFrame, roof_drift: float = 0.03, steps: int = 150) -> Pushover:
    """Push the roof to ``roof_drift``. The curve ends early where no equilibrium is found."""
    statics = _Statics(frame)
    found = statics.modes(frame)
    if isinstance(frame, Frame) or len(frame.axes) == 1:
        axis = X if isinstance(frame, Frame) else frame.axes[0]
        return _push(frame, statics, axis, found.shape, roof_drift, steps)
    return joined(
        {
            axis: _push(frame, _Statics(frame), axis, shape, roof_drift, steps)
            for axis, shape in found.shapes.items()
        }
    )


def _push(
    frame: AnyFrame, statics: _Statics, axis: int, shape: Floats, roof_drift: float, steps: int
) -> Pushover:
    """Push along an axis, with the inertia forces of a ``shape``."""
    forces, equations = shape * [mass[axis] for mass in frame.masses], statics.packed.equations
    np.add.at(statics.pattern, equations[:, axis], forces)
    roof, height = int(equations[frame.floors[-1], axis]), sum(frame.storey_heights)
    start, points = statics.u[roof], [(0.0, 0.0)]
    move, halvings = roof_drift * height / steps, Settings.subdivisions
    for converged in (part for _ in range(steps) for part in statics.push(roof, move, halvings)):
        if not converged:
            break
        points.append(((statics.u[roof] - start) / height, statics.factor * forces.sum()))
    drifts, shears = np.array(points).T
    if not frame.mass_in_kg:
        shears = shears * frame.length_unit**2 / frame.shaken_mass
    return Pushover(drifts, shears)
