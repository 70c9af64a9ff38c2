"""What a method is: its keys, its part of the plan, and its run."""

from abc import ABC, abstractmethod
from typing import Any, ClassVar

from fastfrag.study.keys.study import Study
from fastfrag.study.plan.inputs import Inputs
from fastfrag.study.plan.plan import Plan
from fastfrag.study.session.findings import Findings
from fastfrag.study.session.session import Session


class Method(ABC):
    """A way to go from analyses to estimates. An instance is its own part of one study's plan.

    Attributes
    ----------
    name
        The value of ``analysis.method`` that chooses it.
    tables
        The tables that it adds to a study file: by name a `Spec`, or ``Spec | None``.
    samples
        Whether it samples synthetic earthquakes, and so gives probabilities.
    aimed
        Whether its analyses depend on the limit states' thresholds.
    joins_designs
        Whether one surrogate may stand in for its runs of many designs.
    analyses
        The most analyses that it will run.
    reads
        The settings that it uses, among those that only some methods do.
    trains_surrogate
        Whether it trains a surrogate, and so saves a demand model unless it is told not to.
    """

    name: ClassVar[str]
    tables: ClassVar[dict[str, Any]] = {}
    samples: ClassVar[bool] = False
    aimed: ClassVar[bool] = False
    joins_designs: ClassVar[bool] = False
    analyses: int
    reads: frozenset[str] = frozenset()
    trains_surrogate = False

    @abstractmethod
    def __init__(self, plan: Plan, inputs: Inputs, warnings: list[str]) -> None:
        """Refuse what the method cannot do, choose its motions, and set ``analyses``."""

    @classmethod
    def own_settings(cls, study: Study) -> list[str]:
        """The settings in its own tables that a study gives, and that would change its answer."""
        return []

    @abstractmethod
    def run(self, session: Session) -> Findings:
        """Run the analyses. The limit states are the session's, to which a sweep may add."""
