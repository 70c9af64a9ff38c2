"""Figures of how a sampled probability came about, and of what its failures have in common."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from fastfrag.report.drawing import GREY, INK, colour, draw_curve, new_axes, set_log_ticks
from fastfrag.results import Curve, Sensitivity

_MOST_BARS = 10
_PLANES = (
    (("magnitude", "Magnitude"), ("distance_km", "Distance, km")),
    (("sa_t1_g", "Sa(T1), g"), ("pgv_m_s", "PGV, m/s")),
)


def convergence_figure(curve: Curve) -> Figure:
    """The estimate and its interval against the analyses spent."""
    figure, axes = new_axes("Analyses spent", f"Probability of {curve.name[:30]}")
    draw_curve(axes, curve, INK, marker="o", ms=3)
    top = min(1.05 * max(curve.high or curve.y), 3 * (curve.high or curve.y)[-1])
    axes.set(xlim=(0, 1.02 * curve.x[-1]), ylim=(0, top or None))
    return figure


def entropy_figures(found: Sensitivity) -> list[Figure]:
    """Bars for the drawn parameters with their groups, and for those that follow from them."""
    figures = []
    for resultant in (False, True):
        rows = [row for row in found.rows if (row.kind == "resultant") == resultant]
        bars = {row.name: (row.entropy, row.without_pulse) for row in rows}
        if bars:
            figures.append(_bars(bars, "Relative entropy", ("all failures", "without a pulse")))
    return figures


def sobol_figure(found: Sensitivity) -> Figure:
    """Bars of the total and the first-order Sobol indices."""
    bars = {name: (total, max(main, 0.0)) for name, (main, total) in found.sobol.items()}
    return _bars(bars, "Share of the variance", ("total", "first order"))


def sample_figures(found: Sensitivity) -> list[Figure]:
    """Samples of the prior, under the failures with and without a pulse."""
    figures, pulse = [], np.array(found.failure_samples["pulse_period_s"]) > 0
    for (x, x_label), (y, y_label) in _PLANES:
        figure, axes = new_axes(x_label, y_label)
        axes.plot(found.prior_samples[x], found.prior_samples[y], "o", c=GREY, label="prior")
        points = np.array([found.failure_samples[x], found.failure_samples[y]])
        axes.plot(*points[:, pulse], "^", c=colour(3), label="failure, pulse")
        axes.plot(*points[:, ~pulse], "s", c=colour(0), label="failure, no pulse")
        for line in axes.lines:
            line.set(ms=3.2, alpha=0.6, mew=0)
        if x != "magnitude":
            axes.set(xscale="log", yscale="log")
            set_log_ticks(axes)
        figure.legend(loc="outside upper center", ncols=3, markerscale=1.8)
        figures.append(figure)
    return figures


def pulse_figures(found: Sensitivity) -> list[Figure]:
    """The pulse's period over the first period, and its duration against its period."""
    figures = []
    if ratio := found.given_pulse.get("pulse_period_over_t1"):
        figure, axes = new_axes("Pulse period over the first period", "Share of those with a pulse")
        axes.stairs(
            ratio.prior_shares, ratio.edges, fill=True, color=GREY, alpha=0.5, label="prior"
        )
        axes.stairs(ratio.failure_shares, ratio.edges, color=colour(3), lw=1.8, label="failures")
        axes.set(xscale="log")
        figures.append(figure)
    if "pulse_duration_s" in found.given_pulse:
        figure, axes = new_axes("Pulse period, s", "Pulse duration, s")
        kinds = (
            (found.failure_samples, "^", colour(3), "failure, pulse"),
            (found.prior_samples, "o", INK, "prior, pulse"),
        )
        for samples, marker, shade, label in kinds:
            points = np.array([samples["pulse_period_s"], samples["pulse_duration_s"]])
            style: dict[str, Any] = {"c": shade, "ms": 3.2, "alpha": 0.6, "mew": 0, "label": label}
            axes.plot(*points[:, points[0] > 0], marker, **style)
        axes.set(xscale="log", yscale="log")
        figures.append(figure)
    for figure in figures:
        set_log_ticks(figure.axes[0])
        figure.legend(loc="outside upper center", ncols=2, markerscale=1.8)
    return figures


def _bars(
    bars: Mapping[str, tuple[float, float | None]], label: str, keys: Sequence[str]
) -> Figure:
    figure, axes = new_axes(label, "")
    names = list(bars)[:_MOST_BARS]
    places, values = np.arange(len(names)), np.array([bars[name] for name in names], dtype=float)
    paired = np.isfinite(values[:, 1]).any()
    for side, offset in enumerate((-0.19, 0.19) if paired else (0.0,)):
        axes.barh(places + offset, values[:, side], 0.38, color=colour(2 * side), label=keys[side])
    axes.set_yticks(places, [name[:40] for name in names], fontsize=8.5)
    axes.invert_yaxis()
    axes.grid(False, axis="y")
    if paired:
        figure.legend(loc="outside upper center", ncols=2)
    return figure
