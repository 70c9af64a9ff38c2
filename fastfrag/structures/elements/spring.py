"""The spring of no length, and its like between nodes that lie apart."""

import math
from typing import Self

from pydantic import model_validator

from fastfrag.errors import InputError
from fastfrag.schema import Number, error_at
from fastfrag.structures.elements.base import (
    DAMPED,
    ROTATION,
    Chord,
    Element,
    Formulation,
    Offsets,
    X,
    Y,
    bar,
)
from fastfrag.structures.elements.keys import FREEDOMS, NO_OFFSETS, ElementKeys, Geometry, Placement
from fastfrag.structures.materials.base import Command, Material
from fastfrag.structures.materials.keys import IN_ROTATION, IN_TRANSLATION, Use
from fastfrag.structures.stored import stored_as

_HORIZONTAL = 1.0, 0.0


class SpringKeys(ElementKeys):
    """The keys of an element that has one law in one ``freedom``."""

    def use(self) -> Use:
        return IN_ROTATION if self.freedom == "rotation" else IN_TRANSLATION


def zero_length_flags(material: Material, freedom: int) -> Command:
    """The flags of a ``zeroLength`` with one law, in a freedom that is counted from 0."""
    flags: Command = "-mat", material, "-dir", freedom + 1
    # With Rayleigh damping, OpenSees leaves a dashpot's slope out of Newton's matrix. A dashpot
    # has no stiffness for that damping to act on.
    law = material.compiled()
    return flags + DAMPED if law is None or law.dashpot is None else flags


@stored_as("Spring")
class Spring(Element):
    """A spring between two nodes at one place, in one degree of freedom.

    Its own x lies along ``axis``, and its y a right angle anticlockwise from that.
    """

    nodes: tuple[int, int]
    freedom: int
    material: Material
    axis: tuple[float, float] = _HORIZONTAL

    type_name = "spring"
    samples = (
        *({"material": "material", "freedom": freedom} for freedom in FREEDOMS),
        {"material": "material", "freedom": "y", "axis": [1, -2]},
    )
    zero_length = True

    class Keys(SpringKeys):
        axis: tuple[Number, Number] = _HORIZONTAL

        def reads(self) -> tuple[list[str], list[str]]:
            return ["material"], ["freedom"] if self.freedom == "rotation" else ["freedom", "axis"]

        @model_validator(mode="after")
        def _points_somewhere(self) -> Self:
            if not any(self.axis):
                raise error_at("axis", "has no direction; it is the spring's own x, as [x, y]")
            return self

    def __post_init__(self) -> None:
        if not 0 < math.hypot(*self.axis) < math.inf:
            raise InputError("a spring's axis has no direction")

    @classmethod
    def from_keys(cls, keys: Keys, placement: Placement) -> Self:
        material = placement.material(str(keys.material))
        return cls(placement.nodes, FREEDOMS.index(keys.freedom), material, keys.axis)

    @property
    def _is_turned(self) -> bool:
        return self.freedom != ROTATION and self.axis != _HORIZONTAL

    def freedoms(self) -> tuple[int, ...]:
        return (X, Y) if self._is_turned else (self.freedom,)

    def materials(self) -> list[Material]:
        return [self.material]

    def opensees(self, tag: int) -> list[Command]:
        command = zero_length_flags(self.material, self.freedom)
        if self._is_turned:
            x, y = map(float, self.axis)
            command += "-orient", x, y, 0.0, -y, x, 0.0
        return [("element", "zeroLength", tag, *self.node_tags, *command)]

    def compiled(self) -> Formulation:
        form = bar(self.material, 1.0)
        return form if self._is_turned else form._replace(kernel="spring")

    def line_of_action(self, chord: Chord) -> tuple[Chord, Offsets]:
        """It acts as a bar of unit length. Unless it is turned, its freedom is that bar's x."""
        if not self._is_turned:
            return (1.0, 1.0, 0.0), NO_OFFSETS
        cosine, sine = (part / math.hypot(*self.axis) for part in self.axis)
        return (1.0, cosine, sine) if self.freedom == X else (1.0, -sine, cosine), NO_OFFSETS


@stored_as("RemoteSpring")
class RemoteSpring(Spring):
    """A spring that acts as if its nodes were at one place, so its forces' couple is lost."""

    type_name = "remote-spring"
    zero_length = False

    class Keys(Spring.Keys):
        geometry: Geometry = "linear"
