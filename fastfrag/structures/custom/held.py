"""The materials of a frame's tables that are named by other materials."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

from fastfrag.errors import suggestion
from fastfrag.schema import error_at
from fastfrag.structures.materials.keys import MaterialKeys

#: Each level is built, hashed and run by a call within the last.
_DEEPEST = 20


def check_held_materials(tables: Mapping[str, MaterialKeys]) -> None:
    """Refuse a name that is not among the tables, and names that lead in a circle."""
    held: dict[str, list[str]] = {name: [] for name in tables}
    for name, table in tables.items():
        for key, other in table.held():
            if other not in tables:
                cause = f"there is no material {other!r}; {suggestion(other, tables)}"
                raise error_at(f"materials.{name}.{key}", cause)
            held[name].append(other)
    try:
        inner_first = list(TopologicalSorter(held).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        cause = f"holds itself: {' holds '.join(map(repr, circle))}"
        raise error_at(f"materials.{circle[0]}", cause) from None
    depths: dict[str, int] = {}
    for name in inner_first:
        depths[name] = max((depths[other] + 1 for other in held[name]), default=0)
        if depths[name] > _DEEPEST:
            raise error_at(f"materials.{name}", f"holds materials more than {_DEEPEST} deep")
