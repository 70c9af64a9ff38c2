"""The loss of a building at one intensity, from a table of its demands."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import stdtrit

from fastfrag.arrays import Floats
from fastfrag.risk.loss.demands import Demands
from fastfrag.risk.loss.intervals import allowing_for_total_losses, within_bounds
from fastfrag.risk.loss.inventory import inventory
from fastfrag.risk.loss.outcome import FRACTILES, Losses, building_losses, largest_mean_loss
from fastfrag.risk.loss.repairs import simulate_repairs
from fastfrag.risk.loss.replacement import collapses_in_file, demolition_in_file
from fastfrag.risk.loss.tables import LossFile
from fastfrag.uncertainty.estimate import Estimate
from fastfrag.uncertainty.vectors import generator

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Loss:
    """The loss at one intensity, in the currency of the costs.

    Attributes
    ----------
    mean
        The mean loss. Its 95% interval reflects the number of analyses, or of sampled demands.
    fractiles
        The loss by its probability of not being exceeded.
    by_group, by_storey
        The parts of the mean. Storey 0 holds demolition and collapse, and the last the roof.
    probabilities
        The probabilities of a demolition and of a collapse.
    damage
        Each component's mean share without damage and in each state, if the building stands.
    samples
        The Monte Carlo samples of the total loss.
    warnings
        What was left out or assumed.
    """

    mean: Estimate
    fractiles: dict[float, float]
    by_group: dict[str, float]
    by_storey: dict[int, float]
    probabilities: dict[str, float]
    damage: dict[str, list[float]]
    samples: Floats
    warnings: list[str]

    def to_frame(self) -> "pd.DataFrame":
        """A table of the mean loss of each group."""
        import pandas as pd

        return pd.DataFrame(self.by_group.items(), columns=["group", "loss"])


def assess(given: LossFile, demands: Demands, warnings: list[str]) -> Loss:
    """The loss from repairs, demolition and collapse together."""
    placed = inventory(given, given.storeys or demands.storeys, warnings)
    if 2 in {key[2] for key in demands.columns} and {each.direction for each in placed} == {1}:
        warnings.append("No component is in direction 2, so its demands damage nothing")
    demands, collapsed = collapses_in_file(given, demands, warnings)
    repeats, rng = -(-given.realisations // len(demands)), generator(given.seed, "building loss")
    repairs = simulate_repairs(placed, demands, repeats, given.any_direction, given.seed)
    demolished = demolition_in_file(given, demands, warnings)
    losses = building_losses(repairs, given, demolished, collapsed, rng)
    storeys: dict[int, float] = {}
    for (_, storey), values in sorted(losses.parts.items(), key=lambda part: part[0][1]):
        storeys[storey] = storeys.get(storey, 0.0) + float(values.mean())
    standing = 1 - collapsed + 1e-300
    return Loss(
        _mean(losses, largest_mean_loss(given), warnings),
        dict(zip(FRACTILES, np.quantile(losses.samples, FRACTILES).tolist(), strict=True)),
        {group: float(values.mean()) for group, values in losses.by_group().items()},
        storeys,
        {name: float(chance.mean()) for name, chance in losses.chances.items()},
        {name: np.average(p, 0, standing).tolist() for name, p in repairs.damage.items()},
        losses.samples.ravel(),
        warnings,
    )


def _mean(losses: Losses, most: float, warnings: list[str]) -> Estimate:
    """The mean loss, with Student's interval over the analyses."""
    each = losses.expected
    mean = float(each.mean())
    if each.size == 1:
        warnings.append("One analysis shows no scatter, so the mean's interval has no width")
        return within_bounds(Estimate(mean, mean, mean), most)
    error = float(stdtrit(each.size - 1, 0.975) * each.std(ddof=1) / each.size**0.5)
    student = Estimate(mean, mean - error, mean + error)
    widened = allowing_for_total_losses(student, losses.total, each, each.size, most)
    return within_bounds(widened, most)
