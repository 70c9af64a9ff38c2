"""A method is one file and one entry in the registry, and nothing else asks for it by name."""

import ast
import re
from pathlib import Path

import pytest

import fastfrag
from fastfrag.study.methods.registry import METHODS
from tests.studies import oscillator_study
from tests.toy_method import Count

SOURCE = Path(fastfrag.__file__).parent
#: ``fastfrag fit`` has kinds of table with three of the methods' names, and runs no study.
OF_TABLES = ("cli/risk_commands.py", "risk/result_files/fitting.py")


def test_a_registered_method_runs_alone_and_in_a_sweep_with_its_own_keys(tmp_path, monkeypatch):
    study = oscillator_study(method="count", budget=12) | {"count": {"scale": 2}}
    with pytest.raises(fastfrag.InputError, match="count: unknown key"):
        fastfrag.check(study)
    monkeypatch.setitem(METHODS, Count.name, Count)
    assert fastfrag.check(study).analyses == 12
    results = fastfrag.run(study, tmp_path)
    table = results.analyses_frame()
    assert set(zip(table["set"], table.scale, strict=True)) == {("count", 2)}
    assert (
        0 < results.limit_states["collapse"].probability.value == (table.ductility > 3).mean() < 1
    )
    assert "Motions scaled by 2." in (tmp_path / "report.html").read_text()
    swept = fastfrag.run(study | {"sweep": {"grid": {"count.scale": [1, 2]}}}, tmp_path)
    assert swept.analyses.reused == 12
    assert swept.sweep.cases[1].limit_states == results.limit_states


def test_no_condition_names_a_method():
    found = []
    for path in SOURCE.rglob("*.py"):
        if path.relative_to(SOURCE).as_posix() in OF_TABLES:
            continue
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Compare | ast.MatchValue):
                texts = [x.value for x in ast.walk(node) if isinstance(x, ast.Constant)]
                found += [f"{path.name}:{node.lineno}" for text in texts if text in METHODS]
    for path in SOURCE.rglob("*.html"):
        found += re.findall(r"\.method *(?:[!=]=|in |not ).*", path.read_text(encoding="utf-8"))
    assert found == []
