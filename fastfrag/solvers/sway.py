"""The frame whose modes both solvers find, and from which the damping follows."""

from dataclasses import replace

from fastfrag.structures.elements import Truss
from fastfrag.structures.frame import Frame
from fastfrag.structures.materials import Elastic, Pinching


def in_sway(frame: Frame) -> Frame:
    """The frame with half of each strut: gravity presses both of a wall's, but a sway only one."""
    elements = list(frame.elements)
    for index, element in enumerate(elements):
        if isinstance(element, Truss) and isinstance(element.material, Pinching):
            strain, stress = element.material.points[0]
            elements[index] = replace(element, material=Elastic(0.5 * stress / strain))
    return frame if tuple(elements) == frame.elements else replace(frame, elements=tuple(elements))
