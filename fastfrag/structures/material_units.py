"""The units of a material's constants, which follow from what the material is used in."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import BeforeValidator, ValidationInfo

from fastfrag.errors import InputError
from fastfrag.schema import InUnit
from fastfrag.units import ANY_SI


@dataclass(frozen=True)
class Use:
    """A ``place`` where a material acts, and the units that its constants have there."""

    place: str
    deformation: str
    strength: str
    stiffness: str


IN_MEMBER = Use("a section, a beam or a truss", "m/m", "Pa", "Pa")
IN_TRANSLATION = Use("a spring along x or y", "m", "N", "N/m")
IN_ROTATION = Use('a spring whose freedom is "rotation", the default', "rad", "N*m", "N*m/rad")


@dataclass(frozen=True)
class InUnitOfUse:
    """Reads a constant in the unit that the `Use`, which is the validation's context, gives it."""

    role: Literal["deformation", "strength", "stiffness"]
    unit: str = ANY_SI

    def __call__(self, value: object, info: ValidationInfo) -> object:
        use = info.context
        if not isinstance(use, Use):
            return InUnit(self.unit)(value)
        try:
            return InUnit(getattr(use, self.role))(value)
        except InputError as error:
            raise InputError(f"{error}; the material is used in {use.place}") from None


Deformation = Annotated[float, BeforeValidator(InUnitOfUse("deformation"))]
Strength = Annotated[float, BeforeValidator(InUnitOfUse("strength"))]
Stiffness = Annotated[float, BeforeValidator(InUnitOfUse("stiffness"))]
