"""The modes and the drawing of a model in three dimensions, for `check` and for the results."""

from dataclasses import asdict

import numpy as np

from fastfrag.results import ModeRow, SpaceDrawing
from fastfrag.solvers.survey import Survey


def mode_rows(survey: Survey) -> list[ModeRow]:
    """The lowest modes with their directions and masses. A plane model has none."""
    return [
        ModeRow(
            number=mode.number,
            period_s=mode.period,
            direction=mode.direction,
            mass_shares=mode.mass_shares,
        )
        for mode in survey.modes
    ]


def space_drawing(survey: Survey) -> SpaceDrawing | None:
    """The drawing to a tenth of a millimetre; None for a plane model."""
    if survey.space_outline is None:
        return None
    parts = asdict(survey.space_outline)
    vertical = "xyz"[parts.pop("vertical")]
    rounded = {name: np.round(places, 4).tolist() for name, places in parts.items()}
    return SpaceDrawing(vertical=vertical, **rounded)
