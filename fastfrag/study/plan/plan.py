"""What a study will do, settled once the model's periods are known and before any analysis."""

from dataclasses import dataclass, field

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.fragility.limit_states import LimitState
from fastfrag.motions.intensity import Measure
from fastfrag.motions.library import Library
from fastfrag.risk.hazard.curve import HazardCurve
from fastfrag.risk.loss.components import Placed
from fastfrag.solvers.survey import Survey
from fastfrag.study.keys.study import Study
from fastfrag.study.methods.stripes.keys import TargetTable
from fastfrag.study.methods.stripes.motions import StripeSet
from fastfrag.study.plan.models import Models

#: The methods that sample synthetic earthquakes.
SAMPLING = ("surrogate", "monte-carlo", "importance", "subset")


@dataclass(frozen=True)
class Plan:
    """A study that is ready to run.

    Attributes
    ----------
    variations
        The variables that are drawn in each run of the method, by that run's name. The first is
        the study's own, and the others are for comparison.
    library, intensity
        The motions of a cloud or an IDA.
    median_stripes
        One motion a stripe, where single variables are analysed under that.
    other_selection
        A cloud's motions when they are ranked by their other component.
    analyses
        The most that the study will run.
    """

    study: Study
    title: str
    method: str
    solver: str
    models: Models
    survey: Survey
    states: dict[str, LimitState]
    measure: Measure
    hazard: HazardCurve | None
    variations: dict[str, list[str]]
    warnings: list[str]
    analyses: int = 0
    library: Library | None = None
    intensity: Floats = field(default_factory=lambda: np.empty(0))
    stripes: list[StripeSet] = field(default_factory=list)
    median_stripes: list[StripeSet] = field(default_factory=list)
    components: list[Placed] = field(default_factory=list)
    other_selection: tuple[Library, Floats] | None = None

    @property
    def repeats(self) -> int:
        """The analyses to repeat in OpenSees, beyond the budget."""
        return min(self.study.analysis.cross_check, self.analyses) * (self.solver == "compiled")

    @property
    def leading_state(self) -> str:
        """The one whose failures are studied: as chosen, or named collapse, or the last."""
        named = [name for name in self.states if name.lower() == "collapse"]
        return self.study.sensitivity.state or [*named, *reversed(self.states)][0]

    @property
    def target(self) -> TargetTable | None:
        """The table of the stripes' spectrum, if they have one, with its motions settled."""
        table = self.study.target
        if table is None or table.spectrum == "none":
            return None
        if table.motions != "records-or-artificial":
            return table
        motions = "selected" if self.study.motions.records else "artificial"
        return table.model_copy(update={"motions": motions})

    def sole_capacity(self, state: str) -> str | None:
        """The name of the drawn capacity that is a state's only threshold, if one is."""
        own = self.states[state]
        names = [name for _, name in own.capacities if name in self.models.names]
        return names[0] if names and len(own.thresholds) == 1 else None

    @property
    def models_per_motion(self) -> int:
        """One, unless something is uncertain."""
        return self.study.uncertainty.models_per_motion if self.models.names else 1
