"""Figures of the results. ``colours`` gives each limit state one colour throughout."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from fastfrag.report.drawing import (
    GREY,
    INK,
    colour,
    draw_curve,
    legend_columns,
    new_axes,
    quantity_label,
    set_log_ticks,
)
from fastfrag.results import Curve, Exceedance, Scatter

_VARIANT_STYLES = (INK, ":"), (colour(4), "-"), (colour(4), ":")


def exceedance_figure(exceedance: Exceedance, basis: str, colours: dict[str, str]) -> Figure:
    """The probability of exceeding each value of a quantity."""
    curve = exceedance.curve
    figure, axes = new_axes(quantity_label(curve.name), f"Probability of exceedance\n{basis}")
    draw_curve(axes, curve, INK, label="alone")
    for variant, (shade, dashes) in zip(exceedance.variants, _VARIANT_STYLES, strict=False):
        label = variant.name[:45]
        axes.plot(variant.x, variant.y, dashes, color=shade, lw=1.3, label=label, zorder=1.9)
    if exceedance.variants:
        figure.legend(loc="outside upper center", ncols=2)
    least = min((value for value in [*curve.y, *(curve.high or [])] if value > 0), default=1e-3)
    top = min(3 * max(*curve.y, *(curve.high or []), least), 1.0)
    axes.set(ylim=(max(least / 3, 1e-6 * top), top), xscale="log", yscale="log")
    axes.margins(x=0)
    for name, value in exceedance.thresholds.items():
        axes.axvline(value, color=colours[name], linestyle="--", linewidth=1)
        place = axes.get_xaxis_transform()
        axes.text(value, 0.02, f"{name[:30]} ", transform=place, color=colours[name], ha="right")
    set_log_ticks(axes)
    return figure


def fragility_figure(
    curves: list[Curve], seen: list[Curve], measure: str, colours: dict[str, str]
) -> Figure:
    """All limit states' fragility curves, and the shares that were ``seen`` to exceed them."""
    figure, axes = new_axes(measure, "Probability of exceedance")
    for curve in curves:
        draw_curve(axes, curve, colours[curve.name])
    _legend_of_states(axes, curves)
    for dots in seen:
        axes.plot(dots.x, dots.y, "o", color=colours[dots.name], ms=3, clip_on=False)
    axes.set(xscale="log", ylim=(0, 1))
    axes.margins(x=0)
    set_log_ticks(axes)
    return figure


def deaggregation_figure(curves: list[Curve], measure: str, colours: dict[str, str]) -> Figure:
    """The share of each annual rate that comes from below each intensity."""
    figure, axes = new_axes(measure, "Share of the annual rate from below")
    for curve in curves:
        axes.plot(curve.x, curve.y, color=colours[curve.name])
    ends = [np.interp([0.003, 0.997], curve.y, curve.x) for curve in curves]
    axes.set(xscale="log", ylim=(0, 1), xlim=(np.min(ends) / 1.01, np.max(ends) * 1.01))
    axes.yaxis.set_major_formatter(PercentFormatter(1.0))
    set_log_ticks(axes)
    _legend_of_states(axes, curves)
    return figure


def _legend_of_states(axes: Axes, curves: list[Curve]) -> None:
    """Name the lines that have been drawn so far, which are those of the ``curves``."""
    names = [curve.name[:30] for curve in curves]
    axes.figure.legend(axes.lines, names, loc="outside upper center", ncols=legend_columns(names))


def prediction_figure(scatter: Scatter, colours: dict[str, str]) -> Figure:
    """The analysed values against the surrogate's predictions."""
    label = quantity_label(scatter.name)
    figure, axes = new_axes(f"{label}, predicted", f"{label}, analysed")
    values = [*scatter.x, *scatter.y, *scatter.thresholds.values()]
    ends = (min(values) / 1.2, max(values) * 1.2)
    axes.plot(ends, ends, color=GREY, linewidth=1)
    axes.set(xlim=ends, ylim=ends)
    if scatter.r_squared is not None:
        within = f"{scatter.coverage or 0:.0%} within their 90% intervals"
        axes.set_title(f"R² of the logarithm: {scatter.r_squared:.3f}; {within}", loc="left")
    _points(axes, scatter, colours)
    return figure


def cloud_figure(scatter: Scatter, measure: str, colours: dict[str, str]) -> Figure:
    """The demands of a cloud or of stripes against intensity, with any fitted power law."""
    figure, axes = new_axes(measure, quantity_label(scatter.name))
    if scatter.line is not None:
        draw_curve(axes, scatter.line, INK, linewidth=1.2)
    _points(axes, scatter, colours)
    return figure


def _points(axes: Axes, scatter: Scatter, colours: dict[str, str]) -> None:
    x, y, stopped = np.array(scatter.x), np.array(scatter.y), np.array(scatter.stopped, dtype=bool)
    axes.plot(x[~stopped], y[~stopped], "o", color=colour(0), ms=3.5, alpha=0.6, mew=0)
    if stopped.any():
        label = "stopped early: a lower bound"
        axes.plot(x[stopped], y[stopped], "^", color=INK, ms=4, label=label)
        axes.legend(loc="lower right", frameon=True, edgecolor="none", framealpha=0.9)
    for name, value in scatter.thresholds.items():
        axes.axhline(value, color=colours[name], linestyle="--", linewidth=1)
        place = axes.get_yaxis_transform()
        axes.text(0.01, value, name[:30], transform=place, color=colours[name], va="bottom")
    axes.set(xscale="log", yscale="log")
    set_log_ticks(axes)
