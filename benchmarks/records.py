"""Reading and measuring a record: growth of time and memory up to ten million samples."""

import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import fastfrag
from benchmarks.spectra import DT, records
from benchmarks.timing import Result, median_seconds, peak_megabytes, require_agreement
from fastfrag.arrays import Floats
from fastfrag.motions.measures import usual_names
from fastfrag.motions.synthesis.suite import at2_text


def _write(folder: Path, ground: Floats) -> dict[str, Path]:
    paths = {kind: folder / f"{ground.size}.{kind}" for kind in ("at2", "csv")}
    paths["at2"].write_text(at2_text(fastfrag.Component("long", DT, ground), "Long record"))
    table = np.column_stack([DT * np.arange(ground.size), ground])
    np.savetxt(paths["csv"], table, ["%.3f", "%.7e"], ",", header="t,acc (m/s2)", comments="")
    return paths


def run(quick: bool) -> list[Result]:
    """Compare a record with one a tenth as long. A ratio of 1 is linear growth."""
    sizes = (100_000, 1_000_000) if quick else (1_000_000, 10_000_000)
    seconds: dict[str, list[float]] = {}
    megabytes: dict[str, list[float]] = {}
    with tempfile.TemporaryDirectory() as folder:
        for size in sizes:
            first, second = records(2, size)
            paths = _write(Path(folder), first)
            for kind, path in paths.items():
                error = abs(fastfrag.read_records(path).components[0].acceleration - first).max()
                require_agreement(f"the {kind} file and its record", float(error), 1e-5)
            names = usual_names([1.0])
            calls: dict[str, Callable[[], object]] = {
                **{f"read-{k}": partial(fastfrag.read_records, path) for k, path in paths.items()},
                "measures": partial(fastfrag.intensity_measures, first, DT, names, second=second),
            }
            for name, time in median_seconds(calls, 3).items():
                seconds.setdefault(name, []).append(round(time, 3))
                megabytes.setdefault(name, []).append(peak_megabytes(calls[name]))
    return [
        Result(
            f"long-record-{name}",
            f"ten times {sizes[0]:,} samples",
            10 * short / long,
            {"threads": 1, "samples": sizes, "seconds": [short, long], "peak_mb": megabytes[name]},
        )
        for name, (short, long) in seconds.items()
    ]
