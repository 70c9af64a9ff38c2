"""The variations of each limit state, as tables with their figures."""

from dataclasses import dataclass

from fastfrag.report.drawing import colour, data_address, label_logarithmic, new_axes
from fastfrag.report.wording import intensity_label
from fastfrag.results import Results, Variation

_DASHES = ("-", "--", "-.", ":")


@dataclass(frozen=True)
class Comparison:
    """Rows of one kind that are in one ``measure``."""

    state: str
    measure: str
    rows: list[Variation]
    image: str | None


def comparisons(results: Results) -> dict[str, list[Comparison]]:
    """By their kind."""
    groups: dict[tuple[str, str, str], list[Variation]] = {}
    for name, state in results.limit_states.items():
        for row in state.variations:
            groups.setdefault((row.kind, name, row.measure or intensity_label(results)), []).append(
                row
            )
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
        axes.plot(
            curve.x,
            curve.y,
            _DASHES[index % len(_DASHES)],
            color=colour(index),
            label=curve.name[:45],
        )
    axes.set(xscale="log", ylim=(0, 1))
    axes.margins(x=0)
    label_logarithmic(axes.xaxis)
    figure.legend(
        loc="outside upper center", ncols=1 if max(len(c.name) for c in curves) > 28 else 2
    )
    return data_address(figure)
