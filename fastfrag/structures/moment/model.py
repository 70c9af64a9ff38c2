"""The building type ``moment-frame``."""

from functools import cached_property
from typing import Any

from fastfrag.errors import some
from fastfrag.structures.building import DesignCheck, Member
from fastfrag.structures.frame import Frame
from fastfrag.structures.moment.building import build_frame
from fastfrag.structures.moment.eurocode3 import section_class
from fastfrag.structures.moment.eurocode8 import Ratios, check_frame
from fastfrag.structures.moment.layout import MomentLayout, Sections
from fastfrag.structures.moment.sizing import named_sections, size_frame, steel_mass


class MomentFrame(MomentLayout):
    """Fibre members between rigid or yielding joints, named or sized to Eurocode 8."""

    @cached_property
    def sections(self) -> Sections:
        """Named or chosen."""
        named = self.columns and self.beams and self.doublers
        return named_sections(self) if named or not self.design else size_frame(self, self.design)

    def frame(self) -> Frame:
        """Build the model."""
        return build_frame(self, self.sections)

    def steel_mass(self) -> float:
        """Of the columns and beams above the ground, on centrelines."""
        return steel_mass(self, self.sections)

    def as_built(self) -> dict[str, Any]:
        """A drawn frame is neither sized nor classified again."""
        columns, beams = ([[s.name for s in row] for row in rows] for rows in self.sections[:2])
        sized = self.design is not None and self.doublers is None
        return {
            "columns": columns,
            "beams": beams,
            "nominal_yield_stress": self.nominal_strength,
            "nominal_beam_yield_stress": self.nominal_beam_strength,
        } | ({"doublers": self.sections.doublers} if sized else {})

    def warnings(self) -> list[str]:
        """What it was given and does not use, and what its damage index cannot judge."""
        return self._unused_keys() + self._slender_sections()

    def _unused_keys(self) -> list[str]:
        hinged = self.plasticity == "deteriorating"
        applies = {
            "doublers": self.panel_zones == "yielding" or self.design,
            "hinge_depths": self.plasticity == "hinges",
            "beam_overstrength": hinged,
            "beam_bracing": hinged,
        }
        fields = type(self).model_fields
        unused = [k for k, x in applies.items() if not x and getattr(self, k) != fields[k].default]
        text = f"With this plasticity and these panel zones, the frame does not use {some(unused)}"
        return [text] * bool(unused)

    def _slender_sections(self) -> list[str]:
        beams = [(s, self.nominal_beam_strength, 0.0) for row in self.sections.beams for s in row]
        columns = [
            (shape, self.nominal_strength, self.gravity(storey, line))
            for storey, row in enumerate(self.sections.columns)
            for line, shape in enumerate(row)
        ]
        slender = {
            shape.name
            for shape, strength, load in beams + columns
            if self.indexed and section_class(shape, strength, load / (shape.area * strength)) > 2
        }
        text = "The damage index allows a tenth of a yield rotation to sections worse than class 2"
        return [f"{text}: {some(sorted(slender))}"] * bool(slender)

    def schedule(self) -> list[Member]:
        """A role lists its different sections from the left."""
        members = []
        for storey, (columns, beams, doublers) in enumerate(zip(*self.sections, strict=True), 1):
            names, plates = [s.name for s in columns], [f"{1e3 * t:.3g} mm" for t in doublers]
            roles = {
                "outer column": [names[0], names[-1]],
                "inner column": names[1:-1],
                "beam": [beam.name for beam in beams],
                "doublers": plates * any(doublers),
            }
            members += [
                Member(role, storey, " / ".join(dict.fromkeys(each)))
                for role, each in roles.items()
                if each
            ]
        return members

    def design_checks(self) -> list[DesignCheck]:
        """The worst place of each storey."""
        if self.design is None:
            return []
        ratios: Ratios = check_frame(self, self.design, self.sections)
        checks = (
            ratios.storeys | ratios.beams | ratios.columns | {"panel shear": ratios.panel_shear}
        )
        return [
            DesignCheck(
                name, [x or None for x in each.reshape(self.storeys, -1).max(axis=1).tolist()]
            )
            for name, each in checks.items()
        ]
