"""The results of a study: all that ``results.json`` holds and that the report is drawn from."""

from fastfrag.results.designs import (
    Design,
    Optimisation,
    Sweep,
    SweepCase,
    Verification,
    setting_cell,
)
from fastfrag.results.estimates import (
    Analyses,
    Estimates,
    Failure,
    LimitStateResult,
    Repeat,
    Variation,
)
from fastfrag.results.figures import (
    Curve,
    Exceedance,
    Figures,
    Ida,
    MemberRow,
    Motions,
    Scatter,
    Structure,
    VariableRow,
)
from fastfrag.results.losses import LossCase, StripeLoss
from fastfrag.results.tables import (
    Match,
    RankedMeasure,
    Sensitivity,
    SensitivityRow,
    Stripe,
    StripeDemand,
    SurrogateSummary,
)
from fastfrag.results.whole import Results

__all__ = [
    "Analyses",
    "Curve",
    "Design",
    "Estimates",
    "Exceedance",
    "Failure",
    "Figures",
    "Ida",
    "LimitStateResult",
    "LossCase",
    "Match",
    "MemberRow",
    "Motions",
    "Optimisation",
    "RankedMeasure",
    "Repeat",
    "Results",
    "Scatter",
    "Sensitivity",
    "SensitivityRow",
    "Stripe",
    "StripeDemand",
    "StripeLoss",
    "Structure",
    "SurrogateSummary",
    "Sweep",
    "SweepCase",
    "VariableRow",
    "Variation",
    "Verification",
    "setting_cell",
]
