"""The checks of a moment frame by EN 1998-1:2004, as Bosco et al. (2023) set them out in section 3.

The floors hold the beams sideways and take their axial force, so neither is checked.
Equation numbers are the paper's.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.structures.moment import eurocode3
from fastfrag.structures.moment.elastic import LinearAnalysis, analyse
from fastfrag.structures.moment.layout import DesignTable, MomentLayout, Sections
from fastfrag.structures.shapes import Shape
from fastfrag.units import G

_STRONG_COLUMN = 1.3
_FREQUENT = 0.5  # of the design spectrum, where none is given for damage limitation


class Ratios(NamedTuple):
    """Demand-to-capacity ratios, by the name of the check.

    ``storeys`` are by storey. The others are also by bay or by column line.
    """

    storeys: dict[str, Floats]
    beams: dict[str, Floats]
    columns: dict[str, Floats]
    panel_shear: Floats
    #: The thickness (m) of the doubler that each panel needs.
    doublers: Floats


def _each(rows: list[list[Shape]], value: Callable[[Shape], float]) -> Floats:
    return np.array([list(map(value, row)) for row in rows])


def _at_joints(left: Floats, right: Floats) -> Floats:
    """Sum values at the beams' left and right ends, by column line."""
    return np.asarray(np.pad(left, [(0, 0), (0, 1)]) + np.pad(right, [(0, 0), (1, 0)]))


def check_frame(layout: MomentLayout, design: DesignTable, sections: Sections) -> Ratios:
    """Analyse the frame by modes and the design spectrum, and check it."""
    found = analyse(layout, sections)
    spectrum, q = design.spectrum.spectrum, design.behaviour_factor
    accelerations, heights = G * spectrum.design(found.periods, q), np.array(layout.heights)
    frequent = _FREQUENT * spectrum.elastic(found.periods)
    if design.damage_spectrum is not None:
        frequent = design.damage_spectrum.spectrum.elastic(found.periods)
    weights = [
        f.leaning + sum(f.on_joints) + np.dot(f.on_beams, layout.widths) for f in layout.floors
    ]
    drifts, shears = (abs(found.combined(x, accelerations)) for x in (found.drifts, found.shears))
    sensitivity = np.cumsum(weights[::-1])[::-1] * q * drifts / (shears * heights)  # equation (2)
    storeys = {
        "drift": abs(found.combined(found.drifts, G * frequent)) / heights / design.drift_limit,
        "second-order effects": sensitivity / design.sensitivity_limit,
    }
    if sensitivity.max() > 0.1:
        accelerations = accelerations / (1 - min(sensitivity.max(), design.sensitivity_limit))
    beams, omega = _beams(layout, design, sections, found, accelerations)
    # Equations (6) to (8), up to the forces of a frame that stays elastic.
    raised = min(1.1 * design.overstrength * max(omega, 1.0), q) * accelerations
    columns = _columns(layout, design, sections, found, raised)
    return Ratios(storeys, beams, columns, *_panels(layout, design, sections))


def _strength(layout: MomentLayout, design: DesignTable) -> float:
    return layout.nominal_strength / design.partial_factor


def _beam_moments(layout: MomentLayout, design: DesignTable, sections: Sections) -> Floats:
    strength = layout.nominal_beam_strength / design.partial_factor
    return strength * _each(sections.beams, lambda shape: shape.plastic_modulus)


def _class_allowed(design: DesignTable) -> int:
    return 1 if design.behaviour_factor > 4 else 2


def _shear_limit(shapes: list[list[Shape]], strength: float) -> Floats:
    return 0.5 * _each(shapes, eurocode3.shear_area) * strength / math.sqrt(3)


def _beam_shears(layout: MomentLayout, moments: Floats) -> tuple[Floats, Floats]:
    """The beams' shears from gravity, and from the plastic ``moments`` at both ends."""
    widths = np.array(layout.widths)
    return np.array([floor.on_beams for floor in layout.floors]) * widths / 2, 2 * moments / widths


def _beams(
    layout: MomentLayout, design: DesignTable, sections: Sections, found: LinearAnalysis, sa: Floats
) -> tuple[dict[str, Floats], float]:
    """The beams' ratios under the modes' accelerations ``sa``, and their least overstrength."""
    nominal, plastic = layout.nominal_beam_strength, _beam_moments(layout, design, sections)
    gravity = abs(found.gravity.beam_moments[..., 0])
    earthquake = abs(found.combined(found.modal.beam_moments, sa))
    classes = _each(sections.beams, lambda s: eurocode3.section_class(s, nominal))
    shear_limit = _shear_limit(sections.beams, nominal / design.partial_factor)
    ratios = {
        "beam bending": (gravity + earthquake).max(axis=-1) / plastic,  # equation (3)
        "beam shear": np.add(*_beam_shears(layout, plastic)) / shear_limit,  # equation (5)
        "beam class": classes / _class_allowed(design),
    }
    return ratios, float(np.min((plastic[..., None] - gravity) / earthquake))


def _columns(
    layout: MomentLayout, design: DesignTable, sections: Sections, found: LinearAnalysis, sa: Floats
) -> dict[str, Floats]:
    """The columns' ratios under the modes' accelerations ``sa``, in the worse of two senses.

    The roof needs no strong columns.
    """
    strength, senses, shapes = _strength(layout, design), np.array([1.0, -1.0]), sections.columns
    axial, moments = (
        gravity + found.combined(modal, sa)[..., None] * senses
        for gravity, modal in zip(found.gravity[:2], found.modal[:2], strict=True)
    )
    squash = strength * _each(shapes, lambda shape: shape.area)[..., None]
    left = (1 - abs(axial) / squash) / (1 - 0.5 * _each(shapes, eurocode3.web_share)[..., None])
    plastic = strength * _each(shapes, lambda shape: shape.plastic_modulus)
    reduced = plastic[..., None] * np.clip(left, 1e-3, 1.0)
    beams = _beam_moments(layout, design, sections)
    joints = np.zeros_like(plastic)
    joints[:-1] = _at_joints(beams, beams)[:-1] / (reduced[:-1] + reduced[1:]).min(axis=-1)
    shear = abs(moments.sum(axis=2)).max(axis=-1) / np.array(layout.heights)[:, None]
    classes = [
        [eurocode3.section_class(s, layout.nominal_strength, n) for s, n in zip(*row, strict=True)]
        for row in zip(shapes, (axial / squash).max(axis=-1).clip(0), strict=True)
    ]
    return {
        "column bending": (abs(moments).max(axis=2) / reduced).max(axis=-1),
        "column stability": _stability(layout, design, shapes, axial, moments),
        "column shear": shear / _shear_limit(shapes, strength),
        "column class": np.array(classes) / _class_allowed(design),
        "strong columns": _STRONG_COLUMN * joints,
    }


def _stability(
    layout: MomentLayout,
    design: DesignTable,
    shapes: list[list[Shape]],
    axial: Floats,
    moments: Floats,
) -> Floats:
    """The lateral-torsional index of equation (30), with design resistances."""
    from fastfrag_kernels.probes import peaks

    steel = min(layout.elastic_modulus), layout.nominal_strength, layout.nominal_strength
    constants = [
        eurocode3.stability_constants(shape, height, *steel, design.partial_factor)
        for row, height in zip(shapes, layout.heights, strict=True)
        for shape in row
    ]
    readings = np.concatenate([-axial[:, :, None], moments, moments[:, :, :1]], axis=2)
    rows, found = np.ascontiguousarray(readings.reshape(-1, 2).T), np.zeros(len(constants))
    columns = np.arange(rows.shape[1]).reshape(-1, peaks.READINGS)
    peaks.raise_peaks(
        rows, np.full(found.size, peaks.TWISTING), columns, np.array(constants), found
    )
    return found.reshape(layout.storeys, -1)


def _panels(layout: MomentLayout, design: DesignTable, sections: Sections) -> tuple[Floats, Floats]:
    """The panels' shear ratios, and the thicknesses of the doublers that they need.

    A hinge's centre is half a beam's depth from the column's face.
    """
    strength, plastic = _strength(layout, design), _beam_moments(layout, design, sections)
    gravity, swaying = _beam_shears(layout, plastic)
    depths = _each(sections.beams, lambda shape: shape.depth)
    column_depths = _each(sections.columns, lambda shape: shape.depth)
    levers = depths - _each(sections.beams, lambda shape: shape.flange)
    # The moments of equation (11), over the lever arms of equation (10).
    left, right = (
        (1.1 * design.overstrength * (plastic + reach * swaying) + reach * gravity) / levers
        for reach in ((depths + d) / 2 for d in (column_depths[:, :-1], column_depths[:, 1:]))
    )
    needed = _at_joints(left, right) / (0.9 * strength / math.sqrt(3))  # equations (13) and (14)
    web = _each(sections.columns, eurocode3.shear_area)
    ratios = needed / (web + column_depths * np.array(sections.doublers))  # equations (9) and (12)
    return ratios, np.maximum(needed - web, 0.0) / column_depths
