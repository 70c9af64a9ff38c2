"""From the rows of a study or a table to the components of a building."""

import math
from collections.abc import Iterator
from pathlib import Path

from fastfrag.errors import InputError, some
from fastfrag.files.headed import Headed
from fastfrag.risk.loss import components
from fastfrag.risk.loss.components import AT_LEVELS, STRUCTURAL, Curve, Kind, Limit, Placed, Scatter
from fastfrag.risk.loss.databases import Databases, quantity_unit
from fastfrag.risk.loss.tables import ComponentRow, LossSettings
from fastfrag.units import G

#: Each demand of a user's own component, its offset, and the size of its unit.
_DEMANDS = {
    "drift": (components.DRIFT, 0, 1.0),
    "residual-drift": (components.RESIDUAL, 0, 1.0),
    "acceleration": (components.ACCELERATION, 0, G),
    "ceiling-acceleration": (components.ACCELERATION, 1, G),
}
_NUMBERS = (
    "quantity",
    "theta_0",
    "theta_1",
    "quantity_scatter",
    "medians",
    "betas",
    "costs",
    "cost_cov",
)


def inventory(settings: LossSettings, storeys: int, warnings: list[str]) -> list[Placed]:
    """A file of components takes the place of the list."""
    databases, placed, kinds = Databases(settings), [], dict[str, Kind]()
    incomplete: dict[str, None] = {}
    for place, row in _rows(settings):
        try:
            kind = _own(row) if row.medians else kinds.get(row.id) or databases.kind(row.id)
            if kind is None:
                incomplete[row.id] = None
                continue
            if kinds.setdefault(row.id, kind) != kind:
                raise InputError(f"{row.id} is described otherwise above")
            quantity, scatter = (
                _in_units(row, kind),
                Scatter(row.quantity_family, row.quantity_scatter),
            )
            placed += [
                Placed(
                    kind,
                    row.group or _group(kind),
                    storey,
                    direction,
                    quantity,
                    row.blocks,
                    scatter,
                )
                for storey in row.storeys(storeys)
                for direction in row.directions(kind.directional)
            ]
        except ValueError as error:
            raise InputError(f"{place}: {error}") from None
    if incomplete:
        cause = f"the fragilities of {some(list(incomplete))} are marked incomplete"
        if not placed:
            raise InputError(f"{cause}; give them medians and costs of your own")
        warnings.append(f"Some components are left out, since {cause}; give them medians and costs")
    if free := [name for name, kind in kinds.items() if not (kind.costs or kind.loss)]:
        warnings.append(f"No costs are given for {some(free)}, so their damage adds no loss")
    return placed


def _rows(settings: LossSettings) -> Iterator[tuple[str, ComponentRow]]:
    if settings.component_file is None:
        for number, each in enumerate(settings.components or (), 1):
            yield f"components (entry {number})", each
        return
    table = Headed.read(Path(settings.component_file))
    for row in table.rows:
        cells = {key or "id": cell for key, cell in table.entries(row).items()}
        if table.decimal_comma:
            cells |= {key: cells[key].replace(",", ".") for key in _NUMBERS if key in cells}
        yield table.place(row), ComponentRow.parse(cells, table.place(row))


def _own(row: ComponentRow) -> Kind:
    """Its costs are means, and lognormal."""
    (demand, offset, size), medians = _DEMANDS[row.demand or "drift"], row.medians or ()
    betas, spread = (row.betas or ()) * len(medians), math.log1p(row.cost_cov**2)
    limits = (Limit(size * m, Scatter(size=beta)) for m, beta in zip(medians, betas, strict=False))
    costs = (
        Curve((x * math.exp(-spread / 2),), scatter=Scatter(size=spread**0.5))
        for x in row.costs or ()
    )
    return Kind(row.id, demand, offset, demand not in AT_LEVELS, tuple(limits), tuple(costs))


def _in_units(row: ComponentRow, kind: Kind) -> float:
    """The number of the units that the costs are for."""
    size, measure = kind.unit
    if not measure or (row.unit is None and (size, measure) == (1, "count")):
        return row.quantity
    if row.unit is None or quantity_unit(row.unit)[1] != measure:
        usual = {"count": "ea", "length": "m or ft", "area": "m2 or ft2"}[measure]
        raise InputError(f"{row.id} is priced by its {measure}, so its unit must be {usual}")
    return row.quantity * quantity_unit(row.unit)[0] / size


def _group(kind: Kind) -> str:
    if kind.name.startswith("B.10."):
        return STRUCTURAL
    return "acceleration-sensitive" if kind.demand in AT_LEVELS else "drift-sensitive"
