"""The pin-ended bar."""

from typing import Literal, Self

from fastfrag.structures.elements.base import DAMPED, Element, Formulation, X, Y, bar
from fastfrag.structures.elements.keys import ElementKeys, Placement
from fastfrag.structures.materials.base import Command, Material
from fastfrag.structures.stored import stored_as

_NAMES = {"linear": "Truss", "corotational": "corotTruss"}


@stored_as("Truss", "geometry")
class Truss(Element):
    """A pin-ended bar with an ``area`` in m2."""

    nodes: tuple[int, int]
    area: float
    material: Material
    geometry: Literal["linear", "corotational"] = "linear"

    type_name = "truss"
    samples = {"section": "section"}, {"material": "material", "area": 4e-4, "geometry": "linear"}

    class Keys(ElementKeys):
        def reads(self) -> tuple[list[str], list[str]]:
            needed = ["material", "area"] if self.section is None else ["section"]
            return needed, ["geometry", "mass"]

    @classmethod
    def from_keys(cls, keys: Keys, placement: Placement) -> Self:
        material, area, _ = keys.member(placement)
        if keys.geometry == "linear":
            return cls(placement.nodes, area, material, "linear")
        return cls(placement.nodes, area, material, "corotational")  # which includes P-delta

    def freedoms(self) -> tuple[int, ...]:
        return X, Y

    def materials(self) -> list[Material]:
        return [self.material]

    def opensees(self, tag: int) -> list[Command]:
        name, area = _NAMES[self.geometry], float(self.area)
        return [("element", name, tag, *self.node_tags, area, self.material, *DAMPED)]

    def compiled(self) -> Formulation:
        return bar(self.material, self.area)
