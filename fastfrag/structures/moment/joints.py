"""Beam-to-column joints: where each member's end is attached."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from fastfrag.structures.assembly import Assembly
from fastfrag.structures.elements import ROTATION, ElasticBeam, Spring
from fastfrag.structures.materials import Material

_STIFF = 10.0  # a panel's sides, in rigidities of its column; they are also very short


class Face(NamedTuple):
    """A node, and the rigid arm from it to the member's end."""

    node: int
    arm: tuple[float, float] = (0.0, 0.0)


@dataclass(frozen=True)
class Joint:
    """A joint of a given ``width`` and ``depth``, which are zero in a centreline model.

    In a yielding one, ``centre`` turns with the beams and ``twin`` with the columns, and
    ``rigidities`` are the column's.
    """

    centre: int
    width: float = 0.0
    depth: float = 0.0
    twin: int | None = None
    rigidities: tuple[float, float] = (0.0, 0.0)

    def column_face(
        self, parts: Assembly, side: int, geometry: Literal["linear", "p-delta"]
    ) -> Face:
        """The face for a column: above the joint if ``side`` is 1, and below it if -1."""
        reach, at = side * self.depth / 2, parts.nodes[self.centre]
        if self.twin is None:
            return Face(self.centre, (0.0, reach))
        tip = parts.follower(at.x, at.y + reach, None, None, self.centre)
        self._arm(parts, self.centre, tip, geometry)
        return Face(parts.follower(at.x, at.y + reach, tip, tip, self.twin))

    def beam_face(self, parts: Assembly, side: int) -> Face:
        """The face for a beam: to the joint's right if ``side`` is 1, and to its left if -1."""
        reach, at = side * self.width / 2, parts.nodes[self.centre]
        if self.twin is None:
            return Face(self.centre, (reach, 0.0))
        tip = parts.follower(at.x + reach, at.y, self.centre, None, self.twin)
        self._arm(parts, self.twin, tip, "linear")
        return Face(parts.follower(at.x + reach, at.y, tip, tip, self.centre))

    def _arm(
        self, parts: Assembly, root: int, tip: int, geometry: Literal["linear", "p-delta"]
    ) -> None:
        axial, flexural = self.rigidities
        parts.element(ElasticBeam((root, tip), _STIFF * axial, _STIFF * flexural, geometry))


def yielding_joint(
    parts: Assembly, rigid: Joint, law: Material, rigidities: tuple[float, float]
) -> tuple[Joint, int]:
    """Let a joint shear. Return it and its spring's element.

    It is a hinged cross, which moves the middles of the panel's four sides just as Gupta and
    Krawinkler's parallelogram does, with fewer unknowns.
    """
    twin = parts.hinge(rigid.centre, None)
    spring = parts.element(Spring((rigid.centre, twin), ROTATION, law))
    return Joint(rigid.centre, rigid.width, rigid.depth, twin, rigidities), spring
