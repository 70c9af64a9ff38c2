"""Materials as the kernels take them."""

from collections.abc import Callable
from itertools import pairwise
from typing import Any, NamedTuple

from fastfrag.structures.materials import Bilinear, Elastic, MenegottoPinto, Multilinear
from fastfrag_kernels.frames.materials import choice, menegotto_pinto


class Law(NamedTuple):
    """A kernel's number, its parameters, and the rows of state that it keeps."""

    number: int
    parameters: list[float]
    states: int


def _bilinear(m: Bilinear) -> Law:
    rest = 1 - m.hardening
    return Law(
        choice.BILINEAR, [m.hardening * m.stiffness, rest * m.stiffness, rest * m.strength], 1
    )


def _menegotto_pinto(m: MenegottoPinto) -> Law:
    parameters = [m.stiffness, m.strength / m.stiffness, m.hardening, m.r0, m.cr1, m.cr2]
    return Law(choice.MENEGOTTO_PINTO, parameters, menegotto_pinto.STATES)


def _multilinear(m: Multilinear) -> Law:
    slopes = m.slopes
    parameters = [slopes[-1]]
    for (before, after), (strain, _) in zip(pairwise(slopes), m.points, strict=False):
        parameters += [before - after, strain]
    return Law(choice.MULTILINEAR, parameters, len(slopes) - 1)


LAWS: dict[type, Callable[[Any], Law]] = {
    Elastic: lambda m: Law(choice.ELASTIC, [m.stiffness], 0),
    Bilinear: _bilinear,
    MenegottoPinto: _menegotto_pinto,
    Multilinear: _multilinear,
}
