"""The one place where a user's bytes become text."""

import codecs
from pathlib import Path

from fastfrag import limits
from fastfrag.errors import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OLD_OFFICE = bytes.fromhex("d0cf11e0a1b11ae1")
# Word processors and spreadsheets put these in for plain characters.
_LOOKALIKES = {"\u00a0": " ", "\u202f": " ", "\u2212": "-", "\ufeff": "", "\u200b": ""}
_LOOKALIKES |= {chr(ord(plain) + 0xFEE0): plain for plain in "0123456789.+-"}  # full-width forms
_EAST_ASIAN_WORDS = {
    "cp932": ("速度", "単位", "時間", "時刻", "成分", "方向", "上下", "南北", "周期", "観測"),
    "gb18030": ("速度", "单位", "时间", "分量", "方向", "竖向", "南北", "周期", "采样"),
    "cp950": ("速度", "單位", "時間", "分量", "方向", "垂直", "南北", "週期", "取樣"),
}


class NotTextError(InputError):
    """The file is binary."""


def read_bytes(path: Path, limit: int = limits.FILE_BYTES) -> bytes:
    """Read a whole file of at most ``limit`` bytes, or say why it cannot be read."""
    try:
        limits.refuse_above(limit, path.stat().st_size, f"{path}: has {{}} bytes")
        if path.is_file():
            return path.read_bytes()
        with path.open("rb") as stream:  # a pipe, whose size is not known beforehand
            data = stream.read(limit + 1)
        limits.refuse_above(limit, len(data), f"{path}: has at least {{}} bytes")
        return data
    except FileNotFoundError:
        raise InputError(f"{path}: no such file") from None
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def read_text(path: Path) -> str:
    """Read a text file in any common encoding, with its line ends made ``\\n``."""
    return decode(read_bytes(path), str(path))


def decode(data: bytes, source: str) -> str:
    """Decode by the byte-order mark, else as UTF-16, UTF-8 or a legacy code page."""
    if data.startswith(_OLD_OFFICE):
        raise NotTextError(f"{source}: is an old or protected Office file; save it as xlsx or CSV")
    try:
        text = data.decode(_encoding(data))
    except UnicodeDecodeError as error:
        raise NotTextError(
            f"{source}: is not valid {error.encoding} text at byte {error.start}"
        ) from None
    text = text.rstrip("\x00\x1a")  # padding, and the end-of-file mark of DOS
    if "\x00" in text:
        raise NotTextError(f"{source}: is not a text file")
    return plain_characters(text).replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def plain_characters(text: str) -> str:
    """Replace typographic spaces, minus signs and digits."""
    if not text.isascii():
        for lookalike, plain in _LOOKALIKES.items():
            text = text.replace(lookalike, plain)
    return text


def guessed_code_page(data: bytes) -> str | None:
    """The code page that `decode` picks, where the bytes are not Unicode and it has to guess."""
    encoding = _encoding(data)
    return None if encoding.startswith("utf") else encoding


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for zeros, others, encoding in ((1, 0, "utf-16-le"), (0, 1, "utf-16-be")):
        if head[zeros::2].count(0) > 0.4 * len(head) and not head[others::2].count(0):
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return _code_page(data)
    return "utf-8"


def _code_page(data: bytes) -> str:
    """Pick a code page. They all agree on digits, so the choice can affect only words."""
    if b"\x00" in data.rstrip(b"\x00")[:100_000]:  # binary, and refused as such
        return "latin-1"
    # A few words in a header are too little for statistics, but some are all but sure to occur.
    for encoding, words in _EAST_ASIAN_WORDS.items():
        if any(word.encode(encoding) in data[:8000] for word in words) and _decodes(data, encoding):
            return encoding
    text = data[:100_000].decode("latin-1")
    accented = [i for i, letter in enumerate(text) if letter > "\x7f"]
    in_runs = sum(text[i + 1 : i + 2] > "\x7f" for i in accented)
    if in_runs > len(accented) / 2:  # whole words of them: not a Western script
        from charset_normalizer import from_bytes

        best = from_bytes(data[:100_000], cp_exclusion=["utf_16_le", "utf_16_be"]).best()
        if best is not None and _decodes(data, best.encoding):
            return best.encoding
    return "cp1252" if _decodes(data, "cp1252") else "latin-1"


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True
