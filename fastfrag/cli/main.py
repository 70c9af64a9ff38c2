"""The ``fastfrag`` command."""

import gc
import io
import logging
import os
import sys
from typing import Annotated

import typer

from fastfrag.cli import (
    component_commands,
    motion_commands,
    record_commands,
    risk_commands,
    study_commands,
)
from fastfrag.errors import FastfragError, InputError

app = typer.Typer(
    help="Seismic fragility and risk of buildings: one study file in, one report out.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for _command in (
    study_commands.example,
    study_commands.init,
    study_commands.check,
    study_commands.run,
    record_commands.spectrum,
    record_commands.measures,
    record_commands.predict,
    motion_commands.simulate,
    risk_commands.fit,
    risk_commands.risk,
    component_commands.loss,
):
    app.command()(_command)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"fastfrag {version('fastfrag')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Options that come before the command."""


def main(arguments: list[str] | None = None) -> None:
    """Exit with 0 on success, 2 on bad input, and 1 on any other failure."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name need not fit the locale
    # At Python's usual pace, looking for garbage takes a quarter of the time of the imports.
    gc.set_threshold(20_000)
    # Without a writable home, Matplotlib keeps its fonts elsewhere and says so at length.
    logging.getLogger("matplotlib").setLevel(logging.ERROR)
    try:
        app(arguments, prog_name="fastfrag")
    except FastfragError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(1)
