"""Peak responses of shear buildings with unit floor masses and bilinear storeys, one to a lane."""

from fastfrag_kernels.jit import Floats, Integers, inline, kernel
from fastfrag_kernels.lanes import Rows, rows, spread

#: Rows of a storey's properties. The stiffness of a spring that stays LINEAR, and that of a
#: YIELDING one beside it, with its LIMIT of elastic deformation; then the factors of damping.
LINEAR, YIELDING, LIMIT, ON_MASS, ON_STIFFNESS, PROPERTIES = range(6)
#: Rows of a storey's state. The first three are its results: the PEAK of its deformation, the
#: signed OFFSET at which it would come to rest, and the peak ACCELERATION of the floor above it.
PEAK, OFFSET, ACCELERATION, _DEFORMATION, _ELASTIC, _FORCE, _CHANGE, _SHEAR, STATES = range(9)
#: A storey that softens has collapsed by this many times its LIMIT, and softens no further.
_COLLAPSED = 60.0


@inline
def _advance(properties: Rows, state: Rows, storeys: int, step: float, g: float) -> None:
    """Take a central-difference step. Damping acts on the tangent stiffness."""
    below = spread(0.0)
    for storey in range(storeys):
        p, s = properties + storey * PROPERTIES, state + storey * STATES
        above = s[STATES + _SHEAR] if storey + 1 < storeys else spread(0.0)
        absolute = above - s[_SHEAR] - p[ON_MASS] * s[_CHANGE] * (1.0 / step)
        change = s[_CHANGE] + step * step * (absolute - g)
        moved, limit = change - below, p[LIMIT]
        deformation = s[_DEFORMATION] + moved
        elastic = min(max(s[_ELASTIC] + moved, -limit), limit)
        held = min(max(deformation, -_COLLAPSED * limit), _COLLAPSED * limit)
        force = min(p[LINEAR], 0.0) * held + max(p[LINEAR], 0.0) * deformation
        force += p[YIELDING] * elastic
        s[_SHEAR] = force + p[ON_STIFFNESS] * (1.0 / step) * (force - s[_FORCE])
        s[_DEFORMATION], s[_ELASTIC], s[_FORCE], s[_CHANGE] = deformation, elastic, force, change
        s[PEAK] = max(s[PEAK], abs(deformation))
        s[ACCELERATION] = max(s[ACCELERATION], abs(absolute))
        below = change


@kernel
def stick_peaks(
    ground: Floats, spans: Integers, dt: float, substeps: int, properties: Floats, states: Floats
) -> None:
    """Shake the sticks by each row of ``ground``, within its ``spans``.

    ``properties`` is storeys by PROPERTIES by lanes. ``states`` is motions by storeys by STATES by
    lanes, and must be zero. The method is explicit: a sub-step must be under a sixth of the
    shortest period.
    """
    storeys, step = properties.shape[0], dt / substeps
    for motion in range(ground.shape[0]):
        g, state = ground[motion], rows(states[motion])
        for n in range(spans[motion, 0], spans[motion, 1] - 1):
            slope = (g[n + 1] - g[n]) / substeps
            for k in range(substeps):
                _advance(rows(properties), state, storeys, step, g[n] + k * slope)
        for storey in range(storeys):
            p, s = rows(properties) + storey * PROPERTIES, state + storey * STATES
            s[OFFSET] = s[_DEFORMATION] - s[_FORCE] / (p[LINEAR] + p[YIELDING])
