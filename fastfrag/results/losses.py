"""Losses, in the currency of the study's costs."""

from pydantic import Field

from fastfrag.results.part import Part, StoredEstimate


class StripeLoss(Part):
    """The loss at one level.

    Attributes
    ----------
    fractiles
        The loss's fractiles, by their shares: 0.05, 0.16, 0.5, 0.84 and 0.95.
    by_group, by_group_and_storey
        The parts of the mean. A group's last storey is the roof.
    demolition, collapse
        The probabilities of demolition and of collapse.
    """

    level: float
    mean: StoredEstimate
    fractiles: dict[float, float]
    by_group: dict[str, float]
    by_group_and_storey: dict[str, list[float]]
    demolition: float
    collapse: float


class LossCase(Part):
    """The losses under one model of the ``columns``. The ``annual`` one needs a hazard curve."""

    columns: str
    stripes: list[StripeLoss]
    annual: StoredEstimate | None = None
    annual_by_group: dict[str, float] = Field(default_factory=dict)
    if_failed_exceeded: StoredEstimate | None = None
    if_failed_not_exceeded: StoredEstimate | None = None
