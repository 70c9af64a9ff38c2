"""What a study says of its hazard curve: that it is made up, and what is assumed about it."""

import json
import tomllib

import pytest

import fastfrag
from fastfrag import examples
from fastfrag.cli.main import main
from fastfrag.report.page import report_html
from fastfrag.study.plan.example_hazard import MADE_UP, is_made_up
from fastfrag.study.run.loading import load_study
from tests.risk.hazard import hazard_samples as samples
from tests.studies import oscillator_study, write_study

EXAMPLE = tomllib.loads(fastfrag.example("braced-cloud"))["hazard"]
# As it stands in the copies that users made of the first release's examples.
WITH_SITE = EXAMPLE | {"site": "Los Angeles"}
SCENARIO = "assume that the site&#39;s earthquakes resemble the scenario&#39;s"


def study(hazard, **tables):
    return oscillator_study(method="cloud", intensity="Sa(1.0)") | {
        "motions": oscillator_study()["motions"] | {"count": 30},
        "hazard": hazard,
        **tables,
    }


@pytest.mark.parametrize("name", examples.names())
def test_an_example_is_known_as_made_up_where_its_text_says_so(name):
    table = load_study(name).study.hazard
    assert is_made_up(table) == ("# A made-up curve" in fastfrag.example(name))
    assert table is None or table.site is None
    from_a_paper = name.startswith(("eurocode", "infilled"))
    assert is_made_up(table) == (table is not None and not from_a_paper)


def test_the_terminal_the_report_and_the_results_say_that_it_is_made_up(tmp_path, capsys):
    path = write_study(tmp_path / "study.toml", study(WITH_SITE))
    with pytest.raises(SystemExit) as ended:
        main(["run", str(path), "--out", str(tmp_path)])
    printed = capsys.readouterr()
    assert ended.value.code == 0, printed.err
    assert "Probability in 50 years, made-up hazard" in printed.out
    assert "is made up" in " ".join(printed.err.split())
    page, stored = ((tmp_path / name).read_text() for name in ("report.html", "results.json"))
    assert "annual rate, made-up hazard" in page
    assert SCENARIO in page
    assert json.loads(stored)["hazard_made_up"]
    assert MADE_UP in json.loads(stored)["warnings"]
    assert "Los Angeles" not in page + stored

    results = fastfrag.Results.load(tmp_path)
    of_records = results.study | {"motions": {"records": "mine"}}
    assert SCENARIO not in report_html(results.model_copy(update={"study": of_records}))


@pytest.mark.parametrize(
    "table",
    [
        {"sweep": {"grid": {"structure.strength": [0.1, 0.2]}}},
        pytest.param(
            {
                "optimise": {
                    "variables": {"structure.strength": {"lower": 0.1, "upper": 0.3}},
                    "prices": {"structure.strength": 1e5},
                    "objective": "initial-cost",
                    "limits": {"collapse.annual_rate": 0.1},
                    "designs": 4,
                }
            },
            marks=pytest.mark.verify,
        ),
    ],
    ids=["sweep", "optimise"],
)
def test_sweeps_and_optimisations_say_so_too(tmp_path, table):
    results = fastfrag.run(study(WITH_SITE, **table), tmp_path)
    assert results.hazard_made_up
    assert results.warnings.count(MADE_UP) == 1
    page = (tmp_path / "report.html").read_text()
    assert "Annual rate, made-up hazard" in page
    assert SCENARIO in page
    assert "Los Angeles" not in page


def test_the_users_own_file_leaves_no_trace_of_the_example(tmp_path):
    own = {"hazard.file": samples.usgs_dynamic_json(tmp_path / "own.json")}
    results = fastfrag.run(study(WITH_SITE), tmp_path, settings=own)
    assert not results.hazard_made_up
    assert results.figures.hazard.name == "-100.0, 40.0"
    assert not [warning for warning in results.warnings if "hazard" in warning]
    assert "Los Angeles" not in (tmp_path / "results.json").read_text()


def test_a_site_still_picks_and_is_still_checked_where_it_is_the_users(tmp_path):
    cities = {"Los Angeles": (0, 0, 1e-4), "Northtown": (1, 1, 2e-4)}
    several = {"hazard.file": samples.usgs_csv(tmp_path, sites=cities)}
    assert fastfrag.check(study(WITH_SITE), settings=several).warnings == []
    with pytest.raises(fastfrag.InputError, match=r"name one with hazard\.site"):
        fastfrag.check(study(EXAMPLE), settings=several)
    elsewhere = {"file": samples.usgs_dynamic_json(tmp_path / "own.json"), "site": "Los Angeles"}
    assert "not 'Los Angeles'" in fastfrag.check(study(elsewhere)).warnings[0]


OWN = {"intensity": [0.01, 0.02, 0.1, 1.0], "annual_rate": [0.3, 0.2, 0.02, 2e-4]}
CHANCES = OWN | {"annual_rate": [0.9975, 0.95, 0.3, 0.002]}


@pytest.mark.parametrize(
    ("hazard", "intensity", "warning"),
    [
        (EXAMPLE | OWN, "Sa(1.0)", None),
        (OWN, "Sa(1.0)", "state its own measure in hazard.imt"),
        (OWN | {"imt": "Sa(T1)"}, "Sa(T1)", "a curve holds at one period only"),
        (CHANCES | {"imt": "PGA"}, "PGA", "level off just under 1, as probabilities do"),
        ({"coefficients": [1e-4, 2.5, 0.1], "imt": "PGV"}, "PGV", "to be for PGV in m/s"),
        (
            OWN | {"imt": "PGA", "annual_rate": [0.2, 0.21, 0.02, 2e-4]},
            "PGA",
            "point 2 rises by 5%",
        ),
    ],
)
def test_what_a_study_assumes_of_its_own_table(hazard, intensity, warning):
    found = fastfrag.check(study(hazard), settings={"analysis.intensity": intensity}).warnings
    assert [warning in text for text in found] == ([True] if warning else [])
