"""The ways in which engineers spell a unit, as expressions that pint reads.

One spelling can have several readings: ``kg`` is a mass or a force, and ``Nm`` is a newton metre
or, to pint, a yarn count. The kind of quantity that is wanted decides between them.
"""

import re
from itertools import product

from fastfrag.errors import InputError

_WORD = r"(?:[^\W\d]|[%°])+"
_FACTOR = rf"{_WORD}(?:(?:\^|\*\*)-?\d|[234])?"
#: Only products of powers reach pint, which would otherwise evaluate any arithmetic.
UNIT = rf"['\"]|{_FACTOR}(?:(?: *[*/] *|[-. ]){_FACTOR}){{0,5}}\.?"
_SIGNS = str.maketrans("·⋅∙•\u00d7²³⁴\u00a0", "*****234 ")

_METRIC_FORCES = {
    "n": "N",
    "dan": "daN",
    "kn": "kN",
    "mn": "MN",
    "kgf": "kgf",
    "kg": "kgf",
    **dict.fromkeys(("tf", "t", "tonne", "tonnes", "tonnef"), "tf"),
}
_US_FORCES = {
    **dict.fromkeys(("k", "kip", "kips", "klb", "klbs", "klbf"), "kip"),
    **dict.fromkeys(("lbf", "lb", "lbs", "pound", "pounds"), "lbf"),
}
_MASSES = {
    "kg": "kg",
    **dict.fromkeys(("t", "tonne", "tonnes"), "tonne"),
    **dict.fromkeys(("lb", "lbs", "lbm", "pound", "pounds"), "lb"),
    **dict.fromkeys(("klb", "klbs"), "klb"),
}
_METRIC_LENGTHS, _US_LENGTHS = ("m", "cm", "mm"), ("ft", "in")
_OTHERS = {
    **{name.lower(): name for name in ("Pa", "kPa", "MPa", "GPa", "Hz", "J", "km", "s", "yr")},
    **{name: name for name in (*_METRIC_LENGTHS, *_US_LENGTHS, "ksi", "psi", "rad", "sec")},
    "'": "ft",
    '"': "inch",
    "y": "year",
    "sf": "ft^2",
    "psf": "lbf/ft^2",
    "ksf": "kip/ft^2",
    "ksc": "kgf/cm^2",
    "plf": "lbf/ft",
    "klf": "kip/ft",
    "pli": "lbf/inch",
    "kli": "kip/inch",
}
_TONS = "write tonne, short_ton or long_ton for a mass, and tf (1,000 kgf) or kip for a force"
_AMBIGUOUS = {
    **dict.fromkeys(("ton", "tons", "tn", "mt", "tonf", "tnf", "tsf"), _TONS),
    "kp": "write kgf for a kilopond, or kip",
    "gr": "write g for a gram, or grain",
}
#: Their letter case says that they are not the engineer's unit with the same letters.
_AS_WRITTEN = {"mN": "mN", "mNm": "mN*m"}


def plain_signs(text: str) -> str:
    """The text with ``*`` for each sign of a product, and digits for powers and for "sq"."""
    return re.sub(r"(?i)\bsq\.? ?(in|ft|[cm]?m)\b", r"\g<1>2", text.translate(_SIGNS))


def readings(name: str) -> list[str]:
    """The expressions that a unit may stand for, the most literal first."""
    spelt = re.sub(r"(?<=[^\W\d])([234])\b", r"^\1", name.removesuffix("."))
    spelt = re.sub(r" *([*/]) *", r"\1", spelt)
    spelt = re.sub(r"[-. ](?=[^\W\d])", "*", spelt)
    parts = re.split(rf"({_WORD}|['\"])", spelt)
    words = {word.lower() for word in parts[1::2]}
    if "k" in words and words.intersection(_METRIC_LENGTHS):
        raise InputError(f"the k in {name!r} is ambiguous beside a metric length; write kN or kip")
    choices = [_word_readings(part) if index % 2 else [part] for index, part in enumerate(parts)]
    return ["".join(each) for each in product(*choices)]


def _word_readings(word: str) -> list[str]:
    """Engineers' letter case is free, except that Mg is not mg."""
    lower = word.lower()
    if lower in _AMBIGUOUS:
        raise InputError(f"{word!r} is ambiguous; {_AMBIGUOUS[lower]}")
    if word in _AS_WRITTEN:
        return [_AS_WRITTEN[word]]
    tables = _MASSES, _METRIC_FORCES, _US_FORCES, _OTHERS
    if known := [f"({table[lower]})" for table in tables if lower in table]:
        return known
    return [lower if len(word) > 3 else word, *_joined_readings(lower)]


def _joined_readings(word: str) -> list[str]:
    """The readings of a word that joins two units, as ``kNm``, ``ftlb`` and ``kgm2`` do.

    They have no brackets, so that a power after the word belongs to its second unit alone.
    """
    systems = (
        (_MASSES, _METRIC_LENGTHS + _US_LENGTHS),
        (_METRIC_FORCES, (*_METRIC_LENGTHS, "s")),
        (_US_FORCES, (*_US_LENGTHS, "s")),
    )
    found = [
        f"{unit}*{second}"
        for table, seconds in systems
        for (first, unit), second in product(table.items(), seconds)
        if word == first + second
    ]
    return found + [
        f"{length}*{unit}"
        for length, (force, unit) in product(_US_LENGTHS, _US_FORCES.items())
        if word == length + force
    ]
