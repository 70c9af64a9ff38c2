"""The base of the materials that have the name and the parameters of one of OpenSees's."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any, ClassVar, Self, cast

from fastfrag.structures.materials.base import Command, Material, uniaxial


class StandardMaterial(Material):
    """Its fields are the numbers of its ``uniaxialMaterial``, in their order and with defaults."""

    #: Its name in OpenSees. In lower case, that is also its ``law`` in a study.
    opensees_name: ClassVar[str]

    def __init_subclass__(cls) -> None:
        if "opensees_name" in vars(cls) and "law" not in vars(cls):
            cls.law = cls.opensees_name.lower()

    @classmethod
    def from_arguments(cls, arguments: Sequence[Any]) -> Self | None:
        """The material that OpenSees makes of these arguments; None if they are not understood."""
        try:
            return cast(Any, cls)(*map(float, arguments))  # type: ignore[no-any-return]
        except (TypeError, ValueError):  # too few, too many, or values that the class refuses
            return None

    def opensees(self, tag: int) -> list[Command]:
        return [uniaxial(self.opensees_name, tag, *astuple(cast(Any, self)))]
