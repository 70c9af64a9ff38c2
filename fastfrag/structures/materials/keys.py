"""The types of a material's keys. Their units follow from what the material is used in."""

from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeAlias, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, ValidationInfo

from fastfrag.errors import InputError
from fastfrag.schema import InUnit, Listed, Number, Spec, Whole
from fastfrag.units import ANY_SI

_Constant = TypeVar("_Constant")
HARDENING = (0.02,)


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


class Entries(tuple[float, ...]):
    """The values of a constant: one for all, one for each storey, or one for each element."""


class Reference(str):
    """The name of another material, which a wrapper holds."""


class NodeReference(str):
    """The name of a node, which a material watches."""


class BeamReference(int):
    """The place of a beam that a material watches among the elements, counted from 1."""


class _Unused(tuple[float, ...]):
    """The value of a key that the law accepts but does not read."""


def _at_its_default(hardening: tuple[float, ...], info: ValidationInfo) -> _Unused:
    if hardening != HARDENING:
        raise ValueError(f"does not apply to the law {info.data['law']} as it is given")
    return _Unused(hardening)


def _as_text(name: object) -> object:
    return str(name) if isinstance(name, int) and not isinstance(name, bool) else name


#: The name of a part of a frame. A whole number stands for its digits.
Name = Annotated[str, BeforeValidator(_as_text)]
MaterialName = Annotated[Name, AfterValidator(Reference)]
NodeName = Annotated[Name, AfterValidator(NodeReference)]
BeamNumber = Annotated[Whole, Field(ge=1), AfterValidator(BeamReference)]
Deformation = Annotated[float, BeforeValidator(InUnitOfUse("deformation"))]
Strength = Annotated[float, BeforeValidator(InUnitOfUse("strength"))]
Stiffness = Annotated[float, BeforeValidator(InUnitOfUse("stiffness"))]
Hardening = Annotated[Number, Field(ge=0, lt=1)]
#: A constant that may differ from storey to storey, or from element to element.
ByPlace: TypeAlias = Annotated[Listed[_Constant], AfterValidator(Entries)]
#: For the three laws whose table in ``results.json`` has a hardening that they do not read.
UnusedHardening = Annotated[Listed[Hardening], AfterValidator(_at_its_default)]


class MaterialKeys(Spec, validate_default=True):
    """An entry of ``structure.materials``. Each law adds its own keys."""

    law: str

    def constants(self) -> dict[str, Any]:
        """The values that the law reads, by key."""
        return {k: value for k, value in self if k != "law" and not isinstance(value, _Unused)}

    def held(self) -> list[tuple[str, str]]:
        """The names of the materials that it holds, each after its key."""
        listed = [(key, value if isinstance(value, tuple) else (value,)) for key, value in self]
        return [(key, str(x)) for key, values in listed for x in values if isinstance(x, Reference)]

    def lists(self) -> dict[str, Entries]:
        """The constants that have several entries, by key."""
        return {k: value for k, value in self if isinstance(value, Entries) and len(value) > 1}
