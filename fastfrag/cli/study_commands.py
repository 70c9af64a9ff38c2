"""Commands that take a study."""

import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import fastfrag
from fastfrag import examples
from fastfrag.cli.printing import Json, Settings, print_columns, print_json, settings_of, warn
from fastfrag.errors import InputError

_Study = Annotated[str, typer.Argument(help="A study file, or the name of an example.")]


def example(
    name: Annotated[str | None, typer.Argument()] = None,
    out: Annotated[
        Path | None, typer.Option(help="Write the study, and any script of it, to this folder.")
    ] = None,
) -> None:
    """List the examples, or print one's study file."""
    if out is not None:
        if name is None:
            raise InputError("--out: needs the name of an example")
        examples.example(name, out)
        print(f"Written: {out / 'study.toml'}", file=sys.stderr)
        return
    if name is not None:
        print(examples.example(name), end="")
        return
    first_lines = {name: examples.example(name).partition("\n")[0] for name in examples.names()}
    print_columns([[name, line.lstrip("# ")] for name, line in first_lines.items()])


def init(
    script: Annotated[list[str], typer.Argument(help="Tcl, Python or a notebook; run in order.")],
    settings: Settings = None,
) -> None:
    """Run your OpenSees script once, and print a study of its model.

    A script is code, and is run with your rights: use only one that you trust.
    """
    from fastfrag.study.starter.api import first_study

    print("A script is code, and this one is now run with your rights.", file=sys.stderr)
    made = first_study(script, settings_of(settings))
    warn(made.warnings)
    print(*made.findings, sep="\n", file=sys.stderr)
    print(made.text, end="")


def check(study: _Study, settings: Settings = None, as_json: Json = False) -> None:
    """Validate a study and its files, and say what it would do. Any script of it is run."""
    checked = fastfrag.check(study, settings=settings_of(settings))
    warn(checked.warnings)
    if as_json:
        print_json(asdict(checked))
        return
    periods = ", ".join(f"{period:.3f}" for period in checked.periods_s[:6])
    solver = checked.solver
    if checked.solver_reason is not None:
        solver += f" ({checked.solver_reason})"
    rows = [["method", checked.method], ["solver", solver], ["periods", f"{periods} s"]]
    rows += _rows_of_modes(checked)
    rows += [*_rows_of_own_model(checked), ["intensity", checked.intensity]]
    if checked.cases > 1:
        rows.append(["cases", str(checked.cases)])
    print_columns([*rows, ["analyses", f"at most {checked.analyses}"]])


def _rows_of_modes(checked: "fastfrag.Check") -> list[list[str]]:
    by_axis = (checked.direction_periods_s or {}).items()
    rows = [[f"period along {axis}", f"{period:.3f} s"] for axis, period in by_axis]
    for mode in (checked.modes or [])[:6]:
        shares = ", ".join(f"{key} {share:.0%}" for key, share in mode["mass_shares"].items())
        rows.append([f"mode {mode['number']}", f"{mode['period_s']:.3f} s; of the mass, {shares}"])
    if checked.demand_axes:
        endings = (f"{ending} is along {axis}" for ending, axis in checked.demand_axes.items())
        rows.append(["demands", ", ".join(endings)])
    return rows


def _rows_of_own_model(checked: "fastfrag.Check") -> list[list[str]]:
    if checked.floors is None:
        return []
    ratios = ", ".join(f"{ratio:.2%}" for ratio in (checked.damping_ratios or [])[:6])
    heights = ", ".join(f"{height:.3g}" for height in checked.storey_heights_m or [])
    upwards = f", with {checked.vertical} upwards" if checked.vertical else ""
    gravity = "none"
    if checked.weight_over_mass_g is not None:
        gravity = f"{checked.weight_over_mass_g:.2f} times the weight of the mass"
    return [
        ["damping", ratios],
        ["floors", "nodes " + ", ".join(map(str, checked.floors))],
        ["storeys", f"{heights} m"],
        ["length unit", str(checked.length_unit)],
        ["gravity load", gravity],
        ["shaking", f"along {checked.direction}{upwards}"],
    ]


def run(
    study: _Study,
    out: Annotated[Path | None, typer.Option(help="[default: <name>-results]")] = None,
    settings: Settings = None,
    workers: Annotated[int | None, typer.Option(help="Cores to use. [default: all]")] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="A Dask scheduler that you trust.")
    ] = None,
) -> None:
    """Run a study and write its report. Running it again resumes it."""
    from fastfrag.cli.summary import print_summary

    try:
        results = fastfrag.run(
            study,
            out,
            settings=settings_of(settings),
            workers=workers,
            scheduler=scheduler,
            progress=True,
        )
    except KeyboardInterrupt:
        print("Stopped. Finished analyses are kept; run again to resume.", file=sys.stderr)
        raise typer.Exit(1) from None
    print_summary(results)
