"""The lower bounds in ``pyproject.toml`` are true: with those very versions, all commands run."""

import json
import re
import subprocess
import sys
import tomllib
from importlib.metadata import version
from pathlib import Path

import pytest
from packaging.requirements import Requirement

from tests.release import programs
from tests.studies import small_study, write_study

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
EXTRAS = ("cluster", "loss", "nn", "seismo")
#: Between them, these calls use the dependencies that the commands leave out.
PYTHON = """
import distributed, numpy, obspy, openpyxl
import fastfrag
from tests.release import programs

if __name__ == "__main__":
    for method in programs.METHODS:
        assert programs.run_method(method, method).analyses.failed == 0
    assert programs.run_structure("frame", programs.Path("frame"), "opensees").analyses.failed == 0
    neural = {"analysis.surrogate": "neural", "analysis.budget": 80, "analysis.pool": 500}
    assert fastfrag.run(programs.OSCILLATOR, "neural", settings=neural).surrogates
    small = {"motions.count": 6, "analysis.method": "cloud"}
    local = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": None}
    with distributed.LocalCluster(n_workers=1, **local) as cluster:
        address = cluster.scheduler_address
        fastfrag.run(programs.OSCILLATOR, "dask", settings=small, scheduler=address)
    shaking = numpy.sin(numpy.arange(200) / 3).astype("float32") / 10
    obspy.Trace(shaking, {"delta": 0.01, "channel": "HNE"}).write("one.sac", "SAC")
    book = openpyxl.Workbook()
    for value in shaking.tolist():
        book.active.append([value])
    book.save("one.xlsx")
    assert len(fastfrag.read_records(["one.sac", "one.xlsx"], units="g", dt=0.01).components) == 2
    assert fastfrag.scenario_intensity("Sa(1.0)", magnitude=7, distance_km=20).median > 0
    assert fastfrag.check("column-loss-8").analyses > 0
"""


def lowest_versions():
    """By name, the lower bound of each package that the product or one of its extras needs."""
    texts = [text for extra in EXTRAS for text in PROJECT["optional-dependencies"][extra]]
    needed = map(Requirement, [*PROJECT["dependencies"], *texts])
    return {
        each.name: next(part.version for part in each.specifier if part.operator == ">=")
        for each in needed
        if each.marker is None or each.marker.evaluate()
    }


def test_every_dependency_has_a_lower_bound_that_the_installed_version_meets():
    for name, lowest in lowest_versions().items():
        assert Requirement(f"{name}>={lowest}").specifier.contains(version(name)), name


@pytest.mark.verify
def test_each_command_runs_with_the_lowest_versions(tmp_path):
    pins = [f"{name}=={lowest}" for name, lowest in lowest_versions().items()]
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "env"], check=True)
    python = tmp_path / "env/bin/python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", *pins, ROOT], check=True)
    programs.write_records(tmp_path / "records")
    for name, text in programs.TABLES.items():
        (tmp_path / name).write_text(text)
    write_study(tmp_path / "study.toml", small_study(method="cloud", budget=8, cross_check=1))
    more = (
        "--version",
        "--help",
        "fit --help",
        "example",
        "example braced-cloud",
        f"spectrum {programs.RECORD} --plot spectra.png",
        "simulate --out simulated --count 2",
        "run study.toml --set motions.count=8",
    )
    for line in (*programs.COMMANDS, *more):
        command = [python, "-m", "fastfrag", *line.split()]
        ended = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert ended.returncode == 0, f"{line}\n{ended.stderr}"
        assert not re.search(r"Traceback|\wWarning", ended.stderr), f"{line}\n{ended.stderr}"
        assert "--json" not in line or json.loads(ended.stdout)
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    (tmp_path / "more.py").write_text(PYTHON)
    subprocess.run([python, "more.py"], cwd=tmp_path, check=True)
