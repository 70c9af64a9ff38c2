"""Intensity measures by name, such as ``PGV``, ``RotD50 Sa(1.0)`` or ``AvgSa(0.2T1 to 3T1)``."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from fastfrag.errors import InputError, suggestion


@dataclass(frozen=True)
class _Kind:
    """A kind of measure: its unit, the most periods that it takes, and its options' ranges."""

    unit: str
    periods: int = 0
    options: dict[str, tuple[float, float]] = field(default_factory=dict)


_YIELDING = {"hardening": (0.0, 0.99)}
_KINDS = {
    "PGA": _Kind("g"),
    "PGV": _Kind("m/s"),
    "PGD": _Kind("m"),
    "Arias": _Kind("m/s"),
    "CAV": _Kind("m/s"),
    "D": _Kind("s"),
    "Housner": _Kind("m"),
    "Sa": _Kind("g", 1, {"damping": (0.0, 1.0)}),
    "AvgSa": _Kind("g", 100, {"count": (2, 1000)}),
    "INp": _Kind("g", 100, {"alpha": (0.0, 1.0), "count": (2, 1000)}),
    "FIV3": _Kind("m/s", 1, {"cutoff": (0.01, 100.0)}),
    "Sdi": _Kind("m", 1, {"strength": (1e-4, 100.0), "reduction": (1.0, 100.0), **_YIELDING}),
    "Say": _Kind("g", 1, {"ductility": (1.0, 100.0), **_YIELDING}),
}
_DEFAULTS = {"damping": 0.05, "count": 10, "alpha": 0.4, "cutoff": 1.0, "hardening": 0.0}
#: What one period stands for, as a range of its multiples.
_USUAL_RANGES = {"AvgSa": (0.2, 3.0), "INp": (1.0, 2.0)}
_SPELLINGS = {kind.lower(): kind for kind in _KINDS if kind != "D"}
_SPELLINGS |= {"psa": "Sa", "saavg": "AvgSa", "ia": "Arias", "si": "Housner"}
_COMPONENTS = {name.lower(): name for name in ("single", "geomean", "RotD50", "RotD100")}
_CHOICES = [f"{name}(T)" if kind.periods else name for name, kind in _KINDS.items() if name != "D"]
_CHOICES.append("D5-95")

_NUMBER = r"(\d+(?:\.\d*)?|\.\d+)"
_NAME = re.compile(rf"(?:({'|'.join(_COMPONENTS)})[ _]*)?([^(]*?) *(?:\((.*)\))?", re.ASCII)
_PERIOD = re.compile(
    rf"(?:t *= *)?(?:{_NUMBER} *(?:s|sec)?|(?:{_NUMBER} *\*? *)?t([1-9]))", re.ASCII
)
# The USGS writes SA1P0, and OpenQuake RSD595.
_COMPACT_SA = re.compile(r"p?sa[ _]?(t1|\d+(?:[.p]\d*)?)s?", re.ASCII)
_DURATION = re.compile(r"(?:ds?|rsd)_?(?:(\d{1,2})[-_](\d{1,3})|(5|20)(75|80|95))", re.ASCII)


@dataclass(frozen=True)
class Period:
    """A period in seconds, or with a ``mode`` a multiple of that mode's period."""

    value: float
    mode: int = 0

    def __str__(self) -> str:
        if self.mode:
            return f"{self.value:g}T{self.mode}" if self.value != 1 else f"T{self.mode}"
        return str(self.value)


@dataclass(frozen=True)
class Measure:
    """An intensity measure.

    Attributes
    ----------
    spans
        Whether the two ``periods`` are the ends of a range.
    component
        ``single``, ``geomean``, ``RotD50`` or ``RotD100``. Where the name does not say it is None,
        which is one component for a motion, RotD50 for a whole recording, and unknown for a hazard
        curve.
    """

    kind: str
    periods: tuple[Period, ...] = ()
    spans: bool = False
    options: tuple[tuple[str, float], ...] = ()
    component: str | None = None

    @classmethod
    def named(cls, name: str) -> Self:
        """The measure that a name gives, in any letter case."""
        try:
            return cls._parsed(" ".join(str(name).lower().split()))
        except ValueError as error:
            raise InputError(f"{str(name)[:80]!r} is not an intensity measure: {error}") from None

    @classmethod
    def _parsed(cls, text: str) -> Self:
        match = _NAME.fullmatch(text[:2000])
        if match is None and ")" in text:
            raise ValueError("nothing may follow its brackets, as in RotD50 Sa(1.0)")
        if match is None:
            raise ValueError("its brackets do not close")
        component, word, inside = _COMPONENTS.get(match[1]), match[2], match[3]
        if inside is None and (compact := _COMPACT_SA.fullmatch(word)):
            word, inside = "sa", compact[1].replace("p", ".")
        if inside is None and (duration := _DURATION.fullmatch(word)):
            low, high = (float(share) for share in duration.groups() if share)
            if not low < high <= 100:
                raise ValueError("a duration lies between two percentages, as in D5-95")
            return cls("D", options=(("from", low), ("to", high)), component=component)
        kind = _SPELLINGS.get(word.replace("_", "") or ("sa" if component and inside else ""))
        if kind is None:
            raise ValueError(suggestion(word, _CHOICES, listed=20))
        parts = [part.strip() for part in inside.split(",")] if inside else []
        named = [part for part in parts if re.match(r"\w\w+ *=", part)]
        periods, spans = _periods(kind, [part for part in parts if part not in named])
        if kind == "Sa" and periods == (Period(0.0),):
            return cls("PGA", component=component)
        return cls(kind, periods, spans, _options(kind, named), component)._checked()

    def _checked(self) -> Self:
        seconds = [period.value for period in self.periods if not period.mode]
        least = 0.01 if self.kind in ("Sdi", "Say") else 0.001
        if not all(least <= period <= 100 for period in seconds):
            raise ValueError(f"its periods must be from {least:g} to 100 s")
        return self

    def at(self, modal_periods: Sequence[float]) -> Self:
        """The measure with a frame's periods, to the millisecond, in place of T1, T2 and so on."""
        if max((period.mode for period in self.periods), default=0) > len(modal_periods):
            raise InputError(
                f"{self} needs a period that is not known: there are {len(modal_periods)} modes"
                if len(modal_periods)
                else f"{self} needs a frame's periods; give the period in seconds"
            )
        periods = [
            Period(round(p.value * float(modal_periods[p.mode - 1]), 3)) if p.mode else p
            for p in self.periods
        ]
        try:
            return replace(self, periods=tuple(periods))._checked()
        except ValueError as error:
            raise InputError(f"{self}: {error}") from None

    def of_both(self, default: str | None = None) -> Self:
        """The measure of a whole recording: as ``default``, or RotD50, unless its name says."""
        if self.component == "single":
            raise InputError(
                f"{self} is of one horizontal, but the structure is shaken by both; write RotD50, "
                "RotD100 or geomean in place of single"
            )
        return replace(self, component=self.component or default or "RotD50")

    @property
    def paired(self) -> bool:
        """Whether the measure needs both horizontal components."""
        return self.component not in (None, "single")

    @property
    def unit(self) -> str:
        """The unit of the measure's values: SI, but g for accelerations."""
        return _KINDS[self.kind].unit

    @property
    def column(self) -> str:
        """The measure's name as a table's heading, with the unit."""
        name = f"{str(self).replace(' s)', ')').replace(' s,', ',')} {self.unit}"
        return re.sub(r"[^a-z\d.]+", "_", name.lower())

    @property
    def alpha(self) -> float:
        """The exponent on N_p in equation (1) of Song et al. (2020): INp's own, and otherwise 1."""
        return (self.option("alpha") or 0.0) if self.kind == "INp" else 1.0

    def option(self, name: str) -> float | None:
        """An option's value, or its default."""
        return dict(self.options).get(name, _DEFAULTS.get(name))

    def seconds(self) -> list[float]:
        """The measure's periods, once `at` has put them in seconds. A range is divided evenly."""
        values = [period.value for period in self.periods]
        count = round(self.option("count") or 0)
        return np.linspace(values[0], values[1], count).tolist() if self.spans else values

    def matches(self, other: "Measure") -> bool:
        """Whether two measures in seconds are one, but for the component and rounding."""
        own, others = self.seconds(), other.seconds()
        if (self.kind, self.options, len(own)) != (other.kind, other.options, len(others)):
            return False
        return all(math.isclose(a, b, rel_tol=0.02) for a, b in zip(own, others, strict=True))

    def __str__(self) -> str:
        name = self.kind
        if name == "D":
            name += f"{self.option('from'):g}-{self.option('to'):g}"
        elif self.periods:
            periods = (" to " if self.spans else ", ").join(map(str, self.periods))
            periods += "" if self.periods[-1].mode else " s"
            name += f"({', '.join([periods, *(f'{k}={v:g}' for k, v in self.options)])})"
        return f"{self.component} {name}" if self.component else name


def _periods(kind: str, parts: list[str]) -> tuple[tuple[Period, ...], bool]:
    """The periods that a name's brackets hold, and whether they are the ends of a range."""
    most, spans = _KINDS[kind].periods, len(parts) == 1 and " to " in parts[0]
    periods = []
    for part in parts[0].split(" to ", 1) if spans else parts:
        match = _PERIOD.fullmatch(part)
        if match is None:
            raise ValueError(
                f"{part!r} is no period; write seconds, T1 or a multiple such as 1.5T1"
            )
        periods.append(Period(float(match[1] or match[2] or 1), int(match[3] or 0)))
    if not min(most, 1) <= len(periods) <= most:
        wanted = {0: "no period", 1: f"one period, as in {kind}(1.0) or {kind}(T1)"}
        raise ValueError(f"{kind} takes {wanted.get(most, f'from 1 to {most} periods')}")
    if len(periods) == 1 and kind in _USUAL_RANGES:
        (one,), spans = periods, True
        periods = [Period(round(k * one.value, 6), one.mode) for k in _USUAL_RANGES[kind]]
    return tuple(periods), spans


def _options(kind: str, parts: list[str]) -> tuple[tuple[str, float], ...]:
    """The options that are not at their defaults, in the kind's order."""
    ranges, given = _KINDS[kind].options, {}
    for part in parts:
        key, _, text = (word.strip() for word in part.partition("="))
        if key not in ranges:
            help_ = suggestion(key, ranges) if ranges else "it has none"
            raise ValueError(f"{key!r} is not an option of {kind}; {help_}")
        low, high = ranges[key]
        if percent := re.fullmatch(rf"{_NUMBER} ?%", text):
            text = f"{float(percent[1]) / 100:.10f}"
        if not re.fullmatch(_NUMBER, text) or not low <= float(text) <= high:
            raise ValueError(f"{key} must be a number from {low:g} to {high:g}")
        given[key] = float(text)
    needed = [key for key in ranges if key not in _DEFAULTS]
    if needed and sum(key in given for key in needed) != 1:
        raise ValueError(f"{kind} needs {' or '.join(needed)}, as in {kind}(1.0, {needed[-1]}=4)")
    return tuple((k, given[k]) for k in ranges if k in given and given[k] != _DEFAULTS.get(k))
