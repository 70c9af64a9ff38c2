"""The file of a demand model: a NumPy archive of plain arrays, with a header in JSON."""

import zlib
from dataclasses import asdict, dataclass, fields
from pathlib import Path
from tokenize import TokenError
from typing import Any

import numpy as np

from fastfrag.errors import InputError, StorageError
from fastfrag.motions.features import Axis, FeatureSet
from fastfrag.motions.record import Motion
from fastfrag.motions.sticks import Stick
from fastfrag.prediction.calibration import Calibration
from fastfrag.prediction.demand_regression import Demand, DemandRegression
from fastfrag.prediction.parameters import Parameter
from fastfrag_surrogates import files
from fastfrag_surrogates.arrays import SurrogateError
from fastfrag_surrogates.grouped_process import GroupedProcess

FILE_NAME = "demand-model.npz"
_KIND, _MODEL_VERSION = "demand-model", 1
#: A file holds a regression on `FeatureSet.of_motion`. Any change to those columns needs a new
#: version, and the old columns must stay for the files that have this one.
_FEATURES_VERSION = 1
_UNUSED = ("whitening", "reach")


@dataclass(frozen=True, eq=False)
class Contents:
    """All that a demand model knows. The regression's inputs are features and then parameters."""

    title: str
    analyses: int
    recordings: int
    features: FeatureSet
    parameters: tuple[Parameter, ...]
    regression: DemandRegression


def write(path: Path, contents: Contents) -> None:
    """Replace the file once the new one is whole."""
    regression = contents.regression
    header = {
        "kind": _KIND,
        "model_version": _MODEL_VERSION,
        "features_version": _FEATURES_VERSION,
        "title": contents.title,
        "analyses": contents.analyses,
        "recordings": contents.recordings,
        "features": asdict(contents.features),
        "parameters": list(map(asdict, contents.parameters)),
        "demands": list(map(asdict, regression.demands)),
        "collapse": regression.collapse,
    }
    state = regression.process.state_
    arrays = {f"process.{name}": state[name] for name in state if name not in _UNUSED}
    for number, calibration in enumerate(regression.calibrations):
        arrays |= {f"{number}.{name}": values for name, values in vars(calibration).items()}
    try:
        files.write(path, header, arrays)
    except SurrogateError as error:
        raise StorageError(str(error)) from None


def read(path: Path) -> Contents:
    """The contents of a file, or of that in a folder, once they have been seen to predict."""
    if path.is_dir():
        if not (path / FILE_NAME).exists():
            raise InputError(
                f"{path}: has no {FILE_NAME}; a single study writes one if it trains a surrogate, "
                "or has analysis.demand_model = true"
            )
        path /= FILE_NAME
    damaged = InputError(f"{path}: does not hold a demand model, or is damaged")
    try:
        header, arrays = files.read(path)
    except SurrogateError as error:
        raise damaged if "damaged" in str(error) else InputError(str(error)) from None
    except (MemoryError, RuntimeError, SyntaxError, TokenError, zlib.error):
        # NumPy and zipfile raise these on a garbled header, before they reach its checksum.
        raise damaged from None
    if header.get("kind") != _KIND:
        raise InputError(f"{path}: does not hold a demand model; a study writes {FILE_NAME}")
    versions = header.get("model_version"), header.get("features_version")
    if versions != (_MODEL_VERSION, _FEATURES_VERSION):
        raise InputError(
            f"{path}: has model version {versions[0]} and features version {versions[1]}, which "
            "this fastfrag does not know; upgrade to read it"
        )
    try:
        contents = _contents(header, arrays)
        whole = _predicts(contents)
    except (ArithmeticError, AttributeError, LookupError, TypeError, ValueError):
        whole = False
    if not whole:
        raise damaged
    return contents


def _contents(header: dict[str, Any], arrays: dict[str, Any]) -> Contents:
    prefix, collapse = "process.", header["collapse"]
    state = {name.removeprefix(prefix): x for name, x in arrays.items() if name.startswith(prefix)}
    demands = tuple(Demand(**each) for each in header["demands"])
    calibrations = tuple(
        Calibration(*(arrays[f"{number}.{field.name}"] for field in fields(Calibration)))
        for number in range(len(demands))
    )
    collapse = collapse and (collapse[0], collapse[1])
    regression = DemandRegression(GroupedProcess.restored(state), demands, calibrations, collapse)
    features = _with_tuples(header["features"])
    axes = tuple(map(_axis, features.pop("axes")))
    return Contents(
        header["title"],
        header["analyses"],
        header["recordings"],
        FeatureSet(axes, **features),
        tuple(Parameter(**each) for each in header["parameters"]),
        regression,
    )


def _axis(table: dict[str, Any]) -> Axis:
    own = _with_tuples(table)
    own["stick"] = own["stick"] and Stick(**_with_tuples(own["stick"]))
    return Axis(**own)


def _with_tuples(table: dict[str, Any]) -> dict[str, Any]:
    return {key: tuple(x) if isinstance(x, list) else x for key, x in table.items()}


def _predicts(contents: Contents) -> bool:
    """Whether the features are as many as the regression takes, and it gives numbers."""
    ground, centre = np.sin(np.arange(20.0)), contents.regression.process.state_["centre"]
    second = ground if len(contents.features.axes) == 2 else None
    count = contents.features.of_motion(Motion("", 0.01, ground, ground, second)).size
    predicted = contents.regression.predict(centre[None], count, 0.9)
    return count + len(contents.parameters) == centre.size and bool(
        np.isfinite(predicted[:3]).all()
    )
