"""The summary that ``fastfrag run`` prints of its results."""

from fastfrag.cli.printing import print_columns
from fastfrag.report import wording
from fastfrag.results import LimitStateResult, Optimisation, Results, Sweep, setting_cell
from fastfrag.uncertainty.estimate import Estimate

_LISTED_CASES = 40


def print_summary(results: Results) -> None:
    """Print the answers, the count of analyses, and where the report is."""
    if results.sweep is not None:
        _print_sweep(results, results.sweep)
    elif results.optimisation is not None:
        _print_optimisation(results.optimisation)
    elif len(results.stripes) == 1:
        _print_single_stripe(results)
    else:
        _print_states(results)
    counts = results.analyses
    print(f"{counts.total} analyses: {counts.reused} reused, {counts.failed} failed")
    print(f"Report: {results.folder / 'report.html'}")


def _print_states(results: Results) -> None:
    for kind, label in wording.quantity_labels(results).items():
        print(f"{label} (95% interval)")
        rows = []
        for name, state in results.limit_states.items():
            value, span = "not determined", ""
            if interval := getattr(state, kind):
                value, span = wording.with_interval(interval, kind, plain=True)
            rows.append([f"  {name}", value, span and f"({span})", _remark(state, kind)])
        print_columns(rows)
    _print_interpolated(results)
    annual = [(case.columns, case.annual) for case in results.losses if case.annual]
    if annual:
        hazard = ", made-up hazard" if results.hazard_made_up else ""
        print(f"Expected annual loss{hazard} (95% interval)")
        texts = [(name, *wording.with_interval(x, "loss", plain=True)) for name, x in annual]
        print_columns([[f"  columns: {name}", value, f"({span})"] for name, value, span in texts])


def _remark(state: LimitStateResult, kind: str) -> str:
    if kind == "probability" and state.surrogate_probability is not None:
        return f"surrogate alone {wording.percent(state.surrogate_probability, plain=True)}"
    if kind == "probability_in_years":
        others = state.probability_in_other_years.items()
        return ", ".join(f"{wording.percent(p.value, plain=True)} in {n}" for n, p in others)
    return wording.against_target(state, plain=True) if kind == "annual_rate" else ""


def _print_interpolated(results: Results) -> None:
    for name, state in results.limit_states.items():
        if (fit := state.interpolated) is not None:
            print(f"{name}, fitted instead to each motion's interpolated capacity (95% interval)")
            labels = wording.quantity_labels(results).items()
            print_columns([[f"  {x}", _text(getattr(fit, kind), kind)] for kind, x in labels])


def _print_single_stripe(results: Results) -> None:
    (stripe,) = results.stripes
    print(f"Demands at {results.intensity} = {stripe.level:g} {results.intensity_unit}")
    rows = [["", "mean", "largest", "median"]]
    for name, demand in stripe.demands.items():
        values = demand.mean, demand.largest, demand.counted_median
        cells = ["not determined" if x is None else wording.figure(x, plain=True) for x in values]
        rows.append([f"  {name}", *cells])
    print_columns(rows)
    print(f"Analyses that reached each limit state, of {stripe.analyses}")
    print_columns([[f"  {name}", str(count)] for name, count in stripe.exceeded.items()])
    if results.losses:
        print("Mean loss (95% interval)")
        means = [(case.columns, case.stripes[0].mean) for case in results.losses]
        print_columns([[f"  columns: {name}", _text(mean, "loss")] for name, mean in means])


def _text(interval: Estimate | None, kind: str) -> str:
    if interval is None:
        return "not determined"
    return "{} ({})".format(*wording.with_interval(interval, kind, plain=True))


def _print_sweep(results: Results, sweep: Sweep) -> None:
    if labels := wording.quantity_labels(results):
        kind, label = next(iter(labels.items()))
        print(f"{label} (95% interval)")
        rows = [["case", *sweep.keys, results.leading_state]]
        for number, case in enumerate(sweep.cases[:_LISTED_CASES], 1):
            found = {name: x for name, own, x in case.estimates() if own == kind}
            text = "failed" if case.error else _text(found.get(results.leading_state), kind)
            cells = (str(setting_cell(case.settings.get(key, ""))) for key in sweep.keys)
            rows.append([str(number), *cells, text])
        print_columns(rows)
    failed = sum(case.error is not None for case in sweep.cases)
    print(f"{len(sweep.cases)} cases, {failed} failed: {results.folder / 'sweep.csv'}")


def _print_optimisation(found: Optimisation) -> None:
    last = found.verifications[-1]
    print("Verified design" if found.feasible else "No feasible design. The last that failed:")
    rows = [[f"  {key}", str(setting_cell(value))] for key, value in last.settings.items()]
    rows.append([f"  {wording.cost_label(found).lower()}", wording.figure(last.cost, plain=True)])
    if found.value is not None and found.objective == "life-cycle-cost":
        rows.append(["  life-cycle cost", _text(found.value, "cost")])
    for name in last.predicted:
        kind, limit = wording.risk_kind(name), found.limits.get(name)
        against = f", limit {wording.of_kind(limit, kind, plain=True)}" if limit else ""
        rows.append([f"  {name}", _text(last.verified.get(name), kind) + against])
    print_columns(rows)
