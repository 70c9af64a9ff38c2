"""Between an element's six end displacements and its basic system.

With r the chord's direction and z its normal, both spread over the six freedoms, small changes are

    elongation = r . u,    chord rotation = z . u / L

and the end rotations are measured from the chord. Corotational geometry takes r, z and L from the
displaced chord. P-Delta keeps the first ones, and adds the axial force times the chord's rotation.
Rigid offsets turn with their nodes, to first order.
"""

import math

from fastfrag_kernels.elementary import angle
from fastfrag_kernels.frames import layout as at
from fastfrag_kernels.jit import Floats, Integers, inline
from fastfrag_kernels.lanes import Lanes, Rows, spread, sqrt


@inline
def deformation(element: Integers, p: Rows, u: Rows) -> tuple[Lanes, Lanes]:
    """Return the basic deformations, and the chord: its cosine, sine, 1 / L and rotation."""
    e, o = element[at.EQUATIONS :], p + at.OFFSETS
    start, end, length, c, s = u[e[2]], u[e[5]], p[at.LENGTH], p[at.COSINE], p[at.SINE]
    dx = (u[e[3]] - end * o[3]) - (u[e[0]] - start * o[1])
    dy = (u[e[4]] + end * o[2]) - (u[e[1]] + start * o[0])
    along, across = c * dx + s * dy, c * dy - s * dx
    geometry = element[at.GEOMETRY]
    if geometry == at.LINEAR or geometry == at.P_DELTA:
        inverse = 1.0 / length
        turn = across * inverse
        return (along, start - turn, end - turn), (c, s, inverse, turn)
    if geometry != at.COROTATIONAL:
        nan = spread(math.nan)
        return (nan, nan, nan), (nan, nan, nan, nan)
    along = length + along
    stretched = sqrt(along * along + across * across)
    inverse = 1.0 / stretched
    cosine, sine = along * inverse, across * inverse
    turn = angle(sine, cosine)
    chord = c * cosine - s * sine, s * cosine + c * sine, inverse, turn
    return (stretched - length, start - turn, end - turn), chord


@inline
def over_freedoms(x: Lanes, y: Lanes, o: Rows) -> Lanes:
    """The end forces of a pull (x, y) on the far end and its opposite on the near one."""
    return -x, -y, x * o[1] - y * o[0], x, y, y * o[2] - x * o[3]


@inline
def _add_column(j: int, terms: Lanes, slots: Integers, repeats: Floats, tangent: Rows) -> None:
    """Add column j of B^T k B and of the geometric stiffness, from its diagonal down."""
    r, z, k, inverse, sway, shear = terms
    b0, b1 = r[j], -z[j] * inverse
    b1, b2 = b1 + 1.0 if j == 2 else b1, b1 + 1.0 if j == 5 else b1
    near, far = k[1] * b0 + k[3] * b1 + k[4] * b2, k[2] * b0 + k[4] * b1 + k[5] * b2
    on_r = k[0] * b0 + k[1] * b1 + k[2] * b2 + shear * z[j]
    on_z = sway * z[j] + shear * r[j] - (near + far) * inverse
    first = 6 * j - j * (j + 1) // 2
    for i in range(6):
        if i >= j:
            value = r[i] * on_r + z[i] * on_z
            value = value + near if i == 2 else value + far if i == 5 else value
            tangent[slots[first + i]] += repeats[first + i] * value


@inline
def _add_without_offsets(terms: Lanes, slots: Integers, repeats: Floats, tangent: Rows) -> None:
    """Add all six columns at once. The two ends' translations then differ only in sign."""
    r, _, k, inverse, sway, shear = terms
    c, s = r[3], r[4]
    near, far = (k[3] + k[4]) * inverse, (k[4] + k[5]) * inverse
    mixed, across = shear - (k[1] + k[2]) * inverse, sway + (near + far) * inverse
    on_r, on_z = k[0] * c - mixed * s, mixed * c - across * s
    xx, xy = c * on_r - s * on_z, s * on_r + c * on_z
    yy = s * (k[0] * s + mixed * c) + c * (mixed * s + across * c)
    x1, y1 = c * k[1] + s * near, s * k[1] - c * near
    x2, y2 = c * k[2] + s * far, s * k[2] - c * far
    _add_three(0, (xx, xy, -x1), slots, repeats, tangent)
    _add_three(3, (-xx, -xy, -x2), slots, repeats, tangent)
    _add_three(6, (yy, -y1, -xy), slots, repeats, tangent)
    _add_three(9, (-yy, -y2, k[3]), slots, repeats, tangent)
    _add_three(12, (x1, y1, k[4]), slots, repeats, tangent)
    _add_three(15, (xx, xy, x2), slots, repeats, tangent)
    _add_three(18, (yy, y2, k[5]), slots, repeats, tangent)


@inline
def _add_three(first: int, values: Lanes, slots: Integers, repeats: Floats, tangent: Rows) -> None:
    tangent[slots[first]] += repeats[first] * values[0]
    tangent[slots[first + 1]] += repeats[first + 1] * values[1]
    tangent[slots[first + 2]] += repeats[first + 2] * values[2]


@inline
def add_forces(element: Integers, p: Rows, chord: Lanes, q: Lanes, resistance: Rows) -> None:
    """Add the basic forces ``q`` to the frame's."""
    (c, s, inverse, turn), e = chord, element[at.EQUATIONS :]
    r, z = over_freedoms(c, s, p + at.OFFSETS), over_freedoms(-s, c, p + at.OFFSETS)
    shear = (q[1] + q[2]) * inverse
    across = q[0] * turn - shear if element[at.GEOMETRY] == at.P_DELTA else -shear
    for i in range(6):
        force = q[0] * r[i] + across * z[i]
        resistance[e[i]] += force + q[1] if i == 2 else force + q[2] if i == 5 else force


@inline
def add_tangent(
    element: Integers, repeats: Floats, p: Rows, chord: Lanes, basic: Lanes, tangent: Rows
) -> None:
    """Add the ``basic`` tangent, and the geometric stiffness of its forces, to a matrix."""
    (c, s, inverse, _), (q, k) = chord, basic
    geometry, zero = element[at.GEOMETRY], spread(0.0)
    r, z = over_freedoms(c, s, p + at.OFFSETS), over_freedoms(-s, c, p + at.OFFSETS)
    shear = (q[1] + q[2]) * inverse
    sway = zero if geometry == at.LINEAR else q[0] * inverse
    terms = r, z, k, inverse, sway, shear * inverse if geometry == at.COROTATIONAL else zero
    slots = element[at.SLOTS :]
    if not element[at.HAS_OFFSETS]:
        _add_without_offsets(terms, slots, repeats, tangent)
        return
    _add_column(0, terms, slots, repeats, tangent)
    _add_column(1, terms, slots, repeats, tangent)
    _add_column(2, terms, slots, repeats, tangent)
    _add_column(3, terms, slots, repeats, tangent)
    _add_column(4, terms, slots, repeats, tangent)
    _add_column(5, terms, slots, repeats, tangent)


@inline
def add_bar_tangent(
    element: Integers, repeats: Floats, chord: Lanes, force: Lanes, axial: Lanes, tangent: Rows
) -> None:
    """Add an ``axial`` stiffness, and the geometric one of a ``force``, without offsets.

    They act on the translations alone, whose slots are the element's TRANSLATION_SLOTS.
    """
    (c, s, inverse, _), slots = chord, element[at.SLOTS :]
    sway = spread(0.0) if element[at.GEOMETRY] == at.LINEAR else force * inverse
    xx, xy, yy = c * c * axial + s * s * sway, c * s * (axial - sway), s * s * axial + c * c * sway
    values = xx, xy, -xx, -xy, yy, -xy, -yy, xx, xy, yy
    for k in range(10):
        tangent[slots[at.TRANSLATION_SLOTS[k]]] += repeats[at.TRANSLATION_SLOTS[k]] * values[k]
