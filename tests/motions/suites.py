"""Made-up suites of records."""

from dataclasses import replace
from functools import cache

import fastfrag


@cache
def made_up_pairs(recordings, seed=0):
    """Two horizontals and a vertical for each recording. Each is a synthetic motion of its own."""
    motions = fastfrag.simulate(3 * recordings, magnitude=6.8, time_step=0.02, seed=seed)
    channels = [("H1", "horizontal"), ("H2", "horizontal"), ("UP", "up")]
    components = []
    for index, motion in enumerate(motions):
        recording, (label, direction) = f"quake{index // 3}", channels[index % 3]
        name = f"{recording}_{label}"
        components.append(
            replace(motion, name=name, recording=recording, label=label, direction=direction)
        )
    return components
