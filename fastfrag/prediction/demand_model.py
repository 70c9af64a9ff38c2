"""The public demand model."""

import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from numpy.typing import ArrayLike

from fastfrag.errors import FastfragWarning, InputError
from fastfrag.motions.processing import Processing
from fastfrag.prediction import storage
from fastfrag.prediction.given_motions import components_of, motions_of
from fastfrag.prediction.table import Row, predicted_rows

if TYPE_CHECKING:
    import pandas as pd


class DemandModel:
    """The demands of one structure under new motions, with intervals and without a solver.

    A study writes it as ``demand-model.npz``, and `load` reads that.

    Attributes
    ----------
    title
        The title of the study that trained it.
    demands
        The names of the demands that it predicts.
    parameters
        The structure's uncertain parameters by name, each with its ``unit``, its ``default`` and
        the ``lowest`` and ``highest`` value of the training.
    analyses, recordings
        The number of analyses that it learnt from, and of the recordings among them.

    Examples
    --------
    >>> import fastfrag
    >>> fastfrag.run("braced-chevron", "out")  # doctest: +SKIP
    >>> model = fastfrag.DemandModel.load("out")  # doctest: +SKIP
    >>> table = model.predict("my-records", scale=1.5)  # doctest: +SKIP
    >>> table[~table.outside & (table.demand == "peak_drift")]  # doctest: +SKIP
    """

    def __init__(self, contents: storage.Contents) -> None:
        self._contents, self.title = contents, contents.title
        self.demands = [demand.name for demand in contents.regression.demands]
        self.parameters = {parameter.name: parameter for parameter in contents.parameters}
        self.analyses, self.recordings = contents.analyses, contents.recordings

    @classmethod
    def load(cls, path: str | PathLike[str]) -> Self:
        """Read a model from its file, or from the folder of its study's results."""
        return cls(storage.read(Path(path)))

    def save(self, path: str | PathLike[str]) -> None:
        """Write a NumPy archive of plain arrays, which `load` reads."""
        storage.write(Path(path), self._contents)

    def predict(
        self,
        records: Any,
        *,
        dt: float | None = None,
        units: str | None = None,
        second: ArrayLike | None = None,
        vertical: ArrayLike | None = None,
        parameters: Mapping[str, Any] | None = None,
        scale: float = 1.0,
        angle: float = 0.0,
        confidence: float = 0.9,
    ) -> "pd.DataFrame":
        """Predict the demands under each motion.

        Parameters
        ----------
        records
            Files, folders or globs; a `RecordSet` or a `Suite`; `Record` or `Component` objects;
            or an array of one acceleration history, or of records by samples.
        dt, units
            The step in s, and a unit such as ``"g"``. An array needs both, and so does a file that
            does not state them.
        second, vertical
            With an array: those of the other horizontal and of the upward component.
        parameters
            New values of the structure's uncertain parameters, by their names in the study. Each
            is a number in its unit, or text such as ``"380 MPa"``. A variable that is drawn per
            storey or member takes one value or a list. The others keep their defaults.
        scale
            A factor on every motion. The study's own ``motions.scale`` is not applied.
        angle
            For a structure that takes both horizontals: the degrees by which they are turned.
        confidence
            The probability that an interval is meant to hold the analysed demand.

        Returns
        -------
        pandas.DataFrame
            A row for each motion and demand, with ``record``, ``demand``, ``median``, ``low``,
            ``high``, ``outside``, ``collapse_probability`` and ``reason``. Where ``outside`` is
            true, the numbers are no demands to rely on, and ``reason`` says why.
        """
        import pandas as pd

        if not isinstance(parameters, Mapping | None):
            raise InputError(f"parameters must be values by name, not {parameters!r}")
        factor = Processing.parse({"scale": scale}).scale
        found = components_of(records, dt, units, second, vertical)
        if second is not None and len(self._contents.features.axes) == 1:
            raise InputError("second: this structure is shaken by one horizontal")
        for message in found.warnings:
            warnings.warn(message, FastfragWarning, stacklevel=2)
        table = "record_table in read_records; arrays take second"
        motions = motions_of(found.components, self._contents.features, angle, table)
        scaled = (motion.scaled(factor) for motion in motions)
        rows = predicted_rows(self._contents, scaled, parameters or {}, confidence)
        frame = pd.DataFrame(rows, columns=Row._fields)
        frame["reason"] = frame.pop("reasons").map("; ".join)
        return frame

    def __repr__(self) -> str:
        return (
            f"DemandModel({', '.join(['motion', *self.parameters])} -> {', '.join(self.demands)})"
        )
