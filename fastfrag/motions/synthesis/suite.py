"""A set of synthetic motions for use outside a study."""

from collections.abc import Iterator
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from fastfrag.arrays import Floats, check_count
from fastfrag.files.writing import csv_text, make_folder, write_whole
from fastfrag.motions.record import Component
from fastfrag.motions.synthesis.model import PARAMETERS, NearFaultModel, scenarios
from fastfrag.motions.synthesis.series import synthesise
from fastfrag.uncertainty.vectors import Vectors, standard_normals
from fastfrag.units import G

if TYPE_CHECKING:
    import pandas as pd

_MOST_MOTIONS = 1_000_000


@dataclass(frozen=True)
class Suite:
    """Synthetic motions. Iterating makes each in turn, so a large suite takes no memory."""

    _model: NearFaultModel
    _vectors: Vectors

    def __len__(self) -> int:
        return len(self._vectors)

    def __iter__(self) -> Iterator[Component]:
        motions = synthesise(self._model, self._vectors)
        for name, acceleration in zip(self._names(), motions, strict=True):
            yield Component(name, self._model.time_step, acceleration)

    def to_frame(self) -> "pd.DataFrame":
        """A table with the scenario of each motion."""
        import pandas as pd

        return pd.DataFrame({"record": self._names(), **self._scenarios()})

    def write(self, folder: str | PathLike[str]) -> None:
        """Write an AT2 file for each motion, and their scenarios as ``scenarios.csv``."""
        folder, table = Path(folder), self._scenarios()
        make_folder(folder)
        for row, motion in enumerate(self):
            scenario = f"M {table['magnitude'][row]:.2f} at {table['distance_km'][row]:.1f} km"
            title = f"{scenario}, seed {self._vectors.seed}, {motion.name}, H1"
            write_whole(folder / f"{motion.name}.AT2", at2_text(motion, title))
        rows = zip(self._names(), *(column.tolist() for column in table.values()), strict=True)
        write_whole(folder / "scenarios.csv", csv_text(["record", *table], rows))

    def _names(self) -> list[str]:
        return [f"sample-{index:04d}" for index in range(len(self))]

    def _scenarios(self) -> dict[str, Floats]:
        return scenarios(self._model, self._vectors.parameters).columns()


def simulate(count: int, *, seed: int = 0, **model: Any) -> Suite:
    """Make near-fault motions by the model of Sonwani et al. (2021).

    Parameters
    ----------
    count, seed
        The number of motions, and the seed of their random vectors.
    **model
        The synthetic keys of a study's ``[motions]``.

    Returns
    -------
    Suite
        The motions, each of which is made when it is needed.

    Examples
    --------
    >>> [motion.dt for motion in simulate(2, magnitude=7.0, distance_km=10.0)]
    [0.01, 0.01]
    """
    check_count(count, _MOST_MOTIONS)
    vectors = standard_normals(seed, "sample", range(count), len(PARAMETERS))
    return Suite(NearFaultModel.parse(model), vectors)


def at2_text(component: Component, title: str) -> str:
    """The text of an AT2 file that holds a horizontal component, in g."""
    words = [f"{value:15.7E}" for value in (component.acceleration / G).tolist()]
    lines = ["".join(words[start : start + 5]) for start in range(0, len(words), 5)]
    header = [
        "FASTFRAG SYNTHETIC GROUND MOTION",
        title,
        "ACCELERATION TIME SERIES IN UNITS OF G",
        f"NPTS= {len(words):6d}, DT= {component.dt:.10g} SEC,",
    ]
    return "\n".join([*header, *lines, ""])
