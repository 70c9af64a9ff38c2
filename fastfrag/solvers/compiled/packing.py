"""The compiled solver's way in for a frame, whether it lies in a plane or in space."""

from fastfrag.solvers.compiled.packed import Packed
from fastfrag.solvers.compiled.plane_packing import pack_in_plane, unsupported_in_plane
from fastfrag.solvers.compiled.space_packing import pack_in_space, unsupported_in_space
from fastfrag.structures.frame import AnyFrame
from fastfrag.structures.space.frame import SpaceFrame


def unsupported(frame: AnyFrame) -> str | None:
    """Name a part of the frame that the compiled solver lacks, if there is one."""
    if isinstance(frame, SpaceFrame):
        return unsupported_in_space(frame)
    return unsupported_in_plane(frame)


def pack(frame: AnyFrame) -> Packed:
    """Lay a supported frame out."""
    if isinstance(frame, SpaceFrame):
        return pack_in_space(frame)
    return pack_in_plane(frame)
