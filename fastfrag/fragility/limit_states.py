"""Limit states, and the observations of a set of analyses against them."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Any, Self

import numpy as np

from fastfrag.arrays import Booleans, Floats, Integers
from fastfrag.errors import InputError, suggestion
from fastfrag.files.numbers import NUMBER, to_number
from fastfrag.solvers.analysis import FAILED, Outcome

_TERM = re.compile(rf"\s*(\w+)\s*>=?\s*(?:({NUMBER})\s*(%?)|([^\W\d]\w*))\s*")
#: The ratio that stands for a demand of zero.
LEAST_RATIO = 1e-9


@dataclass(frozen=True)
class LimitState:
    """A state that is reached when any of the demands reaches its threshold.

    ``capacities`` names, by demand, the capacity whose median a threshold is.
    """

    thresholds: tuple[tuple[str, float], ...]
    capacities: tuple[tuple[str, str], ...] = ()

    @classmethod
    def parse(cls, text: str) -> Self:
        """Read ``"peak_drift > 0.05 or brace_strain_ratio > 1"``.

        ``5%`` may stand for 0.05, and a capacity's name for a threshold.
        """
        thresholds, capacities = [], []
        for term in re.split(r"\s+or\s+", text, flags=re.IGNORECASE):
            match = _TERM.fullmatch(re.sub(r"(_g\s*>.*\d)\s*g\s*$", r"\1", term))
            value = to_number(match[2] or "1") if match else None
            if match is None or value is None or value <= 0:
                raise InputError(
                    f"cannot read {term.strip()!r}; write a demand above a positive threshold, "
                    "as in \"peak_drift > 0.02\", and join several with 'or'"
                )
            thresholds.append((match[1].lower(), value / 100 if match[3] else value))
            if match[4]:
                capacities.append((match[1].lower(), match[4]))
        if capacities and len(dict(thresholds)) < len(thresholds):
            raise InputError("a state with a named capacity can have each demand only once")
        return cls(tuple(thresholds), tuple(capacities))

    def with_medians(self, medians: Mapping[str, float]) -> Self:
        """The state with the medians of its named capacities as thresholds."""
        named = dict(self.capacities)
        for name in set(named.values()) - medians.keys():
            hint = suggestion(name, medians) if medians else "define it under [capacities]"
            raise InputError(f"{name!r} is neither a number nor a capacity; {hint}")
        limits = [(key, medians[named[key]] if key in named else x) for key, x in self.thresholds]
        return replace(self, thresholds=tuple(limits))

    def ratio(self, demands: dict[str, float], factors: Mapping[str, float] | None = None) -> float:
        """The largest ratio of a demand to its threshold; NaN if none of them is known.

        ``factors`` are the named capacities over their medians.
        """
        drawn = {demand: (factors or {}).get(name, 1.0) for demand, name in self.capacities}
        ratios = [demands[n] / (x * drawn.get(n, 1.0)) for n, x in self.thresholds if n in demands]
        return max(*ratios, LEAST_RATIO) if ratios else np.nan

    def multiple_of(self, other: "LimitState") -> float | None:
        """The one factor that turns the other's thresholds into these, if there is one."""
        own, others = dict(self.thresholds), dict(other.thresholds)
        alike = own.keys() == others.keys() and self.capacities == other.capacities
        if not alike or len(own) < len(self.thresholds):
            return None
        factors = [own[name] / others[name] for name in own]
        return factors[0] if np.allclose(factors, factors[0], rtol=1e-12, atol=0) else None

    def __str__(self) -> str:
        named = dict(self.capacities)
        return " or ".join(f"{n} > {named.get(n) or format(x, 'g')}" for n, x in self.thresholds)


@dataclass(frozen=True, eq=False)
class Observations:
    """Analyses against limit states.

    Attributes
    ----------
    log_ratios
        Analyses by states: the logarithm of `LimitState.ratio`. It is only a lower bound, or NaN,
        for an analysis that ``collapsed`` or ``failed``.
    to_collapse
        If it was asked for, the same for the state at which an analysis ends as collapsed.
    """

    log_ratios: Floats
    collapsed: Booleans
    failed: Booleans
    to_collapse: Floats | None = None

    @classmethod
    def of(
        cls,
        outcomes: Sequence[Outcome],
        states: Sequence[LimitState],
        factors: Sequence[Mapping[str, float]] = (),
    ) -> Self:
        """Observe the outcomes, each against its own drawn capacities if it has ``factors``."""
        pairs = zip_longest(outcomes, factors)
        ratios = [[state.ratio(each.demands, own) for state in states] for each, own in pairs]
        return cls(
            np.log(np.reshape(ratios, (len(outcomes), len(states)))),
            np.array([outcome.status == "collapsed" for outcome in outcomes], dtype=bool),
            np.array([outcome.status in FAILED for outcome in outcomes], dtype=bool),
        )

    @property
    def stopped(self) -> Booleans:
        """A mask of the analyses that did not run to their end."""
        return self.collapsed | self.failed

    def counted_collapses(self, failed_exceed: bool) -> Booleans:
        """A mask of the analyses that count as collapses, and so exceed every state."""
        return self.collapsed | (self.failed & failed_exceed)

    def zero(self, state: int) -> Booleans:
        """A mask of the analyses that gave no demand at all, as a slider that never slips."""
        return np.asarray(self.log_ratios[:, state] <= np.log(LEAST_RATIO))

    def finished_ratios(self, state: int) -> Floats:
        """A state's log ratios, with NaN for an analysis that stopped early or gave no demand."""
        return np.where(self.stopped | self.zero(state), np.nan, self.log_ratios[:, state])

    def __getitem__(self, rows: Integers) -> "Observations":
        return Observations(*(each[rows] for each in self._columns))

    def joined(self, *more: "Observations") -> "Observations":
        """These observations followed by more."""
        columns = zip(*(part._columns for part in (self, *more)), strict=True)
        return Observations(*map(np.concatenate, columns))

    @property
    def _columns(self) -> list[Any]:
        return [each for each in vars(self).values() if each is not None]

    def in_any(self, terms: Sequence[tuple[int, float]], failed_exceed: bool) -> Booleans:
        """A mask of the analyses that `exceeded` any of the states, each with its log factor."""
        each = [self.exceeded(state, failed_exceed, shift) for state, shift in terms]
        return np.asarray(np.any(each, axis=0))

    def exceeded(self, state: int, failed_exceed: bool, log_factor: float = 0.0) -> Booleans:
        """A mask of the analyses that reached a state's thresholds times ``exp(log_factor)``.

        A collapse exceeds every state. A failed analysis exceeds those that it had reached by
        then, and the others only if ``failed_exceed``.
        """
        reached = self.log_ratios[:, state] >= log_factor
        return np.asarray(reached | self.counted_collapses(failed_exceed))
