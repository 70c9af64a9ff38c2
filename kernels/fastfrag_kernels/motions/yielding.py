"""Peak displacements of bilinear oscillators with kinematic hardening."""

from fastfrag_kernels.jit import Floats, Integers, inline, kernel
from fastfrag_kernels.lanes import WIDTH, Lanes, Rows, rows, spread

#: Oscillators in one pass: two vectors, so that one computes while the other waits.
GROUP = 2 * WIDTH


@inline
def _constants(properties: Rows, stride: int, step: float) -> Lanes:
    """The coefficients of `_advance` for one vector of oscillators.

    Four multiply the previous increment, the load, the linear spring and the yielding spring. The
    fifth is the yield displacement, which limits the yielding spring's elastic deformation.
    """
    omega, zeta = properties[0], properties[stride]
    strength, hardening = properties[2 * stride], properties[3 * stride]
    inertia = 1.0 + zeta * omega * step
    load = step * step / inertia
    stiffness = omega * omega * load
    return (
        (2.0 - inertia) / inertia,
        load,
        hardening * stiffness,
        (1.0 - hardening) * stiffness,
        strength / (omega * omega),
    )


@inline
def _advance(constants: Lanes, state: Lanes, g: float) -> Lanes:
    """The state after a central-difference step of a linear and an elastoplastic spring."""
    carry, load, linear, yielding, limit = constants
    u, change, elastic, highest, lowest = state
    change = (carry * change - load * g - linear * u) - yielding * elastic
    u = u + change
    return u, change, min(max(elastic + change, -limit), limit), max(u, highest), min(u, lowest)


@inline
def _offset(constants: Lanes, state: Lanes) -> Lanes:
    """The displacement at which the two springs balance, if the yielding one unloads."""
    linear, yielding = constants[2], constants[3]
    return (state[0] - state[2]) * yielding / (linear + yielding)


@kernel
def yielding_peaks(g: Floats, dt: float, substeps: int, properties: Floats, peaks: Floats) -> None:
    """Fill the rows of ``peaks`` with each oscillator's peak and peak-to-peak displacement.

    A third row, if there is one, gets the signed offset at which it would come to rest.
    ``g`` is the ground motion. ``properties`` has four rows: circular frequency, damping ratio,
    yield force over mass, and the ratio of hardening to elastic stiffness. Its columns number a
    multiple of GROUP. The method is explicit: use at least twenty sub-steps to the shortest period.
    """
    stride = properties.shape[1] // WIDTH
    zero = spread(0.0)
    for first in range(0, stride, 2):
        ca = _constants(rows(properties) + first, stride, dt / substeps)
        cb = _constants(rows(properties) + first + 1, stride, dt / substeps)
        # From rest, the first step takes half the load.
        a = (zero, 0.5 * ca[1] * g[0], zero, zero, zero)
        b = (zero, 0.5 * cb[1] * g[0], zero, zero, zero)
        for n in range(g.size - 1):
            slope = (g[n + 1] - g[n]) / substeps
            for k in range(substeps):
                value = g[n] + k * slope
                a, b = _advance(ca, a, value), _advance(cb, b, value)
        out = rows(peaks)
        out[first], out[first + 1] = max(a[3], -a[4]), max(b[3], -b[4])
        out[stride + first], out[stride + first + 1] = a[3] - a[4], b[3] - b[4]
        if peaks.shape[0] > 2:
            out[2 * stride + first] = _offset(ca, a)
            out[2 * stride + first + 1] = _offset(cb, b)


@kernel
def batch_yielding_peaks(
    ground: Floats, spans: Integers, dt: float, substeps: int, properties: Floats, peaks: Floats
) -> None:
    """Fill ``peaks`` with the `yielding_peaks` of each row of ``ground``, within ``spans``."""
    for record in range(ground.shape[0]):
        g = ground[record][spans[record, 0] : spans[record, 1]]
        yielding_peaks(g, dt, substeps, properties, peaks[record])
