"""The table of a demand model's predictions, with the reasons not to trust some of them."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from fastfrag.errors import InputError
from fastfrag.motions.record import Motion
from fastfrag.prediction.parameters import beyond_training, inputs_of, values_of
from fastfrag.prediction.storage import Contents

#: From this chance of collapse on, a 90% interval reaches drifts that no analysis runs to.
_NOTED_COLLAPSE = 0.05
_COLLAPSE = "the structure may collapse"
_UNLIKE = "the motion is unlike those of the training"
_BEYOND = "a demand is beyond any of the training"


class Row(NamedTuple):
    """One demand under one motion. It is ``outside`` if there are any ``reasons``."""

    record: str
    demand: str
    median: float
    low: float
    high: float
    outside: bool
    collapse_probability: float
    reasons: tuple[str, ...]


def predicted_rows(
    contents: Contents, motions: Iterable[Motion], given: Mapping[str, Any], confidence: float
) -> list[Row]:
    """A row for each motion and demand, where the parameters that are ``given`` have new values."""
    if not (isinstance(confidence, float) and 0 < confidence < 1):
        raise InputError(f"confidence must be between 0 and 1, as 0.9 is; it is {confidence!r}")
    values, regression = values_of(contents.parameters, given), contents.regression
    names, features = zip(*(_described(contents, motion) for motion in motions), strict=True)
    of_structure = inputs_of(contents.parameters, np.tile(values, (len(names), 1)))
    found = regression.predict(np.hstack([features, of_structure]), features[0].size, confidence)
    everywhere, rows = beyond_training(contents.parameters, values), []
    for n, name in enumerate(names):
        chance = float(found.collapse_probability[n])
        falls = chance >= _NOTED_COLLAPSE
        # A parameter far outside its range also makes the regression unsure of any motion.
        own = {_UNLIKE: found.unlike[n] and not everywhere, _BEYOND: found.beyond[n] and not falls}
        reasons = *everywhere, *(text for text, holds in {_COLLAPSE: falls, **own}.items() if holds)
        ends = zip(
            found.median[n].tolist(), found.low[n].tolist(), found.high[n].tolist(), strict=True
        )
        rows += [
            Row(name, demand.name, *each, bool(reasons), chance, reasons)
            for demand, each in zip(regression.demands, ends, strict=True)
        ]
    return rows


def _described(contents: Contents, motion: Motion) -> tuple[str, np.ndarray]:
    with np.errstate(all="ignore"):
        features = contents.features.of_motion(motion)
    if not np.isfinite(features).all():
        raise InputError(f"{motion.name}: its accelerations are too large; check their unit")
    return motion.name, features
