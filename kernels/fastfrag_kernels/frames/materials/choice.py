"""The one place that knows all the laws."""

from fastfrag_kernels.frames.materials import bilinear, elastic, menegotto_pinto, multilinear
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows, spread

ELASTIC, BILINEAR, MENEGOTTO_PINTO, MULTILINEAR = range(4)


@inline
def respond(
    law: int, states: int, p: Rows, old: Rows, new: Rows, strain: Lanes
) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent of a ``law`` that keeps ``states`` rows of state."""
    begin(law, p, old, new, strain)
    prepare(law, new, 1)
    return finish(law, states, p, old, new, strain)


@inline
def elastic_range(law: int, p: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """The first modulus, and a number that is positive if strains of this size leave no trace."""
    if law == BILINEAR:
        return bilinear.elastic_range(p, strain)
    return spread(0.0), spread(0.0)


@inline
def is_staged(law: int) -> bool:
    """Whether it needs `begin` for each fibre, and `prepare` for all of them, before `finish`."""
    return law == MENEGOTTO_PINTO


@inline
def begin(law: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> None:
    """The first stage."""
    if law == MENEGOTTO_PINTO:
        menegotto_pinto.find_branch(p, old, new, strain)


@inline
def prepare(law: int, new: Rows, count: int) -> None:
    """The second stage, of ``count`` fibres."""
    if law == MENEGOTTO_PINTO:
        menegotto_pinto.take_powers(new, count)


@inline
def finish(
    law: int, states: int, p: Rows, old: Rows, new: Rows, strain: Lanes
) -> tuple[Lanes, Lanes]:
    """The last stage, which is all that most laws have."""
    if law == BILINEAR:
        return bilinear.respond(p, old, new, strain)
    if law == MENEGOTTO_PINTO:
        return menegotto_pinto.finish(p, new, strain)
    if law == MULTILINEAR:
        return multilinear.respond(p, old, new, strain, states)
    return elastic.respond(p, old, new, strain)
