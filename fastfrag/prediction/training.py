"""The analyses that a demand model learns from, noted while a study runs."""

import heapq
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.motions.features import FeatureSet
from fastfrag.motions.record import Motion

#: A fit's cost grows as the cube of its analyses, so it takes no more than these.
MOST_ANALYSES = 600
#: The fewest recordings whose errors say anything of the next one's.
LEAST_RECORDINGS = 8
_GOLDEN = (5**0.5 - 1) / 2


class Example(NamedTuple):
    """An analysis by its ``number`` in the session, with its motion's recording and features."""

    number: int
    recording: str
    features: Floats


class Examples:
    """Keeps the features of up to `MOST_ANALYSES`, spread evenly over however many are offered.

    ``lacking`` names the motions that were passed over for want of a vertical.
    """

    def __init__(self, features: FeatureSet) -> None:
        self.features, self.lacking = features, list[str]()
        self._kept: list[tuple[float, Example]] = []

    def offer(self, number: int, recording: str, motion: Motion) -> None:
        """Note the motion of an analysis, as the solver is given it."""
        if self.features.vertical_period is not None and motion.vertical is None:
            self.lacking.append(motion.name)
            return
        # Multiples of the golden ratio fill the unit interval evenly, and follow no study's period.
        priority, full = number * _GOLDEN % 1, len(self._kept) == MOST_ANALYSES
        if not full or priority > self._kept[0][0]:
            entry = priority, Example(number, recording, self.features.of_motion(motion))
            (heapq.heapreplace if full else heapq.heappush)(self._kept, entry)

    def kept(self) -> list[Example]:
        """The examples in the order of their analyses."""
        return sorted((example for _, example in self._kept), key=lambda each: each.number)


def groups_of(examples: Sequence[Example]) -> Integers:
    """A number for each example's recording, counted in the order in which they first come."""
    numbers: dict[str, int] = {}
    return np.array([numbers.setdefault(x.recording, len(numbers)) for x in examples], dtype=int)
