"""The linear, first-order analysis that a design rests on: centrelines under rigid floors."""

from typing import NamedTuple

import numpy as np
from scipy import linalg

from fastfrag.arrays import Floats
from fastfrag.structures.moment.layout import MomentLayout, Sections

_DAMPING = 0.05


class Effects(NamedTuple):
    """Member forces, as arrays of storeys by places by load cases.

    Compression and anticlockwise moments on a member are positive. Moments have one more axis
    before the cases, for the two ends.
    """

    axial: Floats
    column_moments: Floats
    beam_moments: Floats


class LinearAnalysis(NamedTuple):
    """The response to gravity, and that of each mode to a spectral acceleration of 1 m/s2.

    ``gravity`` has one case. ``drifts`` (m) and ``shears`` (N) are storeys by modes.
    """

    gravity: Effects
    modal: Effects
    periods: Floats
    drifts: Floats
    shears: Floats

    def combined(self, values: Floats, accelerations: Floats) -> Floats:
        """The complete quadratic combination over the last axis, with the first mode's sign."""
        r = self.periods / self.periods[:, None]
        top = 8 * _DAMPING**2 * (1 + r) * r**1.5
        correlation = top / ((1 - r**2) ** 2 + 4 * _DAMPING**2 * r * (1 + r) ** 2)
        each = values * accelerations
        squares = np.maximum(np.sum(each @ correlation * each, axis=-1), 0.0)
        return np.asarray(np.copysign(np.sqrt(squares), each[..., 0]))


def analyse(layout: MomentLayout, sections: Sections) -> LinearAnalysis:
    """Analyse the frame under gravity and by modes.

    The unknowns are each floor's sway, and each joint's rise and rotation.
    """
    storeys, lines, modulus = layout.storeys, layout.bays + 1, min(layout.elastic_modulus)
    heights, widths = np.array(layout.heights)[:, None], np.array(layout.widths)
    size = (storeys + 1) * (1 + 2 * lines)
    # Each of these is levels by lines by unknowns, so that a sum of them is a deformation.
    unit = np.eye(size).reshape(storeys + 1, 1 + 2 * lines, size)
    sway, rise, turn = unit[:, :1], unit[:, 1 : 1 + lines], unit[:, 1 + lines :]
    shortening = rise[:-1] - rise[1:]
    lean = (sway[:-1] - sway[1:]) / heights[..., None]
    slope = np.diff(rise[1:], axis=1) / widths[:, None]
    columns = np.stack([turn[:-1] - lean, turn[1:] - lean], axis=2)
    beams = np.stack([turn[1:, :-1] - slope, turn[1:, 1:] - slope], axis=2)

    def bending(rotations: Floats, inertias: Floats) -> Floats:
        return modulus * inertias[..., None, None] * (4 * rotations + 2 * rotations[:, :, ::-1])

    areas = np.array([[s.area for s in row] for row in sections.columns])
    inertias = np.array([[s.inertia for s in row] for row in sections.columns])
    forces = Effects(
        modulus * (areas / heights)[..., None] * shortening,
        bending(columns, inertias / heights),
        bending(beams, np.array([[s.inertia for s in row] for row in sections.beams]) / widths),
    )
    pairs = zip((shortening, columns, beams), forces, strict=True)
    stiffness = sum(a.reshape(-1, size).T @ b.reshape(-1, size) for a, b in pairs)

    on_beams = np.array([floor.on_beams for floor in layout.floors]) * widths
    fixing = (on_beams * widths / 12)[..., None] * [1.0, -1.0]
    on_joints = np.array([floor.on_joints for floor in layout.floors])
    on_joints += (np.pad(on_beams, [(0, 0), (0, 1)]) + np.pad(on_beams, [(0, 0), (1, 0)])) / 2
    gravity = -np.tensordot(on_joints, rise[1:], 2) - np.tensordot(fixing, beams, 3)
    held_at_support = 2 if layout.base == "fixed" else 1
    free = slice(1 + lines * held_at_support, size)
    moved = np.zeros((size, 1 + storeys))
    loads = np.column_stack([gravity, sway[1:, 0].T])
    moved[free] = linalg.solve(np.asarray(stiffness)[free, free], loads[free], assume_a="pos")

    mass = np.array([floor.mass for floor in layout.floors])
    root = np.sqrt(mass)
    values, shapes = np.linalg.eigh(root[:, None] * (sway[1:, 0] @ moved[:, 1:]) * root)
    values, shapes = values[::-1], shapes[:, ::-1]
    inertia_forces = root[:, None] * shapes * (root @ shapes)
    modal = moved[:, 1:] @ inertia_forces
    static = Effects(*(force @ moved[:, :1] for force in forces))
    return LinearAnalysis(
        static._replace(beam_moments=static.beam_moments + fixing[..., None]),
        Effects(*(force @ modal for force in forces)),
        2 * np.pi * np.sqrt(values),
        np.diff(sway[:, 0] @ modal, axis=0),
        np.cumsum(inertia_forces[::-1], axis=0)[::-1],
    )
