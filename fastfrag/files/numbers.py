"""Numbers as programs and people write them."""

import math
import re
from collections.abc import Iterator

import numpy as np

from fastfrag.arrays import Floats
from fastfrag.errors import InputError

#: A decimal number, with an exponent marked by E or by Fortran's D.
NUMBER = r"[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[EeDd][-+]?\d+)?"

_WHOLE_NUMBER = re.compile(NUMBER, re.ASCII)
# Fortran drops the letter to make room for an exponent of three digits.
_BARE_EXPONENT = re.compile(r"([-+]?\d*\.\d+)([-+]\d{3})", re.ASCII)
# Fixed-width output leaves no space before a minus sign that fills its field.
_FUSED = re.compile(r"-(?<=[\d.]-)(?=\d*\.)")
_EXPONENTS = str.maketrans("Dd", "ee")
_PIECE = 1 << 20


def to_number(text: str) -> float | None:
    """Return the finite number that ``text`` spells, or None."""
    if _WHOLE_NUMBER.fullmatch(text):
        value = float(text.translate(_EXPONENTS))
    elif bare := _BARE_EXPONENT.fullmatch(text):
        value = float(f"{bare[1]}e{bare[2]}")
    else:
        return None
    return value if math.isfinite(value) else None


def split_fused(text: str) -> list[str]:
    """Split at white space, and between ``-.1234E-02`` and a ``-.5678E-02`` that touches it."""
    return _FUSED.sub(" -", text).split()


def pieces(text: str, start: int = 0) -> Iterator[str]:
    """Cut a text at line ends into about a megabyte at a time, so that its words fit in memory."""
    while start < len(text):
        stop = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:stop]
        start = stop


def number_block(text: str, source: str, first_line: int, width: int | None = None) -> Floats:
    """Read all the numbers of ``text``, across its lines. An error names the line.

    ``width`` is that of the format's fixed fields. It parts numbers that fill their fields, and
    is not relied on otherwise, since editors trim and retab lines.
    """
    blocks = [np.empty(0)]
    for piece in pieces(text):
        values = _plain_numbers(piece)
        if values is None:
            lines = enumerate(piece.split("\n"), first_line)
            values = np.array([x for n, line in lines for x in _line(line, source, n, width)])
        blocks.append(values)
        first_line += piece.count("\n")
    return np.concatenate(blocks)


def _plain_numbers(text: str) -> Floats | None:
    try:
        values = np.array(split_fused(text.translate(_EXPONENTS)), dtype=np.float64)
    except ValueError:
        return None
    return values if text.isascii() and "_" not in text and np.isfinite(values).all() else None


def _line(content: str, source: str, line: int, width: int | None) -> list[float | None]:
    words = split_fused(content)
    values = [to_number(word) for word in words]
    if None not in values:
        return values
    content = content.rstrip()
    if width and len(content) % width == 0:
        fields = [to_number(content[i : i + width].lstrip()) for i in range(0, len(content), width)]
        if None not in fields:
            return fields
    raise not_a_number(words[values.index(None)], source, line)


def check_last_number(text: str, source: str, *, formatted: bool = False) -> None:
    """Refuse a file that was cut inside its last number: ``.1234E-02`` would read as 0.1234.

    A ``formatted`` file is one that a program wrote, so its decimals and columns are regular too.
    """
    tail = text[-400:]
    *before, last = ["", *re.split(r"[\s,;]+", _FUSED.sub(" -", tail))]
    if not last or to_number(last) is None or re.search(r"[EeDd][-+]?\d\d", last):
        return
    in_exponents = all(re.search(r"\.\d+[EeDd][-+]\d+$", word) for word in before[-3:])
    tails = {len(word.partition(".")[2]) for word in before[-(3 if in_exponents else 8) :]}
    shorter = len(tails) == 1 and len(last.partition(".")[2]) < min(tails)
    cut = shorter and (formatted or (in_exponents and to_number(last) != 0))
    if formatted and tail.count("\n") > 2:
        *full, ends = ([w.end() for w in re.finditer(r"\S+", x)] for x in tail.split("\n")[-3:])
        in_fixed_fields = full[0] == full[1] and len(full[0]) > 3 and "." not in tail
        cut = cut or (in_fixed_fields and ends[-1] not in full[0])
    if cut:
        line = text.count("\n") + 1
        raise InputError(f"{source}, line {line}: the file ends inside the number {last!r}")


def not_a_number(word: str, source: str, line: int) -> InputError:
    """The error for a cell or word that should be a number."""
    what = f"{word[:40]!r} is not a finite number" if word else "a value is missing"
    return InputError(f"{source}, line {line}: {what}")
