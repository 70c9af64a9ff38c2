"""The backbones of the laws that give theirs as points, on a positive and a negative side."""

from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Any, TypeAlias

from pydantic import Field

from fastfrag.errors import InputError
from fastfrag.structures.materials import keys

#: One side's points of (strain, stress), in magnitudes and without the origin.
Side: TypeAlias = Sequence[tuple[float, float]]
PositiveStress: TypeAlias = keys.ByPlace[Annotated[keys.Strength, Field(ge=0)]]
PositiveStrain: TypeAlias = keys.ByPlace[Annotated[keys.Deformation, Field(gt=0)]]
NegativeStress: TypeAlias = keys.ByPlace[Annotated[keys.Strength, Field(le=0)]] | None
NegativeStrain: TypeAlias = keys.ByPlace[Annotated[keys.Deformation, Field(lt=0)]] | None


def sides(numbers: Sequence[float]) -> tuple[Side, Side]:
    """The two sides of OpenSees's list: stress and strain in turn, the positive side first."""
    points, half = list(zip(numbers[1::2], numbers[::2], strict=True)), len(numbers) // 4
    return points[:half], [(-strain, -stress) for strain, stress in points[half:]]


def check_sides(law: str, both: tuple[Side, Side]) -> None:
    """Refuse a backbone that turns back, has no initial stiffness or crosses zero stress."""
    for name, side in zip(("positive", "negative"), both, strict=True):
        if not all(a[0] < b[0] for a, b in pairwise([(0.0, 0.0), *side])):
            raise InputError(
                f"on the {name} side of a {law} law, each point's deformation must be {name} and "
                "lie beyond the one before"
            )
        if not (side[0][1] > 0 and all(stress >= 0 for _, stress in side)):
            raise InputError(
                f"on the {name} side of a {law} law, the first point's force must be {name}, and "
                f"the others {name} or zero"
            )


def slopes(side: Side) -> list[float]:
    """The stiffness up to each point."""
    return [(b[1] - a[1]) / (b[0] - a[0]) for a, b in pairwise([(0.0, 0.0), *side])]


def area(side: Side) -> float:
    """The work of a push to the last point."""
    return sum(0.5 * (a[1] + b[1]) * (b[0] - a[0]) for a, b in pairwise([(0.0, 0.0), *side]))


def mirrored(constants: dict[str, Any], positive: str, negative: str) -> Any:
    """The value of a negative side's key, which by default is minus the positive side's."""
    if constants[negative] is None and constants[positive] is not None:
        return -constants[positive]
    return constants[negative]
