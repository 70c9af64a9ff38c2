"""The shear of a joint's web panel, after Skiadopoulos, Elkady and Lignos (2021)."""

import math
from typing import NamedTuple

from fastfrag.errors import InputError
from fastfrag.structures.materials import Multilinear
from fastfrag.structures.shapes import SHEAR_RATIO, Shape

_FAR = 200  # yield distortions, to which the last slope is drawn


class PanelZone(NamedTuple):
    """The distortion at yield, and the shears (N) at one, four and six times that."""

    distortion: float
    shears: tuple[float, float, float]

    def spring(self, beam_depth: float) -> Multilinear:
        """The law of the panel's moment against its distortion."""
        first, fourth, sixth = self.shears
        points = {1: first, 4: fourth, _FAR: fourth + (sixth - fourth) * (_FAR - 4) / 2}
        return Multilinear(tuple((k * self.distortion, v * beam_depth) for k, v in points.items()))


def panel_zone(
    column: Shape, beam_depth: float, doubler: float, modulus: float, strength: float
) -> PanelZone:
    """A panel's backbone, by equations (19) to (26) of Bosco et al. (2023).

    Their (23) takes the whole panel's thickness off the flange's width; the model's authors take
    only the web's, as here.
    """

    def stiffness(shear_area: float, inertia: float) -> float:
        """Shear and bending in series: (19) to (21) for the panel, (24) to (26) for a flange."""
        return modulus / (1 / (SHEAR_RATIO * shear_area) + beam_depth**2 / (12 * inertia))

    web = (column.web + doubler) * (column.depth - column.flange)
    whole = stiffness(web, column.inertia + doubler * (column.depth - 2 * column.flange) ** 3 / 12)
    flange = stiffness(column.width * column.flange, column.width * column.flange**3 / 12)
    share = 2 * flange / whole
    flanges, stress = 2 * (column.width - column.web) * column.flange, strength / math.sqrt(3)
    # Equation (22) at yield, and (23) at four and six times its distortion.
    first = stress * web * (0.58 * share + 0.88) / (1 - share) if share < 1 else math.inf
    fourth = stress * (1.10 * web + (0.93 * share + 0.015) * flanges)
    sixth = stress * (1.15 * web + (1.05 * share + 0.020) * flanges)
    if not first < fourth:
        raise InputError(
            f"panel_zones: the flanges of {column.name} are too stiff for the model of a yielding "
            f"panel that is {beam_depth:.3g} m deep"
        )
    return PanelZone(first / whole, (first, fourth, sixth))
