"""The range of strain at which a rectangular tube brace fractures at mid-length."""

from typing import Literal

from fastfrag.structures.shapes import Shape

#: A factor, and the powers of the wall's slenderness, of the brace's, and of E over Fy.
_FITS = {"hsiao": (0.1435, -0.4, -0.3, 0.2), "sen": (0.554, -0.75, -0.47, 0.21)}


def fracture_strain_range(
    model: Literal["hsiao", "sen"], tube: Shape, length: float, modulus_over_yield: float
) -> float:
    """The limit of Hsiao, Lehman and Roeder (2013) or of Sen, Roeder, Lehman and Berman (2019).

    Both were fitted to strains of displacement-based elements a sixteenth of the brace long, and do
    not carry over to a coarser mesh.
    """
    wall, slenderness = max(tube.width, tube.depth) / tube.web, length / tube.least_radius
    factor, a, b, c = _FITS[model]
    return float(factor * wall**a * slenderness**b * modulus_over_yield**c)
