"""The modes and the drawing of a model in three dimensions."""

from typing import TypeAlias

from fastfrag.results.part import Part

_Point: TypeAlias = tuple[float, float, float]


class ModeRow(Part):
    """A mode, with the shares of the mass that it moves along each axis and in ``rotation``.

    Its ``direction`` is the key of the largest share, or ``other`` if it moves next to no mass.
    """

    number: int
    period_s: float
    direction: str
    mass_shares: dict[str, float]


class SpaceDrawing(Part):
    """The model's lines and points as (x, y, z) in m, and the axis that points up."""

    vertical: str
    beams: list[tuple[_Point, _Point]]
    bars: list[tuple[_Point, _Point]]
    springs: list[_Point]
    supports: list[_Point]
    floors: list[_Point]
