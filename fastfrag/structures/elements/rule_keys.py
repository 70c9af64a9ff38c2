"""The keys by which a study places the sections along a beam."""

from collections.abc import Callable
from typing import Literal

from fastfrag.structures.elements.integration import Station, gauss, lobatto, trapezoidal
from fastfrag.structures.elements.keys import with_axial_law
from fastfrag.structures.elements.sections import Section

#: The rules that give every station the same section.
EvenRule = Literal["lobatto", "legendre", "trapezoidal"]
_RULES: dict[str, Callable[[Section, int], tuple[Station, ...]]] = {
    "lobatto": lobatto,
    "legendre": gauss,
    "trapezoidal": trapezoidal,
}


def stations_by(rule: str, section: Section, count: int) -> tuple[Station, ...]:
    """The stations of a beam that has one section throughout."""
    return _RULES[rule](with_axial_law(section), count)
