"""The force-based beam-column: section forces follow from the end forces by statics.

At the position x, N = q0 and M = (x - 1) q1 + x q2, plus what the member's load gives. Newton's
method finds section deformations e that resist those forces and that add up to the element's
deformation v. With each section's flexibility f, a pass solves

    e' = r + f b q,    sum of  w L b^T e' = v,    where  r = e + f (s_load - s(e))

A station's state is e, r and f, so the next pass, or the next call, starts from there.
"""

from fastfrag_kernels.frames.elements.section import section_response
from fastfrag_kernels.frames.layout import LENGTH, LOAD_ACROSS, LOAD_ALONG, PLACE, STATE
from fastfrag_kernels.jit import Integers, inline
from fastfrag_kernels.lanes import Lanes, Mask, Rows, any_lane, select, spread

_PASSES = 24
_FULL_PASSES = 4  # later ones take half steps, since full ones can cycle about a yield point
_TOLERANCE = 1e-18  # on the squared change of e, as an elongation in m and a rotation


@inline
def _linearise(
    station: Integers, properties: Rows, p: Rows, old: Rows, new: Rows, factor: Lanes
) -> None:
    """Bring r and f up to date with e."""
    s, x, length = new + station[STATE], properties[station[PLACE]], p[LENGTH]
    force, moment, axial, coupling, bending = section_response(
        station, properties, old, new, s[0], s[1]
    )
    inverse = 1.0 / (axial * bending - coupling * coupling)
    f00, f01, f11 = bending * inverse, -coupling * inverse, axial * inverse
    force = factor * p[LOAD_ALONG] * length * (1.0 - x) - force
    moment = factor * p[LOAD_ACROSS] * 0.5 * length * length * x * (x - 1.0) - moment
    s[2], s[3] = s[0] + (f00 * force + f01 * moment), s[1] + (f01 * force + f11 * moment)
    s[4], s[5], s[6] = f00, f01, f11


@inline
def _end_forces(stations: Integers, properties: Rows, p: Rows, new: Rows, v: Lanes) -> Lanes:
    """Integrate the flexibility, invert it, and find the forces that make e' compatible."""
    v0, v1, v2 = v
    a = b = c = d = e = f = spread(0.0)
    for station in stations:
        s, x = new + station[STATE], properties[station[PLACE]]
        weight = properties[station[PLACE] + 1] * p[LENGTH]
        near, far = weight * (x - 1.0), weight * x
        v0, v1, v2 = v0 - weight * s[2], v1 - near * s[3], v2 - far * s[3]
        a, b, c = a + weight * s[4], b + near * s[5], c + far * s[5]
        d, e, f = d + near * (x - 1.0) * s[6], e + near * x * s[6], f + far * x * s[6]
    k00, k01, k02 = d * f - e * e, c * e - b * f, b * e - c * d
    inverse = 1.0 / (a * k00 + b * k01 + c * k02)
    k00, k01, k02 = k00 * inverse, k01 * inverse, k02 * inverse
    k11, k12, k22 = (a * f - c * c) * inverse, (b * c - a * e) * inverse, (a * d - b * b) * inverse
    q = (
        k00 * v0 + k01 * v1 + k02 * v2,
        k01 * v0 + k11 * v1 + k12 * v2,
        k02 * v0 + k12 * v1 + k22 * v2,
    )
    return q, (k00, k01, k02, k11, k12, k22)


@inline
def _change(s: Rows, x: Lanes, q: Lanes) -> tuple[Lanes, Lanes]:
    """The change e' - e in a section's strain and curvature."""
    moment = (x - 1.0) * q[1] + x * q[2]
    return s[2] + s[4] * q[0] + s[5] * moment - s[0], s[3] + s[5] * q[0] + s[6] * moment - s[1]


@inline
def respond(
    stations: Integers, properties: Rows, p: Rows, old: Rows, new: Rows, v: Lanes, factor: Lanes
) -> tuple[Lanes, Lanes, Mask]:
    """Return the basic forces, their tangent, and the lanes whose sections did not settle."""
    # A virgin section has no flexibility yet, and is linearised where it stands.
    moving = new[stations[0, STATE] + 4] > 0.0
    unsettled = ~moving
    q, k = _end_forces(stations, properties, p, new, v)
    for count in range(_PASSES):
        share = 1.0 if count < _FULL_PASSES else 0.5
        for station in stations:
            s = new + station[STATE]
            strain, curvature = _change(s, properties[station[PLACE]], q)
            s[0] = select(moving, s[0] + share * strain, s[0])
            s[1] = select(moving, s[1] + share * curvature, s[1])
            _linearise(station, properties, p, old, new, factor)
        q, k = _end_forces(stations, properties, p, new, v)
        error = spread(0.0)
        for station in stations:
            strain, curvature = _change(new + station[STATE], properties[station[PLACE]], q)
            error += strain * strain + curvature * curvature
        moving = unsettled = error * p[LENGTH] * p[LENGTH] > _TOLERANCE
        if not any_lane(moving):
            break
    return q, k, unsettled
