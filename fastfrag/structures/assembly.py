"""A frame under construction, for building types to fill."""

from dataclasses import dataclass, field

from fastfrag.structures.elements import ROTATION, Element, Spring, Truss, X, Y
from fastfrag.structures.frame import Damping, Frame, Node, RigidLink, Tie
from fastfrag.structures.materials import Elastic, Material
from fastfrag.structures.probes import Instruments, Probe, StrainGauge, StressGauge


@dataclass
class Assembly:
    """The parts so far. Methods that add a node or an element return its index."""

    nodes: list[Node] = field(default_factory=list)
    elements: list[Element] = field(default_factory=list)
    ties: list[Tie] = field(default_factory=list)
    links: list[RigidLink] = field(default_factory=list)
    member_masses: list[tuple[int, float]] = field(default_factory=list)
    gauges: list[StrainGauge] = field(default_factory=list)
    splices: list[StressGauge] = field(default_factory=list)
    probes: list[Probe] = field(default_factory=list)
    _leaders: dict[tuple[int, int], int] = field(default_factory=dict)

    def node(self, node: Node) -> int:
        """Add a node."""
        self.nodes.append(node)
        return len(self.nodes) - 1

    def element(self, element: Element) -> int:
        """Add an element."""
        self.elements.append(element)
        return len(self.elements) - 1

    def tie(self, leader: int, follower: int, freedom: int) -> None:
        """Make ``follower`` move with ``leader``, or with whatever node that one follows."""
        leader = self._leaders[follower, freedom] = self._leaders.get((leader, freedom), leader)
        self.ties.append(Tie(leader, follower, (freedom,)))

    def follower(self, x: float, y: float, *leaders: int | None) -> int:
        """Add a node that moves as one of ``leaders`` does in each freedom, or else freely."""
        fixed = [k is not None and self.nodes[k].fixed[f] for f, k in enumerate(leaders)]
        node = self.node(Node(x, y, (fixed[X], fixed[Y], fixed[ROTATION])))
        for freedom, leader in enumerate(leaders):
            if leader is not None and not fixed[freedom]:
                self.tie(leader, node, freedom)
        return node

    def hinge(self, joint: int, spring: Material | None) -> int:
        """Add a node that moves with ``joint`` but turns against ``spring``, or freely."""
        node = self.follower(self.nodes[joint].x, self.nodes[joint].y, joint, joint, None)
        if spring is not None:
            self.element(Spring((joint, node), ROTATION, spring))
        return node

    def leaning_column(self, x: float, floors: list[int], weights: list[float]) -> None:
        """Add pin-ended bars that sway with ``floors`` and carry the other ``weights`` (N)."""
        below = self.node(Node(x, self.nodes[floors[0]].y, fixed=(True, True, True)))
        steel = Elastic(200e9)
        area = max(sum(weights), 1.0) / 20e6  # a stress at which it hardly shortens
        for floor, weight in zip(floors[1:], weights, strict=True):
            height, load = self.nodes[floor].y, (0.0, -weight, 0.0)
            node = self.node(Node(x, height, fixed=(False, False, True), load=load))
            self.tie(floor, node, X)
            self.element(Truss((below, node), area, steel, "corotational"))
            below = node

    def frame(
        self, floors: list[int], damping: Damping, yield_drifts: tuple[float, ...] = ()
    ) -> Frame:
        """Freeze the parts."""
        nodes, elements, ties = tuple(self.nodes), tuple(self.elements), tuple(self.ties)
        instruments = Instruments(tuple(self.gauges), tuple(self.splices), tuple(self.probes))
        added = tuple(self.links), tuple(self.member_masses)
        return Frame(
            nodes, elements, tuple(floors), ties, damping, instruments, yield_drifts, *added
        )
