"""The stress at a point of a section, from the strain that was recorded there."""

from fastfrag_kernels.frames.materials.choice import respond
from fastfrag_kernels.jit import Floats, kernel
from fastfrag_kernels.lanes import rows


@kernel
def strain_to_stress(law: int, parameters: Floats, state: Floats, history: Floats) -> None:
    """Replace a ``history`` of strain by that of stress. Every array ends in an axis of lanes.

    ``state`` holds the law's old and new rows, and starts as zeros.
    """
    values, old, new = rows(history), rows(state[0]), rows(state[1])
    for step in range(history.shape[0]):
        values[step] = respond(law, state.shape[1], rows(parameters), old, new, values[step])[0]
        old, new = new, old
