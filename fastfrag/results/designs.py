"""The results of a sweep, and of an optimisation."""

import json
from collections.abc import Iterator
from typing import Any

from pydantic import Field

from fastfrag.results.estimates import LimitStateResult
from fastfrag.results.part import Part, StoredEstimate
from fastfrag.uncertainty.estimate import Estimate


def setting_cell(value: Any) -> Any:
    """A setting as one cell of a table: a list or a table becomes its text."""
    return json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict | bool) else value


class SweepCase(Part):
    """One study of a sweep. One that failed has an ``error``, and no results."""

    settings: dict[str, Any]
    error: str | None = None
    first_period_s: float | None = None
    steel_mass_kg: float | None = None
    intensity: str | None = None
    intensity_unit: str | None = None
    limit_states: dict[str, LimitStateResult] = Field(default_factory=dict)
    annual_loss: StoredEstimate | None = None
    warnings: list[str] = Field(default_factory=list)

    def estimates(self) -> Iterator[tuple[str | None, str, Estimate]]:
        """The case's estimates, each after its limit state and its quantity."""
        for name, state in self.limit_states.items():
            yield from ((name, quantity, interval) for quantity, interval in state.intervals())
        if self.annual_loss is not None:
            yield None, "annual_loss", self.annual_loss


class Sweep(Part):
    """The ``cases`` of a sweep, and all the ``keys`` that any of them sets."""

    keys: list[str]
    cases: list[SweepCase]

    def rows(self) -> Iterator[dict[str, Any]]:
        """The rows of ``sweep.csv``. A case without estimates has one row, which says why."""
        for number, case in enumerate(self.cases, 1):
            start = {"case": number} | {k: setting_cell(case.settings.get(k)) for k in self.keys}
            start["status"] = "failed" if case.error else "ok"
            keys = "intensity", "intensity_unit", "first_period_s", "steel_mass_kg"
            end = {key: getattr(case, key) for key in keys} | {"message": None}
            found = [(name, quantity, *estimate) for name, quantity, estimate in case.estimates()]
            columns = "limit_state", "quantity", *Estimate._fields
            for cells in found:
                yield start | dict(zip(columns, cells, strict=True)) | end
            if not found:
                message = case.error or "; ".join(case.warnings)
                yield start | dict.fromkeys(columns) | end | {"message": message}


class Design(Part):
    """A design with its predicted risks.

    ``cost`` is the steel's mass in kg if that is the objective, and otherwise the initial cost.
    """

    settings: dict[str, Any]
    cost: float
    predicted: dict[str, StoredEstimate]


class Verification(Design):
    """A design with what a whole study of it found, on samples that the search never saw.

    ``effort`` is that study's budget and pool over the usual ones.
    """

    verified: dict[str, StoredEstimate]
    effort: int = 1
    passed: bool


class Optimisation(Part):
    """The outcome of an optimisation.

    Attributes
    ----------
    design, value
        The settings of the design that passed its verification, and its objective; None if none
        is ``feasible``.
    saving
        The share of the objective that the risk model would save with no margin for verifying.
    front
        The designs that the risk model finds no other to beat in both cost and risk. They are not
        verified.
    """

    objective: str
    limits: dict[str, float]
    accept: str
    feasible: bool
    design: dict[str, Any] | None = None
    value: StoredEstimate | None = None
    saving: float = 0.0
    verifications: list[Verification]
    front: list[Design]

    def front_rows(self) -> Iterator[dict[str, Any]]:
        """The rows of ``pareto.csv``."""
        cost = "steel_mass_kg" if self.objective == "steel-weight" else "initial_cost"
        for each in self.front:
            risks = {
                name + ("" if end == "value" else f"_{end}"): x
                for name, interval in each.predicted.items()
                for end, x in interval._asdict().items()
            }
            yield {k: setting_cell(v) for k, v in each.settings.items()} | {cost: each.cost} | risks
