"""Choosing light IPE beams and HE columns that pass the checks of Eurocode 8."""

from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from threadpoolctl import threadpool_limits

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import InputError
from fastfrag.structures.moment.eurocode8 import check_frame
from fastfrag.structures.moment.layout import DesignTable, MomentLayout, Sections
from fastfrag.structures.shapes import STEEL_DENSITY, Shape, catalogue

_BEAM, _OUTER, _INNER = 0, 1, 2  # the groups, in the order of _ROLES
_SEARCHED_STOREYS = 10  # a taller frame would take minutes
_ROLES = ("beams", "outer columns", "inner columns")


def steel_mass(layout: MomentLayout, sections: Sections) -> float:
    """The mass of the frame's columns and beams, in kg."""
    columns, beams = ([[s.area for s in row] for row in rows] for rows in sections[:2])
    return STEEL_DENSITY * float(
        np.sum(np.dot(layout.heights, columns)) + np.sum(np.dot(beams, layout.widths))
    )


def named_sections(layout: MomentLayout) -> Sections:
    """The sections that the study names. What it leaves open is an empty list, or no doubler."""
    lines = layout.bays + 1
    return Sections(
        layout.shapes(layout.columns, lines) if layout.columns else [],
        layout.shapes(layout.beams, layout.bays) if layout.beams else [],
        layout.grid(layout.doublers or [[0.0]], lines),
    )


def size_frame(layout: MomentLayout, design: DesignTable) -> Sections:
    """Choose what the study leaves open. Doublers are whole millimetres."""
    sections = named_sections(layout)
    with threadpool_limits(1):
        if not (sections.columns and sections.beams):
            sections = _Sizer(layout, design).sized()
        if layout.doublers is None:
            needed = np.ceil(1e3 * check_frame(layout, design, sections).doublers) / 1e3
            sections = sections._replace(doublers=needed.tolist())
    return sections


class _Sizer:
    """A search for light sections, in which no column is lighter than the one above it.

    A choice is an array of storeys by groups, each an index into the group's series of shapes.
    """

    def __init__(self, layout: MomentLayout, design: DesignTable) -> None:
        self._layout, self._design, self._named = layout, design, named_sections(layout)
        beams, columns = _series("IPE"), _series(design.column_series)
        self._series = beams, columns, columns
        self._largest = np.array([len(series) - 1 for series in self._series])
        open_beams, open_columns = not self._named.beams, not self._named.columns
        self._open = np.array([open_beams, open_columns, open_columns and layout.bays > 1])

    def sized(self) -> Sections:
        """The lightest sections that the search finds to pass.

        It starts from the lightest frame, and then again from the best one with a whole storey made
        lighter. A heavier beam asks for heavier columns, so one group alone often cannot be
        lowered.
        """
        best = self._feasible(np.zeros((self._layout.storeys, 3), dtype=np.int64))
        mass = np.inf
        while len(best) <= _SEARCHED_STOREYS and self._mass(best) < mass:
            mass = self._mass(best)
            for storey in range(len(best)):
                start = best.copy()
                start[storey] = np.maximum(start[storey] - 2, 0)
                with suppress(InputError):
                    best = min(best, self._feasible(self._regular(start)), key=self._mass)
        return self._sections(best)

    def _feasible(self, choice: Integers) -> Integers:
        """A choice that passes: groups are raised until it does, then lowered where possible."""
        while (step := self._step(choice)) is not None:
            choice = step
        while (lighter := next(filter(self._passes, self._lighter(choice)), None)) is not None:
            choice = lighter
        return choice

    def _mass(self, choice: Integers) -> float:
        return steel_mass(self._layout, self._sections(choice))

    def _sections(self, choice: Integers) -> Sections:
        shapes = [
            [series[k] for series, k in zip(self._series, row, strict=True)] for row in choice
        ]
        bays, named = self._layout.bays, self._named
        return Sections(
            named.columns or [[outer, *[inner] * (bays - 1), outer] for _, outer, inner in shapes],
            named.beams or [[beam] * bays for beam, _, _ in shapes],
            named.doublers,
        )

    def _ratios(self, choice: Integers) -> tuple[Floats, Floats]:
        """The worst ratio of each storey, and of each group that is open."""
        ratios = check_frame(self._layout, self._design, self._sections(choice))
        storeys, beams, columns = (np.max(list(each.values()), axis=0) for each in ratios[:3])
        groups = (
            beams.max(axis=1),
            columns[:, [0, -1]].max(axis=1),
            columns[:, 1:-1].max(axis=1, initial=0),
        )
        return storeys, np.column_stack(groups) * self._open

    def _passes(self, choice: Integers) -> bool:
        return all(ratios.max() <= 1 for ratios in self._ratios(choice))

    def _step(self, choice: Integers) -> Integers | None:
        """The next heavier choice, or None if this one passes.

        Beams come first, since the columns are designed for their strength.
        """
        storeys, groups = self._ratios(choice)
        failing = groups > 1
        if failing[:, _BEAM].any():
            failing[:, _OUTER:] = False
        if not failing.any():
            return self._stiffened(choice, storeys) if storeys.max() > 1 else None
        if exhausted := np.argwhere(failing & (choice == self._largest)).tolist():
            storey, group = exhausted[0]
            raise self._refusal(f"strong enough for the {_ROLES[group]} of storey {storey + 1}")
        return self._regular(choice + failing)

    def _stiffened(self, choice: Integers, storeys: Floats) -> Integers:
        """The one step around the worst storey that helps it most for its steel."""
        worst, mass = int(storeys.argmax()), self._mass(choice)
        near = [(worst, group) for group in range(3)]
        if worst > 0:
            near.append((worst - 1, _BEAM))
        options = []
        for storey, group in near:
            if self._open[group] and choice[storey, group] < self._largest[group]:
                options.append(choice.copy())
                options[-1][storey, group] += 1
        if not options:
            raise self._refusal(f"stiff enough for storey {worst + 1}")

        def gain(option: Integers) -> float:
            added = self._mass(option) - mass
            return round(float(storeys[worst] - self._ratios(option)[0][worst]) / added, 12)

        return max(map(self._regular, options), key=gain)

    def _lighter(self, choice: Integers) -> Iterator[Integers]:
        for storey, group in np.argwhere((choice > 0) & self._open)[::-1].tolist():
            option = choice.copy()
            option[storey, group] -= 1
            if (option == self._regular(option)).all():
                yield option

    def _regular(self, choice: Integers) -> Integers:
        """The choice, with its columns raised no more than the rules between neighbours need."""
        regular, step = choice.copy(), self._design.column_step
        if not self._design.lighter_inner_columns:
            regular[:, _INNER] = regular[:, _OUTER:].max(axis=1)
        columns = regular[:, _OUTER:]
        columns[::-1] = np.maximum.accumulate(columns[::-1], axis=0)
        if step is not None:
            for storey in range(1, len(columns)):
                columns[storey] = np.maximum(columns[storey], columns[storey - 1] - step)
        return regular

    def _refusal(self, cause: str) -> InputError:
        return InputError(
            f"design: no listed shape is {cause}; name the sections, or change column_series, "
            "behaviour_factor or the loads"
        )


def _series(prefix: str) -> list[Shape]:
    shapes = (shape for shape in catalogue().values() if shape.name.startswith(prefix))
    return sorted(shapes, key=lambda shape: shape.area)
