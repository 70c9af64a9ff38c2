"""Commands that take a study."""

import json
import sys
from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

import fastfrag
from fastfrag import examples
from fastfrag.cli.printing import Json, Settings, print_columns, settings_of, warn

_Study = Annotated[str, typer.Argument(help="A study file, or the name of an example.")]


def example(name: Annotated[str | None, typer.Argument()] = None) -> None:
    """List the examples, or print one's study file."""
    if name is not None:
        print(examples.example(name), end="")
        return
    first_lines = {name: examples.example(name).partition("\n")[0] for name in examples.names()}
    print_columns([[name, line.lstrip("# ")] for name, line in first_lines.items()])


def check(study: _Study, settings: Settings = None, as_json: Json = False) -> None:
    """Validate a study and its files, and say what it would do."""
    checked = fastfrag.check(study, settings=settings_of(settings))
    warn(checked.warnings)
    if as_json:
        print(json.dumps(asdict(checked), indent=2))
        return
    print_columns(
        [
            ["method", checked.method],
            ["solver", checked.solver],
            ["periods", ", ".join(f"{period:.3f}" for period in checked.periods_s[:6]) + " s"],
            ["intensity", checked.intensity],
            ["analyses", f"at most {checked.analyses}"],
        ]
    )


def run(
    study: _Study,
    out: Annotated[Path | None, typer.Option(help="[default: <name>-results]")] = None,
    settings: Settings = None,
    workers: Annotated[int | None, typer.Option(help="Cores to use. [default: all]")] = None,
) -> None:
    """Run a study and write its report. Running it again resumes it."""
    from fastfrag.report import wording

    try:
        results = fastfrag.run(
            study, out, settings=settings_of(settings), workers=workers, progress=True
        )
    except KeyboardInterrupt:
        print("Stopped. Finished analyses are kept; run again to resume.", file=sys.stderr)
        raise typer.Exit(1) from None
    for kind, label in wording.quantity_labels(results).items():
        print(f"{label} (95% interval)")
        rows = []
        for name, state in results.limit_states.items():
            value, span = "not determined", ""
            if interval := getattr(state, kind):
                value, span = wording.with_interval(interval, kind, plain=True)
            rows.append([f"  {name}", value, span and f"({span})", ""])
            if kind == "probability" and state.surrogate_probability is not None:
                raw = wording.percent(state.surrogate_probability, plain=True)
                rows[-1][-1] = f"surrogate alone {raw}"
            if kind == "probability_in_years":
                others = state.probability_in_other_years.items()
                rows[-1][-1] = ", ".join(
                    f"{wording.percent(p.value, plain=True)} in {n}" for n, p in others
                )
            if kind == "annual_rate":
                rows[-1][-1] = wording.against_target(state, plain=True)
        print_columns(rows)
    annual = [(case.columns, case.annual) for case in results.losses if case.annual]
    if annual:
        print("Expected annual loss (95% interval)")
        texts = [(name, *wording.with_interval(x, "loss", plain=True)) for name, x in annual]
        print_columns([[f"  columns: {name}", value, f"({span})"] for name, value, span in texts])
    counts = results.analyses
    print(f"{counts.total} analyses: {counts.reused} reused, {counts.failed} failed")
    print(f"Report: {results.folder / 'report.html'}")
