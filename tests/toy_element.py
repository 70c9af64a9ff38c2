"""An element from outside the package, in one file. A test adds it to ``ELEMENTS``."""

import math

from fastfrag.structures.elements.base import DAMPED, Element, X, Y, bar
from fastfrag.structures.elements.keys import ElementKeys, Length
from fastfrag.structures.materials import Material
from fastfrag.structures.stored import stored_as


@stored_as("Rod")
class Rod(Element):
    """A round bar between pins."""

    nodes: tuple[int, int]
    area: float
    material: Material

    type_name = "rod"
    samples = ({"material": "material", "diameter": "20 mm"},)

    class Keys(ElementKeys):
        diameter: Length

        def reads(self):
            return ["material", "diameter"], []

    @classmethod
    def from_keys(cls, keys, placement):
        area = math.pi * keys.diameter**2 / 4
        return cls(placement.nodes, area, placement.material(keys.material))

    def freedoms(self):
        return X, Y

    def materials(self):
        return [self.material]

    def opensees(self, tag):
        return [("element", "Truss", tag, *self.node_tags, self.area, self.material, *DAMPED)]

    def compiled(self):
        return bar(self.material, self.area)
