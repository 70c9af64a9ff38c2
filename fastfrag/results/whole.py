"""The results as a whole, and their file."""

import json
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from pydantic import Field, ValidationError

from fastfrag.errors import StorageError
from fastfrag.files.text import read_text
from fastfrag.results.designs import Optimisation, Sweep
from fastfrag.results.estimates import Analyses, LimitStateResult, Repeat
from fastfrag.results.figures import Figures, Motions, Structure
from fastfrag.results.losses import LossCase
from fastfrag.results.part import Part
from fastfrag.results.proof import Proof
from fastfrag.results.tables import (
    DemandModelSummary,
    RankedMeasure,
    Sensitivity,
    Stripe,
    SurrogateSummary,
)

if TYPE_CHECKING:
    import pandas as pd

FORMAT_VERSION = 1


class Results(Part):
    """Everything that a study found.

    Attributes
    ----------
    solver_reason
        Why the solver is OpenSees, where it is.
    proof
        How the translation of the user's own model compared with OpenSees, where one was tried.
    intensity_component, hazard_component
        ``single``, ``geomean``, ``RotD50`` or ``RotD100``; None if the hazard does not say.
    hazard_made_up
        Whether the hazard curve is an example's, so that the annual figures are of no real site.
    leading_state
        The limit state that the report leads with.
    probability_basis
        The event that each probability is conditional on.
    hazard_coefficients
        ``(k0, k1, k2)``, where the rates come from a second-order curve.
    ranking
        A cloud's intensity measures for each quantity, the most efficient first.
    demand_model
        The validation of ``demand-model.npz``, where the study wrote one.
    adjustments
        By rule, how many parts of the drawn models it had to make possible, and out of how many.
    losses
        One case for each model of the columns; the first is the study's own.
    sweep
        Its cases hold the estimates. The structure and the motions are those of the first.
    optimisation
        With it, the other results are those of the last design that was verified.
    study
        The study with every default filled in.
    folder
        Where the report, the tables and the store are.
    """

    format_version: int = FORMAT_VERSION
    title: str
    method: str
    solver: str
    solver_reason: str | None = None
    proof: Proof | None = None
    intensity: str
    intensity_unit: str
    intensity_component: str
    hazard_component: str | None = None
    hazard_made_up: bool = False
    probability_basis: str | None = None
    analyses: Analyses
    limit_states: dict[str, LimitStateResult]
    leading_state: str
    years: float | None = None
    hazard_coefficients: tuple[float, float, float] | None = None
    stripes: list[Stripe] = Field(default_factory=list)
    ranking: dict[str, list[RankedMeasure]] = Field(default_factory=dict)
    sensitivity: Sensitivity | None = None
    surrogates: list[SurrogateSummary] = Field(default_factory=list)
    demand_model: DemandModelSummary | None = None
    adjustments: dict[str, tuple[int, int]] = Field(default_factory=dict)
    losses: list[LossCase] = Field(default_factory=list)
    sweep: Sweep | None = None
    optimisation: Optimisation | None = None
    cross_check: list[Repeat] = Field(default_factory=list)
    warnings: list[str]
    study: dict[str, Any]
    versions: dict[str, str]
    structure: Structure
    motions: Motions
    figures: Figures
    folder: Path = Field(exclude=True)

    @classmethod
    def load(cls, folder: str | PathLike[str]) -> Self:
        """Read the results that a run wrote to ``folder``."""
        path = Path(folder, "results.json")
        try:
            stored = json.loads(read_text(path))
            if stored["format_version"] > FORMAT_VERSION:
                raise StorageError(f"{path}: was written by a newer fastfrag; upgrade to read it")
            return cls.model_validate(stored | {"folder": path.parent})
        except (json.JSONDecodeError, KeyError, TypeError, ValidationError) as error:
            raise StorageError(f"{path}: does not hold fastfrag results: {error}") from None

    def to_frame(self) -> "pd.DataFrame":
        """One row for each limit state and quantity, and in a sweep for each case."""
        import pandas as pd

        if self.sweep is not None:
            return pd.DataFrame(self.sweep.rows())
        rows = [
            {"limit_state": name, "quantity": quantity, **interval._asdict()}
            for name, state in self.limit_states.items()
            for quantity, interval in state.intervals()
        ]
        return pd.DataFrame(rows, columns=["limit_state", "quantity", "value", "low", "high"])

    def analyses_frame(self) -> "pd.DataFrame":
        """The table of ``analyses.csv``."""
        import pandas as pd

        return pd.read_csv(self.folder / "analyses.csv")
