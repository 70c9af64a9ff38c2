"""The figures of a sweep and of an optimisation."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import LogNorm, Normalize
from matplotlib.figure import Figure

from fastfrag.design.variables import amount_of
from fastfrag.report import wording
from fastfrag.report.drawing import GREY, INK, colour, legend_columns, new_axes, set_log_ticks
from fastfrag.results import Optimisation, Sweep, SweepCase, setting_cell
from fastfrag.uncertainty.estimate import Estimate, meaningful_ends

_MOST_STATES, _MOST_KEYS, _MOST_LINES, _MOST_TICKS, _MOST_LABELLED = 6, 8, 6, 16, 64
_FARTHEST_WHISKER = 1e15


class _Axis(NamedTuple):
    """Each case's place along a key. ``names`` label the places if those are not numbers."""

    key: str
    unit: str
    places: list[float]
    texts: list[str]
    names: list[str]

    @classmethod
    def of(cls, sweep: Sweep, key: str) -> "_Axis":
        settings = [case.settings.get(key, "as in the study") for case in sweep.cases]
        texts = [str(setting_cell(setting)) for setting in settings]
        amounts = [amount for amount in map(amount_of, texts) if amount]
        if len(amounts) == len(texts) and len(units := {unit for _, unit in amounts}) == 1:
            return cls(key, units.pop(), [x for x, _ in amounts], texts, [])
        names = list(dict.fromkeys(texts))
        return cls(key, "", [float(names.index(text)) for text in texts], texts, names)


#: By a line's name, its estimate in each case that has one.
_Lines = dict[str, dict[int, Estimate]]


def sweep_figures(
    sweep: Sweep, labels: dict[str, str], leading: str
) -> Iterator[tuple[Figure, str]]:
    """Figures and their captions: curves for one key, maps for a grid of two, otherwise dots."""
    axes = [axis for key in sweep.keys if len(set((axis := _Axis.of(sweep, key)).texts)) > 1]
    found = {quantity: _lines(sweep.cases, quantity) for quantity in labels}
    shown = [q for q in labels if q not in ("beta", "probability_in_years") and found[q]]
    sizes = [len(set(axis.texts)) for axis in axes]
    if len(axes) == 2 and len(set(zip(*(a.texts for a in axes), strict=True))) == np.prod(sizes):
        along, across = axes if sizes[0] >= sizes[1] else axes[::-1]
        for quantity in shown:
            states = sorted(found[quantity], key=lambda name: name != leading)
            for name in states[: _MOST_STATES if quantity == shown[0] else 1]:
                own, label = found[quantity][name], f"{name}: {labels[quantity]}".removeprefix(": ")
                yield _map(along, across, own, quantity), f"{label}."
                if min(sizes) <= _MOST_LINES:
                    lines = {
                        text: {k: x for k, x in own.items() if across.texts[k] == text}
                        for text in dict.fromkeys(across.texts)
                    }
                    figure = _curves(along, lines, labels[quantity], True, across.key)
                    yield figure, f"{label}, with its 95% intervals."
        return
    others = " The other keys differ from dot to dot." if len(axes) > 1 else ""
    for quantity in shown if len(axes) == 1 else shown[:1]:
        for axis in axes[:_MOST_KEYS]:
            figure = _curves(axis, found[quantity], labels[quantity], len(axes) == 1, None)
            yield figure, f"{labels[quantity]}, with its 95% intervals.{others}"


def _lines(cases: list[SweepCase], quantity: str) -> _Lines:
    lines: _Lines = {}
    for number, case in enumerate(cases):
        for name, kind, interval in case.estimates():
            if kind == quantity:
                lines.setdefault(name or "", {})[number] = interval
    return lines


def _short(text: str) -> str:
    return text if len(text) <= 28 else f"{text[:12]}…{text[-15:]}"


def _ticks(axes: Axes, names: list[str]) -> None:
    step, slant = math.ceil(len(names) / _MOST_TICKS), dict[str, Any]()
    if sum(map(len, names)) > 45:
        slant = {"rotation": 35, "ha": "right", "rotation_mode": "anchor"}
    axes.set_xticks(range(0, len(names), step), list(map(_short, names[::step])), **slant)


def _whiskers(intervals: list[Estimate]) -> Any:
    # An open end runs off the figure, but must stay a number that can be drawn.
    above = [min(x.high, _FARTHEST_WHISKER) - x.value for x in intervals]
    return np.maximum([[x.value - x.low for x in intervals], above], 0)


def _leave_out_open_ends(axes: Axes, intervals: list[Estimate]) -> None:
    """Keep an interval that has no upper bound from setting the axis's range."""
    highs = [meaningful_ends(x.value, x.low, x.high)[1] for x in intervals]
    if None in highs and max(x.value for x in intervals) > 0:
        top = max(high or 2 * x.value for high, x in zip(highs, intervals, strict=True))
        bottom = min(x.value for x in intervals) / 10 if axes.get_yscale() == "log" else 0.0
        axes.set_ylim(bottom, 1.1 * top)


def _curves(axis: _Axis, lines: _Lines, label: str, joined: bool, title: str | None) -> Figure:
    figure, axes = new_axes(", ".join(filter(None, axis[:2])), wording.wrapped(label))
    gap = 0.012 * (max(axis.places) - min(axis.places)) if axis.names else 0.0
    for index, (name, own) in enumerate(lines.items()):
        cases = sorted(own, key=axis.places.__getitem__)
        intervals, aside = [own[k] for k in cases], gap * (index - (len(lines) - 1) / 2)
        axes.errorbar(
            [axis.places[k] + aside for k in cases],
            [x.value for x in intervals],
            _whiskers(intervals),
            fmt="o-" if joined else "o",
            color=colour(index),
            markersize=3.5,
            elinewidth=0.7,
            label=" " + _short(name),  # a name that starts with an underscore would be left out
        )
    estimates = [x for own in lines.values() for x in own.values()]
    values = [x.value for x in estimates]
    if min(values) > 0 and max(values) > 8 * min(values):
        axes.set_yscale("log")
        axes.set_ylim(bottom=max(axes.get_ylim()[0], min(values) / 10))
        set_log_ticks(axes)
    _leave_out_open_ends(axes, estimates)
    if axis.names:
        _ticks(axes, axis.names)
    if any(lines):
        columns = legend_columns(list(map(_short, lines)))
        figure.legend(title=title, title_fontsize=8.5, loc="outside upper center", ncols=columns)
    return figure


def _map(along: _Axis, across: _Axis, own: dict[int, Estimate], quantity: str) -> Figure:
    figure, axes = new_axes(along.key, across.key)
    columns, rows = (
        list(dict.fromkeys(text for _, text in sorted(zip(a.places, a.texts, strict=True))))
        for a in (along, across)
    )
    values = np.full((len(rows), len(columns)), np.nan)
    for k, interval in own.items():
        values[rows.index(across.texts[k]), columns.index(along.texts[k])] = interval.value
    low, high = np.nanmin(values), np.nanmax(values)
    norm = LogNorm(low, high) if low > 0 and high > 3 * low else Normalize(low, high)
    shades = "YlOrBr_r" if quantity == "median" else "YlOrBr"
    image = axes.imshow(values, shades, norm, aspect="auto", origin="lower", interpolation="none")
    _ticks(axes, columns)
    step = math.ceil(len(rows) / _MOST_TICKS)
    axes.set_yticks(range(0, len(rows), step), list(map(_short, rows[::step])))
    axes.grid(False)
    if values.size > _MOST_LABELLED or len(columns) > 8:
        figure.colorbar(image)
        return figure
    for (row, column), value in np.ndenumerate(values):
        dark = np.isfinite(value) and sum(image.cmap(norm(value))[:3]) < 1.5
        text = wording.of_kind(value, quantity) if np.isfinite(value) else "not\ndetermined"
        axes.text(
            column, row, text, ha="center", va="center", fontsize=7.5, color="w" if dark else INK
        )
    return figure


def front_figure(found: Optimisation) -> Figure:
    """The Pareto front by the risk model, with the designs that were verified."""
    output = next(iter(found.front[0].predicted))
    figure, axes = new_axes(wording.cost_label(found), output)
    costs, risks = [x.cost for x in found.front], [x.predicted[output] for x in found.front]
    lows, highs = [x.low for x in risks], [x.high for x in risks]
    axes.fill_between(costs, lows, highs, color=colour(0), alpha=0.17, linewidth=0)
    axes.plot(costs, [x.value for x in risks], ".-", color=colour(0), label="risk model")
    for passed, name, shade in ((False, "failed", colour(3)), (True, "verified", colour(1))):
        tried = [x for x in found.verifications if x.passed == passed and output in x.verified]
        if seen := [x.verified[output] for x in tried]:
            points = [x.cost for x in tried], [x.value for x in seen], _whiskers(seen)
            axes.errorbar(*points, fmt="o" if passed else "x", color=shade, label=name, zorder=3)
    if output in found.limits:
        axes.axhline(found.limits[output], color=GREY, linestyle="--", label="limit")
    axes.set_yscale("log")
    set_log_ticks(axes)
    axes.legend()
    return figure
