"""The building type ``moment-frame``."""

from functools import cached_property
from typing import Any

from fastfrag.errors import some
from fastfrag.structures.building import DesignCheck, Member
from fastfrag.structures.frame import Frame
from fastfrag.structures.moment.building import build_frame
from fastfrag.structures.moment.eurocode3 import section_class
from fastfrag.structures.moment.eurocode8 import check_frame
from fastfrag.structures.moment.layout import MomentLayout, Sections
from fastfrag.structures.moment.sizing import named_sections, size_frame, steel_mass


class MomentFrame(MomentLayout):
    """Fibre members between rigid or yielding joints, named or sized to Eurocode 8."""

    @cached_property
    def sections(self) -> Sections:
        """The sections, as the study names them or as the design chooses them."""
        named = self.columns and self.beams and self.doublers
        return named_sections(self) if named or not self.design else size_frame(self, self.design)

    def frame(self) -> Frame:
        """Build the model."""
        return build_frame(self, self.sections)

    def steel_mass(self) -> float:
        """The mass in kg of the columns and beams above the ground, on centrelines."""
        return steel_mass(self, self.sections)

    def as_built(self) -> dict[str, Any]:
        """The sections and nominal strengths, which a drawn frame takes from this one."""
        columns, beams = ([[s.name for s in row] for row in rows] for rows in self.sections[:2])
        keys: dict[str, Any] = {
            "columns": columns,
            "beams": beams,
            "nominal_yield_stress": self.nominal_strength,
            "nominal_beam_yield_stress": self.nominal_beam_strength,
        }
        if self.design is not None and self.doublers is None:
            keys["doublers"] = self.sections.doublers
        return keys

    def warnings(self) -> list[str]:
        """Warnings of keys without effect, and of sections too slender for the damage index."""
        warnings = []
        if unused := self._unused_keys():
            warnings.append(
                f"With this plasticity and these panel zones, the frame does not use {some(unused)}"
            )
        if self.indexed and (slender := self._slender_sections()):
            warnings.append(
                "The damage index allows a tenth of a yield rotation to sections worse than "
                f"class 2: {some(sorted(slender))}"
            )
        return warnings

    def _unused_keys(self) -> list[str]:
        unread = []
        if self.panel_zones != "yielding" and self.design is None:
            unread.append("doublers")
        if self.plasticity != "hinges":
            unread.append("hinge_depths")
        if self.plasticity != "deteriorating":
            unread += ["beam_overstrength", "beam_bracing", "composite_beams"]
        return [key for key in unread if getattr(self, key) != type(self).model_fields[key].default]

    def _slender_sections(self) -> set[str]:
        beams = [(s, self.nominal_beam_strength, 0.0) for row in self.sections.beams for s in row]
        columns = [
            (shape, self.nominal_strength, self.gravity(storey, line))
            for storey, row in enumerate(self.sections.columns)
            for line, shape in enumerate(row)
        ]
        return {
            shape.name
            for shape, strength, load in beams + columns
            if section_class(shape, strength, load / (shape.area * strength)) > 2
        }

    def schedule(self) -> list[Member]:
        """The member schedule, in which a role lists its different sections from the left."""
        members = []
        for storey, (columns, beams, doublers) in enumerate(zip(*self.sections, strict=True), 1):
            names, plates = [s.name for s in columns], [f"{1e3 * t:.3g} mm" for t in doublers]
            roles = {
                "outer column": [names[0], names[-1]],
                "inner column": names[1:-1],
                "beam": [beam.name for beam in beams],
                "doublers": plates if any(doublers) else [],
            }
            members += [
                Member(role, storey, " / ".join(dict.fromkeys(each)))
                for role, each in roles.items()
                if each
            ]
        return members

    def design_checks(self) -> list[DesignCheck]:
        """The checks of Eurocode 8, each at the worst place of each storey."""
        if self.design is None:
            return []
        ratios = check_frame(self, self.design, self.sections)
        checks = ratios.storeys | ratios.beams | ratios.columns
        checks["panel shear"] = ratios.panel_shear
        worst = {name: x.reshape(self.storeys, -1).max(axis=1) for name, x in checks.items()}
        return [DesignCheck(name, [x or None for x in row.tolist()]) for name, row in worst.items()]
