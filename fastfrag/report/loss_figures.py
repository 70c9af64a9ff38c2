"""Figures of a building's losses."""

import numpy as np
from matplotlib.figure import Figure

from fastfrag.report.drawing import GREY, INK, colour, new_axes
from fastfrag.results import LossCase

_LOSS = "Loss, % of the replacement cost"


def vulnerability_figure(case: LossCase, replacement: float, measure: str) -> Figure:
    """The mean loss with its interval, and the fractiles of a single earthquake's loss."""
    figure, axes = new_axes(measure, _LOSS)
    levels, scale = [stripe.level for stripe in case.stripes], 100 / replacement
    mean, low, high = scale * np.transpose([stripe.mean for stripe in case.stripes])
    fractiles = {p: [scale * s.fractiles[p] for s in case.stripes] for p in (0.16, 0.5, 0.84)}
    axes.fill_between(levels, low, high, color=colour(0), alpha=0.17, linewidth=0)
    axes.plot(levels, mean, "o-", color=colour(0), ms=3, label="mean")
    axes.plot(levels, fractiles[0.5], color=INK, lw=1, label="median")
    for share, label in ((0.16, "16% and 84%"), (0.84, None)):
        axes.plot(levels, fractiles[share], "--", color=GREY, lw=1, label=label)
    axes.set(xlim=(0, None), ylim=(0, None))
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def group_figure(case: LossCase, measure: str) -> Figure:
    """Stacked bars of each group's share of the mean loss at each stripe."""
    figure, axes = new_axes(measure, "Share of the mean loss, %")
    labels, below = [f"{stripe.level:.3g}" for stripe in case.stripes], np.zeros(len(case.stripes))
    totals = np.maximum([stripe.mean.value for stripe in case.stripes], 1e-300)
    for index, group in enumerate(groups := list(case.stripes[0].by_group)):
        shares = 100 * np.array([stripe.by_group[group] for stripe in case.stripes]) / totals
        axes.bar(range(below.size), shares, bottom=below, color=colour(index), tick_label=labels)
        below = below + shares
    axes.grid(False)
    keys = [bars[0] for bars in axes.containers]
    figure.legend(keys, [group[:30] for group in groups], loc="outside upper center", ncols=3)
    return figure


def storey_figure(case: LossCase, replacement: float, unit: str) -> Figure:
    """The repairs in each storey, at the stripe where they are largest."""
    stripe = max(case.stripes, key=lambda each: np.sum(list(each.by_group_and_storey.values())))
    label = f"Repairs at {stripe.level:.3g} {unit}, % of the replacement cost"
    figure, axes = new_axes(label, "Storey")
    values = 100 * np.array(list(stripe.by_group_and_storey.values())) / replacement
    labels = [str(storey) for storey in range(1, values.shape[1])]
    if values[:, -1].any():
        labels.append("roof")
    values, colours = values[:, : len(labels)], list(stripe.by_group)
    starts = np.cumsum(values, axis=0) - values
    for group, own, left in zip(stripe.by_group_and_storey, values, starts, strict=True):
        axes.barh(labels, own, left=left, color=colour(colours.index(group)))
    axes.grid(False)
    return figure
