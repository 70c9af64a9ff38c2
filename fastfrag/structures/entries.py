"""Keys that take one entry for all, or one for each storey, member, wall or other part.

``counts`` gives the number of parts of each kind, as in ``{"storey": 3, "member": 21}``, with the
finest kind last. Where two kinds are equally many, a list is read by the finer.
"""

from collections.abc import Mapping, Sequence
from typing import Annotated, TypeAlias, TypeVar

from fastfrag.schema import OneOrMore, error_at

_Value = TypeVar("_Value")

#: The type of such a key. A single value stands for a list of one.
OneOrEach: TypeAlias = Annotated[tuple[_Value, ...], OneOrMore]


def fits(values: Sequence[object], counts: Mapping[str, int]) -> bool:
    """Whether a list has one entry, or one for each part of some kind."""
    return len(values) in (1, *counts.values())


def check_entries(
    key: str, values: Sequence[object] | None, counts: Mapping[str, int], *, in_row: bool = False
) -> None:
    """Refuse a list that does not fit. For parts ``in_row``, an outer and an inner entry do too."""
    ways = {2: "for the outer and the inner ones"} if in_row and max(counts.values()) > 1 else {}
    ways |= {count: f"for each {part}" for part, count in counts.items()}
    if values is not None and len(values) not in (1, *ways):
        longer = [f"{count} {way}" for count, way in ways.items() if count > 1]
        raise error_at(key, f"has {len(values)} entries; give {', or '.join(['1', *longer])}")


def spread(values: Sequence[_Value], count: int) -> list[_Value]:
    """The entries of ``count`` parts, from one each, one for all, or an outer and an inner one."""
    if len(values) == count:
        return list(values)
    return [values[0] if place in (0, count - 1) else values[-1] for place in range(count)]


def entry_at(values: Sequence[_Value], counts: Mapping[str, int], **place: int) -> _Value:
    """The entry of one part. ``place`` gives its index, from 0, for each kind in ``counts``."""
    if len(values) == 1:
        return values[0]
    kind_by_count = {count: part for part, count in counts.items()}
    return values[place[kind_by_count[len(values)]]]
