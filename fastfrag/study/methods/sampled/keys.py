"""The tables of a study that belong to the methods that sample synthetic earthquakes."""

from functools import partial
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from fastfrag.errors import InputError
from fastfrag.motions.synthesis.model import PARAMETERS, RANGES, NearFaultModel
from fastfrag.risk.sampling.given_proposal import GivenProposal, Remapping
from fastfrag.risk.sampling.subset import LevelCount, LevelProbability, SubsetSettings
from fastfrag.schema import Spec, Whole
from fastfrag.study.keys.tables import parameter_named
from fastfrag.uncertainty.distributions import Distribution, Uncertain, draw

#: The proposal of Sonwani et al. (2021), section 4.3.
_PAPERS_PROPOSAL = {
    "magnitude": {"distribution": "normal", "mean": 8.5, "std": 1.0, "lower": 6.0, "upper": 9.0},
    "distance_km": {"distribution": "lognormal", "median": 6.0, "cov": 0.45},
    "pulse_amplitude_error": {"distribution": "normal", "mean": 0.15, "std": 0.187},
}


def _proposal(value: Any) -> Any:
    """The distributions are read as those of ``[motions]`` are, with their units."""
    if isinstance(value, str):
        if value.lower() not in ("adapted", "sonwani"):
            raise ValueError(f"must be adapted, sonwani or a table of distributions, not {value!r}")
        value = _PAPERS_PROPOSAL if value.lower() == "sonwani" else {}
    if not isinstance(value, dict):
        return value
    table = {parameter_named(name): entry for name, entry in value.items()}
    model = NearFaultModel.parse(table)
    for name in table:
        if not isinstance(getattr(model, name), Distribution):
            raise ValueError(f"{name} must be a distribution")
    return {name: getattr(model, name) for name in table}


class ImportanceTable(Spec):
    """``[importance]``. Without distributions, the proposal is adapted."""

    proposal: Annotated[dict[str, Uncertain], BeforeValidator(_proposal)] = Field(
        default_factory=dict
    )

    def sampler(self, model: NearFaultModel, dimension: int) -> GivenProposal:
        """The given proposal for the model's vectors."""
        remappings = {}
        for name, proposed in self.proposal.items():
            lower, upper = RANGES[name]
            maps = (
                partial(draw, each, lower=lower, upper=upper)
                for each in (getattr(model, name), proposed)
            )
            try:
                remappings[PARAMETERS.index(name)] = Remapping.between(*maps)
            except InputError as error:
                raise InputError(f"importance.proposal.{name}: {error}") from None
        return GivenProposal(dimension, remappings)


class SubsetTable(Spec):
    """``[subset]``: what the chains run ``on``, and `SubsetSettings`."""

    on: Literal["surrogate", "solver"] = "surrogate"
    samples: Annotated[Whole, Field(ge=10, le=1_000_000)] | None = None
    level_probability: LevelProbability = 0.1
    max_levels: LevelCount = 10

    def settings(self, budget: int) -> SubsetSettings:
        """The settings of the levels. On the solver, the budget by default pays for three."""
        direct = self.on == "solver"
        usual = int((budget - 1) / (3 - 2 * self.level_probability)) if direct else 4000
        if direct and (self.samples or 0) > budget:
            raise InputError(
                f"samples: {self.samples} a level are more than the budget of {budget}"
            )
        given = self.model_dump(exclude={"on"}) | {"samples": self.samples or max(usual, 10)}
        return SubsetSettings.parse(given)
