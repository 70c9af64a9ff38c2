"""The building types, by the name that a study gives as ``structure.type``."""

from fastfrag.structures.braced.model import BracedFrame
from fastfrag.structures.building import Building
from fastfrag.structures.concrete.model import ConcreteFrame
from fastfrag.structures.custom.model import CustomFrame
from fastfrag.structures.infilled.model import InfilledFrame
from fastfrag.structures.moment.model import MomentFrame
from fastfrag.structures.own_building import OwnBuilding
from fastfrag.structures.shear import ShearBuilding, YieldingOscillator

BUILDING_TYPES: dict[str, type[Building]] = {
    "braced-frame": BracedFrame,
    "concrete-frame": ConcreteFrame,
    "frame": CustomFrame,
    "infilled-frame": InfilledFrame,
    "moment-frame": MomentFrame,
    "opensees": OwnBuilding,
    "oscillator": YieldingOscillator,
    "shear-building": ShearBuilding,
}
