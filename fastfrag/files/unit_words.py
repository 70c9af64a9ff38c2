"""Units of acceleration as they stand among the words of a heading or a title."""

import re

_SECOND = "s(?:ec|eg|n)?"  # also as Spanish and Turkish shorten it
_PER_SECOND_SQUARED = rf"(?:[/_]?{_SECOND}(?:2|\^2|\*\*2|²|/{_SECOND})|ps2|[ .·]?s\^?(?:-2|⁻²))"
_UNIT = re.compile(
    rf"(?<![a-z\d])((?:%|percent) ?(?:of )?g|(?:m|milli-?)?g|gals?"
    rf"|(?:[cmn]?m|in|ft){_PER_SECOND_SQUARED})(?![a-z\d/])",
    re.IGNORECASE,
)
_MULTIPLIER = re.compile(
    r"10 ?(\^|\*\*|-\d|⁻)|\d ?e[-+]?\d|[x\u00d7*] ?10|(per|/) ?10+\b|[(\[] ?[\d.]+ ?(g|gal)\b"
    r"|(?<![a-z])(log|log10|ln)(?![a-z])",
    re.IGNORECASE,
)


def units_in(text: str) -> list[str]:
    """Each unit of acceleration that the text names, spelt as `acceleration_unit` reads it."""
    names = []
    for match in _UNIT.finditer(text):
        name = re.sub(rf"{_PER_SECOND_SQUARED}$", "/s2", match[1].lower())
        name = re.sub(r"milli-?", "m", name).replace("gals", "gal")
        names.append("%g" if name[0] in "%p" else name)
    return list(dict.fromkeys(names))


def without_units(text: str) -> str:
    """The text with a space in place of each unit of acceleration."""
    return _UNIT.sub(" ", text)


def has_multiplier(text: str) -> bool:
    """Whether the values are a multiple or a logarithm, as under ``Acc (10^-3 g)``."""
    return _MULTIPLIER.search(text) is not None
