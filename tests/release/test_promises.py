"""All that the first release, commit 947a763, offers must stay. Things may only be added.

``1/`` was made from that commit by `interface` and `programs`, and is never made again: its list
of what is offered, its fourteen examples, and a store that it wrote.
"""

import io
import json
import os
import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

import fastfrag
from fastfrag_surrogates import load_surrogate
from tests.release import interface, programs

ROOT, FIRST = Path(__file__).parents[2], Path(__file__).parent / "1"
OFFERED = json.loads((FIRST / "offered.json").read_text(encoding="utf-8"))
EXAMPLES = sorted((FIRST / "examples").glob("*.toml"))
#: For the examples whose motions take seconds to make.
FEWER_MOTIONS = {
    "eurocode-3": {"stripes.count": 6},
    "eurocode-5": {"stripes.count": 6},
    "infilled-3": {"stripes.count": 6},
    "splice-4": {"motions.count": 120},
    "splice-20": {"motions.count": 120},
}


def broken_calls(before, now):
    """The ways in which a call that fitted the arguments ``before`` does not fit them ``now``."""
    by_name = {name: (kind, default) for name, kind, default in now}
    for place, (name, kind, default) in enumerate(before):
        if kind.startswith("var_"):
            if kind not in [own for _, own, _ in now]:
                yield f"{name} is gone"
        elif name not in by_name:
            yield f"{name} is gone"
        elif kind != "keyword_only" and now[place : place + 1] != [[name, kind, by_name[name][1]]]:
            yield f"{name} has moved"
        elif default is not None and by_name[name][1] != default:
            yield f"{name} has another default"
    known = [name for name, _, _ in before]
    for name, kind, default in now:
        if name not in known and default is None and not kind.startswith("var_"):
            yield f"{name} is new and needed"


@pytest.mark.parametrize(
    ("now", "expected"),
    [
        (lambda a, b=1, *, c=2, d=3: 0, []),
        (lambda a, b=1, c=2: 0, []),
        (lambda a, *, b=1, c=2: 0, ["b has moved"]),
        (lambda a, d=0, b=1, *, c=2: 0, ["b has moved"]),
        (lambda a, b=1: 0, ["c is gone"]),
        (lambda a, b=1, *, c=5: 0, ["c has another default"]),
        (lambda a, b=1, *, c=2, d: 0, ["d is new and needed"]),
    ],
)
def test_the_comparison_of_arguments_sees_each_kind_of_break(now, expected):
    before = interface.arguments(lambda a, b=1, *, c=2: 0)
    assert list(broken_calls(before, interface.arguments(now))) == expected


def test_public_names_keep_their_arguments():
    now = interface.public_names()
    assert OFFERED["names"].keys() - now.keys() == set()
    callables = {name: before for name, before in OFFERED["names"].items() if before is not None}
    assert [(n, why) for n in callables for why in broken_calls(callables[n], now[n])] == []


def test_saved_models_keep_the_attributes_that_only_an_instance_has():
    model = fastfrag.RiskModel.load(ROOT / "tests/stored/1/risk-model.npz")
    assert {"outputs", "variables", "bounds", "choices", "analyses", "warnings"} <= set(dir(model))
    assert hasattr(load_surrogate(ROOT / "tests/stored/1/gaussian-process.npz"), "validation_")


def test_commands_keep_their_flags():
    now = interface.commands()
    for command, flags in OFFERED["commands"].items():
        assert flags.keys() - now[command].keys() == set(), command
        for flag, present in now[command].items():
            before = flags.get(flag, present | {"needed": False})
            assert present["needed"] <= before["needed"], (command, flag)
            assert present["takes_a_value"] == before["takes_a_value"], (command, flag)
            assert set(before["choices"]) <= set(present["choices"] or before["choices"])


def test_studies_keep_their_keys_with_their_choices_units_and_defaults():
    now = interface.study_keys((ROOT / "docs/reference.md").read_text(encoding="utf-8"))
    assert OFFERED["study_keys"].keys() - now.keys() == set()
    for key, before in OFFERED["study_keys"].items():
        assert set(before["choices"]) <= set(now[key]["choices"]), key
        assert set(before["units"]) <= set(now[key]["units"]), key
        # A dash is no default, which a key that some kinds of its table need also shows.
        assert set(before["defaults"]) - {"needed", "\u2013"} <= set(now[key]["defaults"]), key
        assert "needed" in before["defaults"] or now[key]["defaults"] != ["needed"], key


def test_results_keep_their_keys():
    assert set(OFFERED["result_keys"]) - set(interface.result_keys()) == set()


@pytest.mark.parametrize("line", programs.COMMANDS)
def test_commands_keep_their_keys_and_columns(line, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    before, now = OFFERED["printed"][line], programs.printed(line)
    assert set(before) - set(now) == set()
    assert "--json" in line or now[: len(before)] == before


def assert_still_writes(name, results):
    now = programs.written(results)
    for file, before in OFFERED["written"][name].items():
        assert set(before) - set(now[file]) == set(), file


@pytest.mark.parametrize("method", programs.METHODS)
def test_runs_keep_their_files_keys_and_columns(method, tmp_path):
    assert_still_writes(method, programs.run_method(method, tmp_path))


@pytest.mark.parametrize("structure", programs.STRUCTURES)
def test_the_analyses_in_a_released_store_are_reused(structure, tmp_path):
    shutil.copy(FIRST / "analyses.sqlite", tmp_path)
    results = programs.run_structure(structure, tmp_path)
    assert results.analyses.reused == results.analyses.total == 6
    assert_still_writes(structure, results)


@pytest.mark.parametrize(
    "fewer", [FEWER_MOTIONS, pytest.param({}, marks=pytest.mark.verify)], ids=["small", "whole"]
)
@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_the_released_examples_are_accepted_as_they_were_written(path, fewer):
    assert len(EXAMPLES) == 14
    assert fastfrag.example(path.stem)
    assert fastfrag.check(path, settings=fewer.get(path.stem)).analyses > 0


@pytest.mark.verify
def test_every_method_and_solver_reuses_what_the_release_ran_on_this_machine(tmp_path):
    """The last bits of synthetic motions depend on the processor, so the release is run here."""
    archive = subprocess.run(["git", "archive", "947a763"], cwd=ROOT, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(tmp_path / "source", filter="data")
    folders = [tmp_path / "source" / name for name in ("", "kernels", "surrogates")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))}
    subprocess.run([sys.executable, programs.__file__, tmp_path], env=environment, check=True)
    again = [programs.run_method(name, tmp_path / name) for name in programs.METHODS]
    # A surrogate chooses its analyses by its features, which are not the release's.
    aimed = {"surrogate", "importance", "subset", "optimise"}
    again = [each for each in again if each.folder.name not in aimed]
    for name in programs.STRUCTURES:
        for solver in ("compiled", "opensees"):
            folder = tmp_path / f"{name} by {solver}"
            assert fastfrag.Results.load(folder).analyses.reused == 0
            again.append(programs.run_structure(name, folder, solver))
    assert [x.folder.name for x in again if x.analyses.reused < x.analyses.total] == []
