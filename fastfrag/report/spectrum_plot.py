"""A figure of a table of spectra."""

import io
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.lines import Line2D

from fastfrag.errors import InputError
from fastfrag.files.writing import make_folder, write_whole
from fastfrag.motions.spectrum_tables import RecordSpectra
from fastfrag.report.drawing import COLOURS, GREY, INK, colour, house_style, new_axes, set_log_ticks

_FORMATS = ("png", "svg", "pdf")
_DASHES: Any = ("-", "--", ":", "-.", (0, (5, 1, 1, 1, 1, 1)), (0, (8, 2)))


def check_format(path: Path) -> None:
    """Refuse a file whose ending is not a picture's, before any work is done or record replaced."""
    if path.suffix[1:].lower() not in _FORMATS:
        raise InputError(f"{path}: a plot's name must end in .{', .'.join(_FORMATS)}")


def draw_spectra(table: RecordSpectra, path: Path) -> None:
    """Draw a few records each in its colour, or many in grey under their geometric mean."""
    records = list(dict.fromkeys(line.record for line in table.lines))
    cases = list(dict.fromkeys(line.case for line in table.lines))
    column, many = table.header.index(table.drawn) - 1, len(records) > len(COLOURS)
    periods = table.lines[0].values[:, 0]
    # Period 0 has no place on a logarithmic axis, which a few periods do not call for.
    logarithmic = np.count_nonzero(periods) > 1 and periods.max() > 20 * periods[periods > 0].min()
    order = [index for index in np.argsort(periods) if periods[index] > 0 or not logarithmic]
    marker = "o" if len(order) < 15 else ""

    with house_style():
        figure, axes = new_axes("Period, s", table.label[:1].upper() + table.label[1:])
        figure.set_size_inches(7.5, 4.8)
        keys: dict[str, Line2D] = {}
        for number, case in enumerate(cases):
            lines = [line for line in table.lines if line.case == case]
            heights = np.array([line.values[order, column] for line in lines])
            # One record's cases are told apart by colour, and several records' by dashes.
            dashes = _DASHES[number % len(_DASHES) if len(records) > 1 else 0]
            style: Any = {"linestyle": dashes, "marker": marker, "markersize": 3}
            for index, (line, height) in enumerate(zip(lines, heights, strict=True)):
                shade = GREY if many else colour(index if len(records) > 1 else number)
                stroke: Any = {"lw": 0.5, "alpha": 0.5} if many else {"lw": 1.3, "alpha": 1.0}
                (drawn,) = axes.plot(periods[order], height, c=shade, **stroke, **style)
                name = f"each of {len(records)}" if many else line.record[:60]
                keys.setdefault(case if len(records) == 1 else name, drawn)
            if many:
                mean = np.exp(np.log(np.maximum(heights, 1e-300)).mean(axis=0))
                (drawn,) = axes.plot(periods[order], mean, color=colour(number), lw=2, **style)
                keys[f"geometric mean, {case}"] = drawn
            elif len(records) > 1:
                keys[case] = Line2D([], [], color=INK, linestyle=dashes, lw=1.3)
        if len(records) == 1:
            axes.set_title(records[0][:80], loc="left")
        axes.set_ylim(0, None)
        if logarithmic:
            axes.set_xscale("log")
            axes.margins(x=0)
            set_log_ticks(axes)
        # Matplotlib hides a label that starts with an underscore.
        labels = [f" {name}" for name in keys]
        figure.legend(list(keys.values()), labels, loc="outside lower center", ncols=2)
        buffer = io.BytesIO()
        figure.savefig(buffer, format=path.suffix[1:].lower(), dpi=160)
    make_folder(path.parent)
    write_whole(path, buffer.getvalue())
