"""A folder of recordings for the tests that need some, but no particular ones."""

import numpy as np

import fastfrag
from fastfrag.units import G

RECORDINGS = 27
SCENARIO = {
    "magnitude": {"distribution": "uniform", "lower": 6.3, "upper": 7.0},
    "distance_km": {"distribution": "lognormal", "median": 6.0, "beta": 0.5},
}


def write_recordings(folder):
    """Synthetic motions as AT2 files: two horizontals and a vertical, at steps of two sizes."""
    fine, coarse = (
        iter(fastfrag.simulate(3 * RECORDINGS, seed=seed, time_step=step, **SCENARIO))
        for seed, step in ((1, 0.01), (2, 0.02))
    )
    for number in range(RECORDINGS):
        for label, factor in (("000", 1.0), ("090", 1.0), ("UP", 0.5)):
            motion = next(coarse if number % 3 else fine)
            values = np.char.mod("%15.7E", factor * motion.acceleration / G)
            lines = [
                "MADE-UP RECORD",
                f"Earthquake {number}, 1/1/2000, Station {number}, {label}",
                "ACCELERATION TIME SERIES IN UNITS OF G",
                f"NPTS= {values.size}, DT= {motion.dt} SEC",
                *("".join(values[start : start + 5]) for start in range(0, values.size, 5)),
            ]
            (folder / f"Q{number:02d}_{label}.AT2").write_text("\n".join(lines) + "\n")
    return folder
