"""The text of a frame's parts, whose hash is the key of stored analyses."""

from collections.abc import Callable
from dataclasses import MISSING, dataclass, field, fields
from operator import attrgetter
from typing import Any, TypeVar, dataclass_transform

_Class = TypeVar("_Class", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def stored_as(name: str, *always: str) -> Callable[[_Class], _Class]:
    """Make a class a frozen dataclass whose ``repr`` is fit for the keys of stored analyses.

    The text starts with ``name``, whatever the class is called. A field that has a default is
    left out while it is at that default, so that adding one changes no key. Such a default must
    therefore mean what the class meant without the field, and must never change.

    The fields in ``always`` are written even at their defaults, since stores have them in their
    keys. A new class needs none.
    """

    def decorate(kind: Any) -> Any:
        defaults = {
            each.name: each.default if each.default_factory is MISSING else each.default_factory()
            for each in fields(dataclass(frozen=True, repr=False)(kind))
        }
        written = [key for key, default in defaults.items() if default is MISSING or key in always]
        optional = [key for key in defaults if key not in written]
        template = "%s(" + ", ".join(f"{key}=%r" for key in written)
        values = attrgetter("_stored_name", *written)

        def text(self: Any) -> str:
            if type(self) is not kind:  # it would be given the analyses of its base class
                raise TypeError(f"{type(self).__name__} needs a name of its own from stored_as")
            start: str = template % values(self)
            for key in optional:
                if getattr(self, key) != defaults[key]:
                    start += f", {key}={getattr(self, key)!r}"
            return start + ")"

        kind._stored_name, kind.__repr__ = name, text
        return kind

    return decorate
