"""A law, with any that it holds, as the numbers that the kernels take."""

from collections.abc import Hashable
from typing import NamedTuple

from fastfrag.structures.materials.base import Law
from fastfrag_kernels.frames.materials.choice import KERNELS
from fastfrag_kernels.laws.linking import linked


class PackedLaw(NamedTuple):
    """A kernel's ``number``, all its parameters, and its rows of state.

    Laws can share lanes only if they have one ``shape``.
    """

    number: int
    parameters: list[float]
    states: int
    shape: Hashable


def packed_law(law: Law) -> PackedLaw:
    """Lay a law out as `fastfrag_kernels.laws.parts` says, and compile it if it is a linked one."""
    if law.kernel in KERNELS:
        number, states = KERNELS.index(law.kernel), law.states
    else:
        function, more_states = linked(law.kernel)
        number, states = function.address, law.states + more_states
    if not law.parts:
        return PackedLaw(number, law.parameters, states, (number, len(law.parameters), states))
    parts = [packed_law(part) for part in law.parts]
    table, parameters = [float(len(parts))], list(law.parameters)
    for part in parts:
        table += part.number, part.states, 1 + 4 * len(parts) + len(parameters), states
        parameters += part.parameters
        states += part.states
    shape = number, len(law.parameters), *(part.shape for part in parts)
    return PackedLaw(number, table + parameters, states, shape)


def is_scalar(law: Law) -> bool:
    """Whether the law runs lane by lane, so that its state starts with the line that it is on."""
    return law.kernel not in KERNELS and linked(law.kernel)[1] > 0
