"""Keeping the strongest recordings of a library, as Song, Galasso and Kanvinde do for a cloud."""

import numpy as np

from fastfrag.errors import InputError
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library
from fastfrag.motions.spectra import response_spectrum


def strongest(
    library: Library, count: int, period: float, vertical_period: float | None
) -> Library:
    """The stronger horizontal, at ``period``, of each of the ``count`` strongest recordings.

    They are ranked by the geometric mean of their horizontals at ``period``, or by their vertical
    at ``vertical_period`` if that is given; those without a vertical are then left out.
    """
    own = library.measure([Measure.named(f"Sa({period:.3f})")])[:, 0]
    rows: dict[str, list[int]] = {}
    for row, recording in enumerate(library.recordings):
        rows.setdefault(recording, []).append(row)
    ranks = {}
    for members in rows.values():
        best = members[int(own[members].argmax())]
        if vertical_period is None:
            ranks[best] = float(own[members].prod() ** (1 / len(members)))
        elif (upright := library.vertical_of(best)) is not None:
            ranks[best] = float(
                response_spectrum(upright.acceleration, upright.dt, vertical_period).psa
            )
    if not ranks:
        raise InputError("no recording has a vertical to be ranked by")
    return library.subset(np.sort(sorted(ranks, key=lambda row: -ranks[row])[:count]))
