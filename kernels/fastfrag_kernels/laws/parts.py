"""For a law that holds others, as a wrapper does.

Its parameters start with the number of its parts, and with four for each part: its kernel's number,
its count of states, and where its parameters and its state lie. The law's own parameters follow.
Its own state comes first, and its parts' after that.
"""

from fastfrag_kernels.frames.materials import choice
from fastfrag_kernels.jit import inline
from fastfrag_kernels.lanes import Lanes, Rows
from fastfrag_kernels.pointers import column


@inline
def part_count(p: Rows) -> int:
    """The number of the law's parts, which all lanes share."""
    return int(column(p, 0)[0])


@inline
def own_parameters(p: Rows) -> Rows:
    """The parameters that are the holding law's own."""
    return p + (1 + 4 * part_count(p))


@inline
def respond_part(index: int, p: Rows, old: Rows, new: Rows, strain: Lanes) -> tuple[Lanes, Lanes]:
    """Return the stress and the tangent of one part."""
    part = column(p, 0) + (1 + 4 * index)
    law, states, parameters, state = int(part[0]), int(part[1]), int(part[2]), int(part[3])
    stress, tangent = choice.respond(law, states, p + parameters, old + state, new + state, strain)
    return stress, tangent
