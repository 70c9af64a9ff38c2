"""What the headings of a plain table say about its columns."""

import re
from dataclasses import dataclass, replace
from typing import Literal

from fastfrag.files.unit_words import has_multiplier, units_in, without_units
from fastfrag.motions.labels import direction_of, is_label
from fastfrag.motions.readers.glossary import in_english

_TIME = r"(t|time|elapsed|sec\w*)(?![a-z])"
_TIME_UNITS = {r"ms|msecs?|millis\w*": 1e-3, r"min|minutes?": 60.0}
_ACCELERATION = r"(?<![a-z])(acc|acel|beschl|ivme)|^ag?(?![a-z])"
_OTHER = (
    r"(?<![a-z])(vel|velocity|disp?|displ|displacement|per|g[-*· ]s(ec)?)(?![a-z])"
    r"|[(\[] *([cm]?m|in|ft)(/s(ec)?)? *[)\]]"
)
_SPECTRAL = r"(?<![a-z])(p?s[avd]|spectr(um|a|al)|fourier|fas)(?![a-z])"
_ABSCISSA = r"(?<![a-z])(periods?|freq|frequency)(?![a-z])|^(per|t_?n)(?![a-z])|^f ?[(\[]hz"
_SKIPPED = r"skip|-|_|#|no\.?|n|index|step|sample|point|i|"
_JOINED = re.compile(r"^(accel(?:eration)?|acc|a)(?=([neuvxyz]|ns|ew|ud|up)\b)", re.IGNORECASE)
_BRACKETED = re.compile(r"[(\[] *([^()\[\]]*/[^()\[\]]*?|counts?) *[)\]]", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """The meaning of a column's heading.

    ``unit`` is the stated unit of an acceleration, and ``seconds`` the size of a time's unit. The
    role ``period`` is that of a spectrum's periods or frequencies.
    """

    role: Literal["time", "acceleration", "period", "spectral", "other", "skipped", "unknown"]
    unit: str | None = None
    label: str = ""
    seconds: float | None = None


TIME, ACCELERATION = Heading("time"), Heading("acceleration")


def read_headings(names: list[str]) -> list[Heading]:
    """The meanings of ``Time (s)``, ``acc_g``, ``Acc NS [cm/s2]``, ``UD`` and the like."""
    names = [in_english(name).strip("#+ ") for name in names]
    read = [_heading(name) for name in names]
    # Beside other directions, N is north and no count, V is no velocity, and T may be transverse.
    labels = {heading.label for heading in read}
    letters = set()
    if labels - {""}:
        letters.add("V")
    if labels & {"E", "W", "Z"}:
        letters |= {"U", "N"}
    if "L" in labels:
        letters.add("T")
    for column, name in enumerate(names):
        letter = re.sub(r"[\s()\[\]]", "", without_units(name)).upper()
        first_time = read[column].role == "time" and column == 0
        if letter in letters and not first_time:
            read[column] = Heading("acceleration", _unit(name), letter)
    return _with_spectra_apart(read)


def _with_spectra_apart(read: list[Heading]) -> list[Heading]:
    """The headings, with an acceleration that follows periods, and no time, made spectral."""
    result, abscissa = [], ""
    for heading in read:
        if heading.role in ("time", "period"):
            abscissa = heading.role
        spectral = abscissa == "period" and heading.role == "acceleration"
        result.append(Heading("spectral") if spectral else heading)
    roles = {heading.role for heading in result}
    # A column of times belongs to some record, wherever that stands.
    return read if "time" in roles and "acceleration" not in roles else result


def renamed(stated: list[Heading], given: list[Heading]) -> list[Heading]:
    """The user's headings, with the units that the file's own state."""
    if len(stated) != len(given):
        return given
    return [
        replace(new, unit=old.unit or new.unit, seconds=old.seconds or new.seconds)
        for old, new in zip(stated, given, strict=True)
    ]


def _heading(text: str) -> Heading:
    def has(pattern: str) -> bool:
        return re.search(pattern, text, re.IGNORECASE) is not None

    if has(_ABSCISSA) and not (units_in(text) or has(r"^time(?![a-z])|sampl|=")):
        return Heading("period")
    if has(f"^{_TIME}") and not units_in(text):
        sizes = [size for unit, size in _TIME_UNITS.items() if has(rf"[(\[_ ]({unit})\b")]
        return Heading("time", seconds=sizes[0] if sizes else None)
    if has(_SPECTRAL):
        return Heading("spectral")
    if has(_OTHER) or (has(_ABSCISSA) and units_in(text)):
        return Heading("other")
    if has(f"^({_SKIPPED})$"):
        return Heading("skipped")
    name = _BRACKETED.sub(" ", without_units(text)).strip()
    name = _JOINED.sub(r"\1 ", name)
    name = re.sub(r"\b(?:horizontal|h) ?([12])\b", r"H\1", name, flags=re.IGNORECASE)
    name = re.sub(r"\b([nseuw])[a-z]*[-/]([nsewd])[a-z]*\b", _initials, name, flags=re.IGNORECASE)
    words = [word for word in re.split(r"[-\s_.()\[\]]+", name) if word]
    labels = [word.upper() for word in words if is_label(word) or re.fullmatch(r"[0-3]\d\d", word)]
    named = len(labels) == len(words) == 1 and labels[0] not in ("V", "U")
    if has(_ACCELERATION) or named or units_in(text):
        # In "Vertical acc 100", the number is no bearing.
        vertical = [label for label in labels if direction_of(label) != "horizontal" and label[1:]]
        return Heading("acceleration", _unit(text), (vertical or labels or [""])[-1])
    return Heading("unknown", _unit(text))


def _initials(pair: re.Match[str]) -> str:
    return pair[1] + pair[2] if is_label(pair[1] + pair[2]) else pair[0]


def _unit(text: str) -> str | None:
    """The text that stands as the unit. One that is no unit is refused when it is converted."""
    units, bracketed = units_in(text), _BRACKETED.search(text)
    if has_multiplier(text) or len(units) > 1:
        return text
    if units:
        return units[0]
    return bracketed[1] if bracketed else None
