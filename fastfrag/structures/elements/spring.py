"""The spring of no length."""

from typing import Self

from fastfrag.structures.elements.base import DAMPED, Element, Formulation, bar
from fastfrag.structures.elements.keys import FREEDOMS, ElementKeys, Placement
from fastfrag.structures.materials.base import Command, Material
from fastfrag.structures.materials.keys import IN_ROTATION, IN_TRANSLATION, Use
from fastfrag.structures.stored import stored_as


@stored_as("Spring")
class Spring(Element):
    """A spring between two nodes at one place, in one degree of freedom."""

    nodes: tuple[int, int]
    freedom: int
    material: Material

    type_name = "spring"
    samples = tuple({"material": "material", "freedom": freedom} for freedom in FREEDOMS)
    zero_length = True

    class Keys(ElementKeys):
        def reads(self) -> tuple[list[str], list[str]]:
            return ["material"], ["freedom"]

        def use(self) -> Use:
            return IN_ROTATION if self.freedom == "rotation" else IN_TRANSLATION

    @classmethod
    def from_keys(cls, keys: Keys, placement: Placement) -> Self:
        material = placement.material(str(keys.material))
        return cls(placement.nodes, FREEDOMS.index(keys.freedom), material)

    def freedoms(self) -> tuple[int, ...]:
        return (self.freedom,)

    def materials(self) -> list[Material]:
        return [self.material]

    def opensees(self, tag: int) -> list[Command]:
        law = "-mat", self.material, "-dir", self.freedom + 1
        return [("element", "zeroLength", tag, *self.node_tags, *law, *DAMPED)]

    def compiled(self) -> Formulation:
        return bar(self.material, 1.0)._replace(kernel="spring")
