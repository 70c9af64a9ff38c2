"""A small skew storey in three dimensions, in kips and inches, for each thing understood there."""

from dataclasses import replace

import numpy as np

from fastfrag.structures.scripts.tape_model import TapeModel
from fastfrag.structures.space.sensors import Corner
from tests.structures.scripts.translation.made_up import INCH, MOTION, RAYLEIGH, TIMES, tape_of

BOTH = replace(MOTION, second=7.0 * np.sin(2 * np.pi * TIMES / 0.3) * np.minimum(8 * TIMES, 1))
FIBRES = "section Fiber 1 -GJ 4e6; patch rect 1 4 3 -6 -2 7 3"
COLUMN = "element forceBeamColumn 1 1 2 1 1"


def model_of(script, second=2, demands=(), damping=None):
    """The model of a script of one storey, from node 1 to node 2, with z upwards."""
    corners = (Corner(1, 1, 2), Corner(1, 4, 3)) if second else ()
    heights = (144 * INCH,)
    return TapeModel(
        tape_of(script), (1, 2), heights, INCH, 1, 3, damping, demands, second, corners
    )


def storey(
    section=FIBRES,
    rule="Lobatto 1 1 3",
    geometry="PDelta 1 1. 0.4 0.",
    column=COLUMN,
    more="",
    loads="",
    damping=RAYLEIGH,
):
    """A yielding ``column`` from node 1 to 2, a skew beam on to 3, and a prop from 4 to 3."""
    return f"""model basic -ndm 3 -ndf 6
        node 1 0. 0. 0.; node 2 0. 0. 144.; node 3 200. 90. 144.; node 4 200. 90. 0.
        fix 1 1 1 1 1 1 1; fix 4 1 1 1 1 0 1
        mass 2 0.25 0.25 0.05 0. 0. 300.; mass 3 0.1 0.1 0.1 40. 0. 0.
        uniaxialMaterial Steel01 1 30. 29000. 0.05; uniaxialMaterial Elastic 2 3e6
        uniaxialMaterial Steel01 3 2000. 1.3e7 0.05; uniaxialMaterial Steel01 4 1200. 6e6 0.1
        uniaxialMaterial Steel01 5 10. 30. 0.2; uniaxialMaterial Elastic 6 30. 0. 12.
        uniaxialMaterial Elastic 7 2e5 0. 5e4; uniaxialMaterial Elastic 8 4e4
        section Elastic 2 29000. 28. 450. 250. 11000. 300.; {section}
        beamIntegration {rule}; geomTransf {geometry}; geomTransf Linear 2 0. 1. 1.
        {column}
        element elasticBeamColumn 2 2 3 20. 29000. 11000. 90. 300. 600. 2
        element elasticBeamColumn 3 4 3 2 2
        {more}
        pattern Plain 1; load 2 1. -2. -60. 20. 30. 40.; load 3 0. 0. -40. 0. 0. 0.; {loads}
        factors 1 1.
        {damping}"""


_PATCHES = """section Fiber 1 -torsion 2; patch quad 1 2 3 -6. -3. 5. -2. 6. 1. -5. 2.
    patch quadr 1 1 2 -1. 3. 1. 3. 1. 5. -1. 4.; patch circ 1 3 2 1. -4. 0.5 2. 20. 250.
    layer straight 1 3 0.8 8. -5. 6. 5.; layer straight 1 1 2. -7. 1. -9. 3.
    layer circ 1 3 0.5 1. 2. 4. 10. 200.; fiber -3. 6. 1.5 1"""
_TWISTED = (
    "section Fiber 3 -GJ 4e6; patch rect 1 4 3 -6 -2 7 3; section Aggregator 1 2 T -section 3"
)
_DISPLACED = "element dispBeamColumn 1 1 2 1 1 -mass 0.001"
_UNIFORM = "eleLoad -ele 1 -type -beamUniform 0.05 -0.03 -0.1; eleLoad -range 2 3 -type"
_SPRINGS = """element zeroLength 8 4 2 -mat 5 6 7 7 -dir 1 2 4 6 -orient 1. 2. 0.5 0. 1. 1.
    element zeroLength 9 1 3 -mat 6 6 7 -dir 2 3 5 -doRayleigh 1"""
_LINKS = """element twoNodeLink 8 4 2 -mat 6 5 6 7 -dir 1 2 3 5 -orient 0. 1. 0.2 -doRayleigh
    element twoNodeLink 9 1 3 -mat 6 7 -dir 1 4
    element twoNodeLink 10 4 3 -mat 5 6 -dir 2 3 -shearDist 0.2 0.9 -orient 0. 0. 1. 1. 1. 0."""
_BARS = """element truss 8 1 3 0.2 1 -rho 0.0002 -doRayleigh 1; element corotTruss 9 4 2 0.2 1
    model basic -ndm 3 -ndf 3; node 5 100. 0. 90.; node 6 0. 0. 90.; fix 6 1 1 1
    mass 5 0.1 0. 0.; fix 5 0 1 1; element Truss 10 6 5 0.1 1; equalDOF 2 5 1
    model basic -ndm 3 -ndf 6"""
_TRUSS_FLAGS = "; ".join(
    f"element {name} {tag} 1 3 0.05 1 -rho 0.0001 -cMass 0 -doRayleigh 1"
    for tag, name in enumerate(("truss", "Truss", "corotTruss", "CorotTruss"), 8)
)
_OTHER_FLAGS = f"""{_TRUSS_FLAGS}; geomTransf Linear 3 0. 1. 1. -jntOffset 4. 1. 2. -3. 5. -6.
    element elasticBeamColumn 12 4 2 1. 29000. 11000. 9. 3. 6. 3 -mass 0.0002
    node 5 100. 0. 90. -ndf 3; node 6 0. 0. 90. -ndf 3; fix 5 0 1 1; fix 6 1 1 1
    element Truss 13 6 5 0.1 1; equalDOF 2 5 1"""
_BODIES = """node 5 60. 70. 144.; mass 5 0.1 0.1 0. 0. 0. 500.; rigidDiaphragm 3 5 2 3
    node 6 30. -20. 160.; mass 6 0.05 0.05 0.05 0. 0. 0.; rigidLink beam 2 6
    node 7 200. 90. 144.; mass 7 0.02 0.02 0.02 0. 0. 0.; rigidLink bar 3 7; fix 7 0 0 0 1 1 1
    fix 5 0 0 1 1 1 0"""
CASES = {
    "offsets and loads": storey(
        geometry="PDelta 1 1. 0.4 0. -jntOffset 2. -3. 8. 1. 2. -9.",
        column=f"{COLUMN} -mass 0.001 -iter 20 1e-10",
        loads=f"{_UNIFORM} -beamUniform -0.1 0.06",
    ),
    "patches": storey(_PATCHES, column="element nonlinearBeamColumn 1 1 2 3 1 1"),
    "torsion in series": storey(_TWISTED),
    "torsion in parallel": storey(_TWISTED, "Legendre 1 1 3", column=_DISPLACED),
    "hinges": storey(
        "section Uniaxial 3 3 Mz; section Aggregator 1 4 My -section 3",
        "HingeRadau 1 1 9. 1 12. 2",
    ),
    "shear": storey(
        "section Aggregator 1 3 Mz 2 P 4 My 8 Vz 2 T 7 Vy; "
        "section Elastic 3 29000. 28. 450. 250. 11000. 300. 0.1 0.3",
        "HingeEndpoint 1 1 9. 2 12. 3",
    ),
    "fibre hinges": storey(rule="HingeRadau 1 1 9. 1 12. 2", damping="eigen 3; modalDamping 0.05"),
    "springs": storey(more=_SPRINGS),
    "links": storey(more=_LINKS),
    "trusses": storey(more=_BARS),
    "other flags": storey(
        column="element nonlinearBeamColumn 1 1 2 3 1 1 -iter 20 1e-12 -mass 0.001 "
        "-integration Legendre",
        more=_OTHER_FLAGS,
    ),
    "rigid bodies": storey(more=_BODIES),
}
