"""Commands on a building's components: their fragility from tests, and their loss."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

import fastfrag
from fastfrag.cli.printing import Json, Settings, print_columns, print_json, settings_of, warn

if TYPE_CHECKING:
    from fastfrag import OrdinalFit, SpecimenFit


def loss(
    file: Annotated[Path, typer.Argument(help="A loss assessment in TOML, or pelicun's JSON.")],
    settings: Settings = None,
    as_json: Json = False,
) -> None:
    """Find a building's loss under a file of demands."""
    found = fastfrag.building_loss(file, settings=settings_of(settings))
    warn(found.warnings)
    if as_json:
        values = {key: value for key, value in vars(found).items() if key != "samples"}
        print_json(values | {"mean": found.mean.value, "mean_interval": found.mean[1:]})
        return
    mean, low, high = found.mean
    rows = [["mean loss", f"{mean:.4g}", f"({low:.4g} to {high:.4g})"]]
    rows += [[f"  {group}", f"{value:.4g}", ""] for group, value in found.by_group.items()]
    rows += [[f"{share:.0%} fractile", f"{x:.4g}", ""] for share, x in found.fractiles.items()]
    rows += [[f"probability of {name}", f"{p:.3f}", ""] for name, p in found.probabilities.items()]
    print_columns(rows)


def show_tests(
    file: Path, demand: str | None, predictors: str | None, confidence: float, as_json: bool
) -> None:
    """Run ``fastfrag fit tests``. With several states, the JSON's median and beta are by state."""
    from fastfrag.risk.result_files.specimens import fit_specimen_file

    names = [name.strip() for name in predictors.split(",")] if predictors else []
    found = fit_specimen_file(file, demand, names, confidence)
    warn(found.warnings)
    if not as_json:
        _print_states(found.states, confidence)
        if found.ordinal is not None:
            _print_ordinal(found.ordinal)
        return
    states = {name: _state_values(fit) for name, fit in found.states.items()}
    values = {key: {name: own[key] for name, own in states.items()} for key in ("median", "beta")}
    values = next(iter(states.values())) if len(states) == 1 else values
    ordinal = found.ordinal and asdict(found.ordinal)
    print_json(values | {"states": states, "ordinal": ordinal, "warnings": found.warnings})


def _state_values(fit: "SpecimenFit") -> dict[str, Any]:
    return vars(fit) | {
        "median": fit.median.value,
        "median_interval": fit.median[1:],
        "beta": fit.beta.value,
        "beta_interval": fit.beta[1:],
        "families": {name: family._asdict() for name, family in fit.families.items()},
    }


def _print_states(states: "dict[str, SpecimenFit]", confidence: float) -> None:
    families = [f"p {name}" for name in next(iter(states.values())).families]
    rows = [["state", "specimens", f"median ({confidence:.0%})", "beta", *families]]
    for name, fit in states.items():
        spans = ["{:.4g} ({:.3g} to {:.3g})".format(*each) for each in (fit.median, fit.beta)]
        p_values = [f"{family.p_value:.2f}" for family in fit.families.values()]
        rows.append([name, str(fit.specimens), *spans, *p_values])
    print_columns(rows)


def _print_ordinal(fit: "OrdinalFit") -> None:
    thresholds = " ".join(f"{x:.4g}" for x in fit.thresholds)
    print(f"\nOrdinal logit on {fit.points} points; thresholds {thresholds}")
    columns = fit.slopes, fit.covs, fit.specimen_covs, fit.inflation
    rows = [[name, *(f"{column[name]:.3g}" for column in columns)] for name in fit.slopes]
    print_columns([["predictor", "slope", "c.o.v.", "by specimen", "inflation"], *rows])
    for each in (*fit.earlier, fit):
        print(f"deviance {each.deviance:.2f} with {', '.join(each.slopes)}")
