"""The repair of a moment frame's columns, as Elkady, Ghimire and Lignos (2018) count it."""

from collections.abc import Mapping, Sequence

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.fragility.columns import ColumnModel, column_damage
from fastfrag.risk.loss.repairs import Repairs
from fastfrag.risk.loss.tables import LossTable

COLUMNS = "columns"
_YIELDED = 1e-4  # a plastic rotation; fibres with rounded corners show a trace of one before that


def with_columns(
    repairs: Repairs,
    table: LossTable,
    model: ColumnModel,
    web_slenderness: Sequence[Sequence[float]],
    demands: Sequence[Mapping[str, float]],
    rng: np.random.Generator,
) -> Repairs:
    """The repairs, and those of the columns that yielded. Slendernesses are storeys by lines."""
    found, shape = Repairs(dict(repairs.costs)), next(iter(repairs.costs.values())).shape

    def read(name: str) -> Floats:
        return np.array([each.get(name, 0.0) for each in demands])

    for storey, row in enumerate(web_slenderness, 1):
        for line, slenderness in enumerate(row, 1):
            rotation, plastic, axial = (
                read(f"column_{name}_{storey}_{line}")
                for name in ("rotation", "plastic_rotation", "gravity_ratio")
            )
            counted = np.minimum(rotation, 0.5) * (plastic > _YIELDED)
            chances = column_damage(
                counted, model, web_slenderness=slenderness, axial_ratio=np.minimum(axial, 1.0)
            )
            # One draw a column serves every model, so that their differences are not noise.
            draws = rng.random((table.frames, *shape, 1))
            states = np.sum(draws > np.cumsum(chances, axis=-1)[:, None, :-1], axis=-1)
            found.add(COLUMNS, storey, np.array([0.0, *table.column_costs])[states].sum(axis=0))
    return found
