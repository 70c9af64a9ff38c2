"""The variations of each limit state, as tables with their figures."""

from dataclasses import dataclass

from fastfrag.report.drawing import colour, data_address, new_axes, set_log_ticks
from fastfrag.report.wording import intensity_label
from fastfrag.results import Results, Variation

_DASHES = ("-", "--", "-.", ":")


@dataclass(frozen=True)
class Comparison:
    """A limit state's variations of one kind that are in one ``measure``, with their figure."""

    state: str
    measure: str
    rows: list[Variation]
    image: str | None


def comparisons(results: Results) -> dict[str, list[Comparison]]:
    """The tables of all limit states' variations, by the kind of variation."""
    groups: dict[tuple[str, str, str], list[Variation]] = {}
    for name, state in results.limit_states.items():
        for row in state.variations:
            measure = row.measure or intensity_label(results)
            groups.setdefault((row.kind, name, measure), []).append(row)
    found: dict[str, list[Comparison]] = {}
    for (kind, name, measure), rows in groups.items():
        found.setdefault(kind, []).append(Comparison(name, measure, rows, _image(rows, measure)))
    return found


def _image(rows: list[Variation], measure: str) -> str | None:
    curves = [row.curve for row in rows if row.curve]
    if len(curves) < 2:
        return None
    figure, axes = new_axes(measure, "Probability of exceedance")
    for index, curve in enumerate(curves):
        dashes = _DASHES[index % len(_DASHES)]
        axes.plot(curve.x, curve.y, dashes, color=colour(index), label=curve.name[:45])
    axes.set(xscale="log", ylim=(0, 1))
    axes.margins(x=0)
    set_log_ticks(axes)
    longest = max(len(curve.name) for curve in curves)
    figure.legend(loc="outside upper center", ncols=1 if longest > 28 else 2)
    return data_address(figure)
