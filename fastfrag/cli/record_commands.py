"""Commands that read records."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from fastfrag.cli.printing import flag, number_list, parsed, settings_of, warn
from fastfrag.errors import InputError, some

if TYPE_CHECKING:
    from fastfrag.motions.record import Component

_Files = Annotated[list[str], typer.Argument(help="Files, folders, globs or zip archives.")]
_Dt = Annotated[float | None, typer.Option(help="The step in s, where a file has none.")]
_Units = Annotated[str | None, typer.Option(help="g, m/s2, cm/s2, ..., where a file states none.")]
_Columns = Annotated[
    str | None, typer.Option(metavar="A,B,..", help="Headings, as in time,ns,ew,up; or across.")
]
_SkipBad = Annotated[bool, typer.Option("--skip-bad", help="Pass over bad files.")]
_Baseline = Annotated[
    Literal["none", "mean", "linear", "quadratic", "cubic"],
    typer.Option(help="The trend to remove."),
]
_BandPass = Annotated[
    str | None, typer.Option(metavar="LOW,HIGH", help="Corners in Hz; 0 leaves a side open.")
]
_Resample = Annotated[float | None, typer.Option(metavar="S", help="A new step.")]
_Scale = Annotated[float, typer.Option(help="A factor on every record.")]
_RecordTable = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="Each file's step, unit, scale, recording or direction."),
]


def _levels(help_: str) -> object:
    return typer.Option(metavar="A,B,..", help=f"Inelastic spectra at these {help_}.")


def spectrum(
    files: _Files,
    periods: Annotated[
        str | None, typer.Option(metavar="A,B,..", help="In s. [default: 0, and 100 to 10 s]")
    ] = None,
    damping: Annotated[str, typer.Option(metavar="A,B,..", help="Ratios.")] = "0.05",
    method: Literal["nigam-jennings", "newmark"] = "nigam-jennings",
    component: Annotated[
        str | None, typer.Option(metavar="NAME", help="geomean, RotD50 or RotD100 of each pair.")
    ] = None,
    strength: Annotated[str | None, _levels("yield strengths, in g")] = None,
    reduction: Annotated[str | None, _levels("ratios of elastic force to strength")] = None,
    ductility: Annotated[str | None, _levels("ductilities")] = None,
    hardening: Annotated[float, typer.Option(help="Post-yield over initial stiffness.")] = 0.0,
    plot: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Also draw them: png, svg or pdf.")
    ] = None,
    dt: _Dt = None,
    units: _Units = None,
    columns: _Columns = None,
    skip_bad: _SkipBad = False,
    baseline: _Baseline = "none",
    band_pass: _BandPass = None,
    resample: _Resample = None,
    scale: _Scale = 1.0,
    record_table: _RecordTable = None,
) -> None:
    """Print response spectra as CSV: elastic for each component or pair, or inelastic."""
    from fastfrag.files.writing import csv_text
    from fastfrag.motions import spectrum_tables as tables

    period_list = None if periods is None else number_list(periods, "--periods")
    ratios = number_list(damping, "--damping")
    given = {"strength": strength, "reduction": reduction, "ductility": ductility}
    levels = {key: number_list(text, flag(key)) for key, text in given.items() if text is not None}
    kinds = list(map(flag, levels))
    if component is not None:
        kinds.append("--component")
    if method == "newmark":
        kinds.append("--method newmark")
    if len(kinds) > 1:
        raise InputError(f"{kinds[0]} and {kinds[1]} cannot be used together")
    if hardening and not levels:
        raise InputError("--hardening needs --strength, --reduction or --ductility")
    if plot is not None:
        from fastfrag.report import spectrum_plot

        spectrum_plot.check_format(plot)

    components = _read(
        files, dt, units, columns, skip_bad, baseline, band_pass, resample, scale, record_table
    )
    if levels:
        table = tables.inelastic(components, period_list, ratios, *levels.popitem(), hardening)
    elif component is not None:
        table = tables.combined(components, period_list, ratios, component)
    else:
        table = tables.elastic(components, period_list, ratios, method)
    warn(table.warnings)
    if plot is not None:
        spectrum_plot.draw_spectra(table, plot)
    print(csv_text(table.header, table.rows()), end="")


def measures(
    files: _Files,
    periods: Annotated[
        str | None,
        typer.Option(metavar="A,B,..", help="In s, for the usual measures. [default: 1]"),
    ] = None,
    measure: Annotated[
        list[str] | None,
        typer.Option(metavar="NAME", help="In place of the usual ones; may be repeated."),
    ] = None,
    dt: _Dt = None,
    units: _Units = None,
    columns: _Columns = None,
    skip_bad: _SkipBad = False,
    baseline: _Baseline = "none",
    band_pass: _BandPass = None,
    resample: _Resample = None,
    scale: _Scale = 1.0,
    record_table: _RecordTable = None,
) -> None:
    """Print intensity measures as CSV, with a row for each component."""
    from fastfrag.files.writing import csv_text
    from fastfrag.motions.grouping import how_to_pair, records_of
    from fastfrag.motions.measures import measures_named, of_components, usual_names

    if measure and periods is not None:
        raise InputError("--periods is for the usual measures; with --measure, write Sa(1.0)")
    wanted = measures_named(measure or usual_names(number_list(periods or "1", "--periods")))
    components = _read(
        files, dt, units, columns, skip_bad, baseline, band_pass, resample, scale, record_table
    )
    sizes = [len(record.horizontals) for record in records_of(components)]
    # One file's usual measures are no request for those of a pair.
    if any(each.paired for each in wanted) and max(sizes) < 2 and (measure or sum(sizes) > 1):
        advice = how_to_pair("--record-table")
        warn([f"The measures of two horizontals are empty, since no pair was found; {advice}"])
    rows = [
        [c.name, c.acceleration.size, c.dt, *values, c.direction, c.recording]
        for c, values in zip(components, of_components(wanted, components).tolist(), strict=True)
    ]
    header = ["record", "npts", "dt_s", *(each.column for each in wanted), "direction", "recording"]
    print(csv_text(header, rows), end="")


def predict(
    model: Annotated[Path, typer.Argument(help="A study's demand-model.npz, or its folder.")],
    files: _Files,
    settings: Annotated[
        list[str] | None,
        typer.Option(
            "--set", metavar="NAME=VALUE", help="An uncertain parameter's value; may be repeated."
        ),
    ] = None,
    confidence: Annotated[float, typer.Option(help="The probability of the intervals.")] = 0.9,
    angle: Annotated[float, typer.Option(help="Degrees to turn two horizontals by.")] = 0.0,
    dt: _Dt = None,
    units: _Units = None,
    columns: _Columns = None,
    skip_bad: _SkipBad = False,
    baseline: _Baseline = "none",
    band_pass: _BandPass = None,
    resample: _Resample = None,
    scale: _Scale = 1.0,
    record_table: _RecordTable = None,
) -> None:
    """Print a saved model's demands under records as CSV, with intervals and without a solver."""
    from fastfrag.files.writing import csv_text
    from fastfrag.prediction import storage
    from fastfrag.prediction.given_motions import motions_of
    from fastfrag.prediction.table import Row, predicted_rows

    contents = storage.read(model)
    components = _read(
        files, dt, units, columns, skip_bad, baseline, band_pass, resample, scale, record_table
    )
    motions = motions_of(components, contents.features, angle, "--record-table")
    rows = predicted_rows(contents, motions, settings_of(settings), confidence)
    flagged: dict[str, list[str]] = {}
    for row in rows[:: len(contents.regression.demands)]:
        for reason in row.reasons:
            flagged.setdefault(reason, []).append(row.record)
    warn(f"Marked as outside, since {reason}: {some(names)}" for reason, names in flagged.items())
    cells = ((*row[:5], str(row.outside).lower()) for row in rows)
    print(csv_text(Row._fields[:6], cells), end="")


def _read(
    files: list[str],
    dt: float | None,
    units: str | None,
    columns: str | None,
    skip_bad: bool,
    baseline: str,
    band_pass: str | None,
    resample: float | None,
    scale: float,
    record_table: Path | None,
) -> list["Component"]:
    from fastfrag.motions.processing import Processing
    from fastfrag.motions.readers.base import Given
    from fastfrag.motions.record_set import read_record_set

    corners = None if band_pass is None else number_list(band_pass, "--band-pass")
    if corners is not None and len(corners) != 2:
        raise InputError(f"--band-pass: must be two corners, as in 0.1,25, not {band_pass!r}")
    given = parsed(Given, dt=dt, units=units, columns=columns, skip_bad=skip_bad)
    how = parsed(Processing, baseline=baseline, band_pass=corners, resample=resample, scale=scale)
    found = read_record_set(files, given, how, flag, record_table)
    warn(found.warnings)
    return found.components
