"""Many models under one motion a stripe: the third analysis type of Bosco et al. (2023)."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.fragility.curve import Fragility, NotIdentifiableError
from fastfrag.fragility.ida import capacity, fit_capacities
from fastfrag.fragility.limit_states import Observations
from fastfrag.fragility.stripes import fit_analyses
from fastfrag.uncertainty.vectors import generator


@dataclass(frozen=True, eq=False)
class UnderMedianMotion:
    """All the scatter is that of the ``models``, which keep their numbers at every level."""

    levels: Floats
    observed: Observations
    models: Integers
    seed: int
    failed_exceed: bool

    def fragility(self, state: int, failed_exceed: bool) -> Fragility:
        """The curve that is fitted to the counts at each stripe."""
        exceeded = self.observed.exceeded(state, failed_exceed)
        return fit_analyses(self.levels, exceeded, self.models, generator(self.seed, "bootstrap"))

    def dispersion_about(self, median: object, state: int) -> tuple[float, str] | None:
        """The dispersion of the counts or, within one stripe, of where each model crosses."""
        exceeded = self.observed.exceeded(state, self.failed_exceed)
        shares = np.array([exceeded[self.levels == x].mean() for x in np.unique(self.levels)])
        # Shares that fall from one stripe to the next show the motions, and not the models.
        if np.sum((shares > 0) & (shares < 1)) >= 2 and np.all(np.diff(shares) >= 0):
            with suppress(NotIdentifiableError):
                return self.fragility(state, self.failed_exceed).beta.value, "counts"
        ratios, numbers = self.observed.finished_ratios(state), np.unique(self.models)
        each = [self.models == number for number in numbers]
        values, side = np.array(
            [capacity(self.levels[at], ratios[at], exceeded[at]) for at in each]
        ).T
        # A crossing next to a collapse is only bracketed, which shows nothing of the scatter.
        middles = np.sqrt(np.unique(self.levels)[1:] * np.unique(self.levels)[:-1])
        if np.isclose(values[:, None], middles, rtol=1e-12).any(axis=1).mean() > 0.5:
            return None
        if not side.any():
            return float(np.log(values).std(ddof=1)), "capacities"
        try:
            rng = generator(self.seed, "bootstrap")
            return fit_capacities(values, side, numbers, rng).beta.value, "capacities"
        except NotIdentifiableError:
            return None
