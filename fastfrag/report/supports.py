"""The symbols of a frame's supports."""

from collections import defaultdict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from fastfrag.report.drawing import INK
from fastfrag.results import Structure


def _strokes(*lines: list[tuple[float, float]]) -> Path:
    return Path.make_compound_path(*map(Path, lines))


_PLATE = [(-0.8, 0.0), (0.8, 0.0)]
_TRIANGLE = [(0.0, 0.0), (-0.45, -0.7), (0.45, -0.7), (0.0, 0.0)]
_HATCHING = [[(x, 0.0), (x - 0.35, -0.45)] for x in (-0.55, -0.1, 0.35, 0.8)]
_ROLLER = _strokes(_TRIANGLE, [(-0.7, -0.95), (0.7, -0.95)])
_GUIDED = _strokes(_PLATE, [(-0.8, -0.3), (0.8, -0.3)])
_SIDEWAYS = Affine2D.from_values(0, 1, 1, 0, 0, 0)  # swaps x and y

#: The name and the symbol, by whether it holds horizontally, vertically and against rotation.
_SYMBOLS: dict[tuple[bool, ...], tuple[str, Path]] = {
    (True, True, True): ("fixed", _strokes(_PLATE, *_HATCHING)),
    (True, True, False): ("pinned", _strokes(_TRIANGLE)),
    (False, True, False): ("roller", _ROLLER),
    (False, True, True): ("guided", _GUIDED),
    (True, False, False): ("side roller", _ROLLER.transformed(_SIDEWAYS)),
    (True, False, True): ("side guide", _GUIDED.transformed(_SIDEWAYS)),
    (): ("support", _strokes(_PLATE)),
}
_SCALE = 9  # points for a unit of a symbol


def draw_supports(axes: Axes, structure: Structure) -> None:
    """Draw each support as its kind, with a key. Where the results give no kind, none is shown."""
    places: dict[tuple[bool, ...], list[tuple[float, float]]] = defaultdict(list)
    for x, y, sideways, upright, turning in structure.restraints:
        places[sideways, upright, turning].append((x, y))
    if not places:
        places[()] = structure.supports
    marks = []
    for held, (name, symbol) in _SYMBOLS.items():
        if places[held]:
            size = 2 * _SCALE * np.abs(symbol.vertices).max()  # Matplotlib rescales each marker
            points = np.transpose(places[held])
            marks += axes.plot(
                *points, marker=symbol, ms=size, ls="none", mfc="none", mec=INK, mew=1.3, label=name
            )
    if marks:
        axes.figure.legend(
            handles=marks, loc="outside lower center", ncols=3, frameon=False, borderpad=0.8
        )
