"""Work that several cases of one study share."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

_Value = TypeVar("_Value")


class Memo:
    """Keeps the ``size`` values that were last used, with the warnings that came with them."""

    def __init__(self, size: int = 0) -> None:
        self._size, self._kept = size, OrderedDict[Hashable, tuple[Any, list[str]]]()

    def get(
        self,
        key: Hashable,
        compute: Callable[[list[str]], _Value],
        warnings: list[str] | None = None,
    ) -> _Value:
        """The value of ``key``, which must hold all that it depends on. No caller may change it."""
        if key not in self._kept:
            noted: list[str] = []
            self._kept[key] = compute(noted), noted
        self._kept.move_to_end(key)
        value: _Value
        value, noted = self._kept[key]
        if len(self._kept) > self._size:
            self._kept.popitem(last=False)
        if warnings is not None:
            warnings += noted
        return value
