"""The figures of multiple-stripe analysis and of incremental dynamic analysis."""

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from fastfrag.report.drawing import GREY, INK, colour, new_axes, quantity_label, set_log_ticks
from fastfrag.results import Ida, Stripe


def match_figure(stripes: list[Stripe], unit: str) -> Figure:
    """The target and the achieved spectra of three stripes."""
    figure, axes = new_axes("Period, s", "Pseudo-acceleration, g")
    shown = dict.fromkeys([0, len(stripes) // 2, len(stripes) - 1])
    for number, stripe in enumerate(stripes[index] for index in shown):
        assert stripe.match is not None
        target, found, shade = stripe.match.target, stripe.match.motions, colour(number)
        low, high = target.low or 0, target.high or 0
        axes.fill_between(target.x, low, high, color=shade, alpha=0.15, lw=0)
        axes.plot(target.x, target.y, color=shade, lw=2, label=f"{stripe.level:g} {unit}")
        for line, dashes in ((found.y, "--"), (found.low, ":"), (found.high, ":")):
            axes.plot(found.x, line or [], color=INK, lw=0.8, linestyle=dashes)
    axes.set(xscale="log", yscale="log")
    axes.margins(x=0)
    set_log_ticks(axes)
    keys = axes.get_legend_handles_labels()[0]
    keys.append(Line2D([], [], c=INK, lw=0.8, ls="--", label="motions"))
    figure.legend(handles=keys, loc="outside upper center", ncols=4)
    return figure


def ida_figure(ida: Ida, measure: str, colours: dict[str, str]) -> Figure:
    """Each motion's IDA curve, under the curves' fractiles."""
    figure, axes = new_axes(quantity_label(ida.name), measure)
    for line in ida.curves:
        axes.plot(line.x, line.y, color=GREY, lw=0.5, alpha=0.6)
    for line, dashes in zip(ida.fractiles, ("--", "-", "-."), strict=True):
        axes.plot(line.x, line.y, color=INK, lw=1.8, linestyle=dashes, label=line.name)
    for name, value in ida.thresholds.items():
        axes.axvline(value, color=colours[name], linestyle="--", linewidth=1)
        label = axes.text(value, 0.98, f" {name[:30]}", transform=axes.get_xaxis_transform())
        label.set(color=colours[name], va="top", ha="right", rotation=90)
    highest = max((value for line in ida.fractiles for value in line.y), default=None)
    axes.set(xlim=(0, 1.15 * max(ida.thresholds.values())), ylim=(0, highest and 1.4 * highest))
    figure.legend(loc="outside upper center", ncols=3)
    return figure
