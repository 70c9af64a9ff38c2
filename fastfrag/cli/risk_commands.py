"""Commands that work on results from elsewhere."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import fastfrag
from fastfrag.cli.component_commands import show_tests
from fastfrag.cli.printing import Json, flag, parsed, print_columns, print_json, warn
from fastfrag.errors import InputError

if TYPE_CHECKING:
    from fastfrag import AnnualRisk, Fit, HazardCurve

_Imt = Annotated[str | None, typer.Option(metavar="NAME", help="The curve's measure.")]
_Site = Annotated[str | None, typer.Option(metavar="NAME", help="Among the curve's sites.")]
_Units = Annotated[str | None, typer.Option(help="Of the curve's intensity, where it states none.")]
_Time = Annotated[float | None, typer.Option(metavar="YEARS", help="Of the curve's probabilities.")]
_Columns = Annotated[
    str | None, typer.Option(metavar="A,B,..", help="The curve's headings, as in return-period,im.")
]
_Years = Annotated[float, typer.Option(help="For the probability of at least one exceedance.")]
_SecondOrder = Annotated[bool, typer.Option("--second-order", help="Use a fit of the curve.")]
_SHARES = (0.05, 0.16, 0.5, 0.84, 0.95)


def risk(
    hazard: Annotated[Path, typer.Option(metavar="FILE", help="A hazard curve.")],
    median: Annotated[float, typer.Option(metavar="G", help="In g, or SI if no acceleration.")],
    beta: Annotated[float, typer.Option(help="The fragility's dispersion.")],
    imt: _Imt = None,
    site: _Site = None,
    units: _Units = None,
    investigation_time: _Time = None,
    columns: _Columns = None,
    years: _Years = 50.0,
    second_order: _SecondOrder = False,
    as_json: Json = False,
) -> None:
    """Integrate a lognormal fragility over a hazard curve."""
    curve = _curve(hazard, imt, site, units, investigation_time, columns)
    if second_order:
        curve = curve.fitted()
    values = _risk_values(curve, fastfrag.annual_risk(curve, median, beta, years=years))
    if imt is None and curve.measure is not None:
        values["warnings"].append(
            f"--median is taken to be in the hazard curve's {curve.measure}; name the fragility's "
            "measure with --imt to have it checked"
        )
    _show(values, as_json)


def fit(
    kind: Literal["stripes", "ida", "cloud", "tests"],
    file: Annotated[Path, typer.Argument(help="A table of results.")],
    threshold: Annotated[
        str | None, typer.Option(metavar="X", help="The limit state's demand, as 0.02 or 2%.")
    ] = None,
    demand: Annotated[
        str | None, typer.Option(metavar="HEADING", help="The demand's column.")
    ] = None,
    table_columns: Annotated[
        str | None,
        typer.Option(metavar="A,B,..", help="The table's columns, as in im,records,failures."),
    ] = None,
    truncate: Annotated[
        float | None, typer.Option(help="IDA: the highest intensity to use.")
    ] = None,
    estimator: Annotated[
        Literal["auto", "moments", "likelihood"], typer.Option(help="For IDA.")
    ] = "auto",
    collapse: Annotated[
        Literal["auto", "logistic", "censored"], typer.Option(help="For a cloud.")
    ] = "auto",
    predictors: Annotated[
        str | None,
        typer.Option(metavar="A,B,..", help="Tests: columns for an ordinal fit, or all."),
    ] = None,
    confidence: Annotated[
        float | None, typer.Option(help="Tests: of the bounds. [default: 0.95]")
    ] = None,
    hazard: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Go on to annual risk.")
    ] = None,
    imt: _Imt = None,
    site: _Site = None,
    units: _Units = None,
    investigation_time: _Time = None,
    columns: _Columns = None,
    years: _Years = 50.0,
    second_order: _SecondOrder = False,
    seed: int = 0,
    as_json: Json = False,
) -> None:
    """Fit a fragility curve to stripes, IDA, a cloud, or tests of a component."""
    if kind == "tests":
        others = threshold, truncate, hazard, imt, site, units, investigation_time, columns
        chosen = (estimator, collapse, years) != ("auto", "auto", 50.0)
        if any(others) or table_columns or seed or second_order or chosen:
            raise InputError("tests takes only --demand, --predictors and --confidence")
        show_tests(file, demand, predictors, 0.95 if confidence is None else confidence, as_json)
        return
    if predictors or confidence is not None:
        raise InputError("--predictors and --confidence are for tests")
    from fastfrag.risk.result_files.fitting import Choices, fit_file
    from fastfrag.risk.result_files.headings import split_names

    if kind != "ida" and (truncate is not None or estimator != "auto"):
        raise InputError("--truncate and --estimator are for ida")
    if kind != "cloud" and collapse != "auto":
        raise InputError("--collapse is for a cloud")
    curve = None
    if hazard is None:
        if any((imt, site, units, investigation_time, columns, second_order, years != 50)):
            raise InputError("the options of a hazard curve, and --years, need --hazard")
    else:
        curve = _curve(hazard, imt, site, units, investigation_time, columns)
    names = split_names(table_columns) if table_columns else []
    given = Choices(threshold, demand, names, truncate, estimator, collapse, seed)
    found = fit_file(kind, file, given, curve)
    curve = found.hazard.fitted() if found.hazard and second_order else found.hazard
    values = _fit_values(found.fit, curve, years)
    if found.interpolated is not None:
        values["interpolated"] = _fit_values(found.interpolated, curve, years)
        values["warnings"] += values["interpolated"].pop("warnings")
    _show(values, as_json)


def _curve(
    path: Path,
    imt: str | None,
    site: str | None,
    units: str | None,
    time: float | None,
    columns: str | None,
) -> "HazardCurve":
    from fastfrag.risk.hazard.files.raw_curve import HazardGiven
    from fastfrag.risk.hazard.files.reading import read_curve

    given = parsed(HazardGiven, site=site, units=units, investigation_time=time, columns=columns)
    return read_curve(path, given, imt, flag)


def _fit_values(found: "Fit", curve: "HazardCurve | None", years: float) -> dict[str, Any]:
    values: dict[str, Any] = {"identifiable": found.identifiable}
    for name, estimate in (("median", found.median), ("beta", found.beta)):
        values |= {name: estimate and estimate.value, f"{name}_interval": estimate and estimate[1:]}
    if not found.identifiable:
        values |= dict(zip(("median_above", "median_below"), found.median_bounds, strict=True))
        values["warnings"] = [f"The fragility is not identifiable: {found.reason}"]
    values |= found.parameters
    if curve and found.identifiable:
        values |= _risk_values(curve, fastfrag.annual_risk(curve, found, years=years))
    return values | {"warnings": [*found.warnings, *values.get("warnings", ())]}


def _risk_values(curve: "HazardCurve", found: "AnnualRisk") -> dict[str, Any]:
    import numpy as np

    levels = np.interp(_SHARES, found.share_below, found.intensity).tolist()
    values: dict[str, Any] = {"annual_rate": found.annual_rate}
    if found.annual_rate_interval:
        values["annual_rate_interval"] = found.annual_rate_interval
    values |= {"years": found.years, "probability_in_years": found.probability_in_years}
    if found.annual_rate_interval:
        values["probability_in_years_interval"] = found.probability_in_years_interval
    return values | {
        "closed_form_rate": found.closed_form_rate,
        **(curve.coefficients._asdict() if curve.coefficients else {}),
        "extrapolated_share": found.extrapolated_share,
        "deaggregation": {f"{share:.0%}": x for share, x in zip(_SHARES, levels, strict=True)},
        "warnings": [*curve.warnings, *found.warnings],
    }


def _show(values: dict[str, Any], as_json: bool) -> None:
    warn(values.get("warnings", ()))
    if as_json:
        print_json(values)
        return
    _print_values(values)
    if "interpolated" in values:
        print("\nFitted instead to each record's capacity, interpolated between the stripes:")
        _print_values(values["interpolated"])


def _interval_text(kind: str, value: float, low: float, high: float) -> str:
    from fastfrag.report.wording import FITTED_KINDS, NO_BOUND
    from fastfrag.uncertainty.estimate import meaningful_ends

    ends = meaningful_ends(value, low, high) if kind in FITTED_KINDS else (low, high)
    return "({} to {})".format(*(NO_BOUND if end is None else f"{end:.4g}" for end in ends))


def _print_values(values: dict[str, Any]) -> None:
    rows = [] if values.get("identifiable", True) else [["fragility", "not identifiable", ""]]
    for key, value in values.items():
        if isinstance(value, float) and key != "years":
            span = values.get(f"{key}_interval")
            name = key.replace("in_years", f"in {values.get('years', 0):g} years")
            interval = _interval_text(key, value, *span) if span else ""
            rows.append([name.replace("_", " "), f"{value:.4g}", interval])
    for share, level in values.get("deaggregation", {}).items():
        rows.append([f"{share} of the rate is from below", f"{level:.4g}", ""])
    print_columns(rows)
