"""The inputs that the sampling methods need of a structure and its earthquakes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from fastfrag.arrays import Booleans, Floats
from fastfrag.fragility.limit_states import LimitState, Observations
from fastfrag.uncertainty.vectors import Vectors


class SampleFeatures(NamedTuple):
    """The features of some samples, which are known without analysing them.

    ``features`` are the surrogate's inputs. ``severity`` is a rough ranking, which guides the
    sampling until there is a surrogate. ``measures`` are only carried along: samples by
    intensities, of which the first is the fragility's.
    """

    features: Floats
    severity: Floats
    measures: Floats


class Sampler(Protocol):
    """A density to draw from in place of the prior."""

    def sample(self, seed: int, stream: str, samples: range) -> tuple[Vectors, Floats]:
        """Samples of a stream, each with the prior's density over this one's."""


@dataclass(frozen=True)
class Problem:
    """Limit states as functions of a standard normal vector with ``dimension`` parameters.

    ``describe`` is cheap. ``analyse`` is expensive; its second argument names the samples' purpose.
    ``groups`` and ``leading`` say what else is reported, as in `Aims`. If there is a
    state of ``collapse`` at which analyses end, the observations have their ratios to it.
    """

    dimension: int
    states: Sequence[LimitState]
    describe: Callable[[Vectors], SampleFeatures]
    analyse: Callable[[Vectors, str], Observations]
    groups: Callable[[Vectors], dict[str, Booleans]] = lambda _: {}
    leading: int | None = None
    collapse: LimitState | None = None
