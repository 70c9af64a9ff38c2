"""What every building type offers."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self, TypeVar

from pydantic import Field, model_validator

from fastfrag.schema import Number, Positive, Spec, Whole, error_at
from fastfrag.structures.frame import Damping, Frame

if TYPE_CHECKING:
    from fastfrag.structures.own_model import OwnModel

_Value = TypeVar("_Value")
_Mode = Annotated[Whole, Field(ge=1)]


def spread(values: Sequence[_Value], count: int) -> list[_Value]:
    """One entry for all, one each, or those of the two ends and of the places between."""
    if len(values) == count:
        return list(values)
    return [values[0] if place in (0, count - 1) else values[-1] for place in range(count)]


@dataclass(frozen=True)
class Member:
    """A line of the member schedule; ``utilisation`` is design demand over design strength."""

    role: str
    storey: int
    section: str
    utilisation: float | None = None


@dataclass(frozen=True)
class DesignCheck:
    """A rule of a code, with each storey's demand over what it allows; None where it has none."""

    name: str
    ratios: list[float | None]


class Building(Spec):
    """The ``[structure]`` table of a study."""

    type: str
    damping: Annotated[Number, Field(ge=0, lt=1)] = 0.05
    damping_period_ratios: tuple[Positive, Positive] = (1.0, 0.2)
    damping_modes: tuple[_Mode, _Mode] | None = None
    damping_stiffness: Literal["committed", "initial"] = "committed"

    @model_validator(mode="after")
    def _one_way_to_damp(self) -> Self:
        if self.damping_modes and "damping_period_ratios" in self.model_fields_set:
            raise error_at("damping_modes", "give these or damping_period_ratios, not both")
        return self

    #: The first periods of free vibration that it needs to show its residual drift.
    settling_periods: ClassVar[float] = 10.0

    @abstractmethod
    def model(self) -> "Frame | OwnModel":
        """What a solver is given."""

    def counts(self) -> dict[str, int]:
        """How many values a variable has that is drawn per ``storey``, ``member`` or ``wall``."""
        return {}

    def as_built(self) -> dict[str, Any]:
        """The keys that this building settles for all drawn ones, such as the members it sized."""
        return {}

    def schedule(self) -> list[Member]:
        """The members, for the report."""
        return []

    def design_checks(self) -> list[DesignCheck]:
        """For the report, where the building is designed to a code."""
        return []

    def steel_mass(self) -> float | None:
        """That of its members in kg, where they are steel sections."""
        return None

    def warnings(self) -> list[str]:
        """What a user might not expect of the model."""
        return []

    def adjustments(self) -> dict[str, tuple[int, int]]:
        """For each rule that makes impossible values possible: the parts it changed, and all."""
        return {}

    @staticmethod
    def check_entries(key: str, values: Sequence[object] | None, allowed: dict[int, str]) -> None:
        """Refuse a list that has neither one entry nor one of the ``allowed`` numbers."""
        if values is not None and len(values) not in (1, *allowed):
            ways = [f"{count} {reason}" for count, reason in allowed.items() if count > 1]
            raise error_at(key, f"has {len(values)} entries; give {', or '.join(['1', *ways])}")

    def rayleigh(self) -> Damping:
        """The damping that the table asks for."""
        return Damping(
            self.damping, self.damping_period_ratios, self.damping_stiffness, self.damping_modes
        )


class FrameBuilding(Building):
    """A building that gives a frame description, which either solver can read."""

    @abstractmethod
    def frame(self) -> Frame:
        """Build the frame."""

    def model(self) -> Frame:
        """The frame."""
        return self.frame()
