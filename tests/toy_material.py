"""A material from outside the package, in one file. A test adds it to ``MATERIALS``."""

from fastfrag.structures.materials import keys
from fastfrag.structures.materials.base import Law, Material, uniaxial
from fastfrag.structures.stored import stored_as


@stored_as("Plastic")
class Plastic(Material):
    """Elastic up to the deformation ``limit``, and perfectly plastic beyond."""

    stiffness: float
    limit: float

    law = "plastic"

    class Keys(keys.MaterialKeys):
        stiffness: keys.ByPlace[keys.Stiffness]
        limit: keys.ByPlace[keys.Deformation]

    @classmethod
    def samples(cls):
        return {cls(200e9, 0.002): 0.002}

    def opensees(self, tag):
        return [uniaxial("ElasticPP", tag, self.stiffness, self.limit)]

    def compiled(self):
        return Law("bilinear", [0.0, self.stiffness, self.stiffness * self.limit], 1)
