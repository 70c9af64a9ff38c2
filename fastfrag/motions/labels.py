"""What a component's label, or the end of its file's name, says about its direction."""

import re
from pathlib import PurePath

from fastfrag.motions.record import Direction

_CHANNEL = "[BCDEHS][HLNG]"  # SEED's codes for the band and the instrument
_VERTICAL = "VERTI[CK]ALE?|D[UÜ][SŞ]EY"
_EAST_ASIAN_UP = "上下動?|鉛直|垂直|[竖豎][直向]"
_UP = rf"UP(?:-?DOWN)?|U-?D?|UD[12]|V|VER|VRT|VERT|{_VERTICAL}|Z|{_CHANNEL}Z|{_EAST_ASIAN_UP}"
_DOWN = "DWN|DOWN|DN"
_HORIZONTAL = (
    r"[NSEWXYLT]|N-?S|S-?N|E-?W|W-?E|H[12]|F[NP]|NORTH(?:-SOUTH)?|SOUTH|EAST(?:-WEST)?|WEST|[NS]\d\d[EW]"
    rf"|LONG?|LN|LONGITUDINAL|TRANS?|TR|TRANSVERSE|{_CHANNEL}[NE12]"
    r"|E-?O|K-G|D-B|南北|[東东]西"  # Romance, Turkish, and Japanese and Chinese
)
_LABEL = re.compile(rf"{_UP}|{_DOWN}|{_HORIZONTAL}", re.IGNORECASE)
# Where a name may carry its label, the surest first. A label that touches the word before it must
# stand out by its capitals, or Vancouver would be a vertical.
_LABEL_POSITIONS = [
    re.compile(rf"(?:^|[-_. (]+)({_LABEL.pattern})\)?$", re.IGNORECASE),
    re.compile(r"(?<=[a-z\d])(UP|UD|VER|VRT|NS|EW|H[12]|[XYZV])$|(DWN)$"),
    re.compile(rf"({_EAST_ASIAN_UP}|南北|[東东]西)(?:方?向|成分)?$"),
    re.compile(r"[-_. ]*(?<!\d)([0-3]\d\d)$"),
    re.compile(rf"[-_. ](UP|U-?D|DWN|VERT|{_VERTICAL}|N-?S|E-?W|H[12])(?=[-_. ])", re.IGNORECASE),
    re.compile(r"[-_. ]([HB]N[NEZ])(?=[-_. ])"),
    re.compile(rf"^(UD|DWN|VERT|{_VERTICAL}|NS|EW)[-_. ]+", re.IGNORECASE),
]
_VERTICAL_THEN_NUMBER = re.compile(
    rf"[-_. ](UP|U-?D|DWN|VERT|{_VERTICAL}|[HB]NZ)(?=[-_. ]+\d+$)", re.IGNORECASE
)
_COMPASS = {"N": 0, "S": 0, "NS": 0, "SN": 0, "E": 90, "W": 90, "EW": 90, "WE": 90}


def is_label(word: str) -> bool:
    """Whether a word names a direction."""
    return _LABEL.fullmatch(word) is not None


def direction_of(label: str) -> Direction:
    """The direction that a component's label gives, such as ``090``, ``UP`` or ``HNZ``."""
    if re.fullmatch(_UP, label, re.IGNORECASE):
        return "up"
    return "down" if re.fullmatch(_DOWN, label, re.IGNORECASE) else "horizontal"


def split_name(path: PurePath) -> tuple[str, str]:
    """The recording's part of a file's name, and the component's label if there is one."""
    if is_label(path.suffix[1:]):
        return path.stem, path.suffix[1:]
    stem = path.stem
    if re.search(r"scaled?[-_. ]?up(?:[-_. ]+\d\d?)?$", stem, re.IGNORECASE):
        return stem, ""
    # In kobe_UP_100, the number is a scale or a rate, and no bearing.
    if found := _VERTICAL_THEN_NUMBER.search(stem):
        return stem[: found.start()] + stem[found.end() :], found[1]
    for position in _LABEL_POSITIONS:
        if found := position.search(stem):
            rest = stem[: found.start()] + stem[found.end() :]
            return rest or path.parent.name, found[found.lastindex or 0]
    return stem, ""


def may_be_a_pair(first: str, second: str) -> bool:
    """Whether two labels can be those of two horizontals at right angles."""
    a, b = _bearing(first), _bearing(second)
    if a is not None and b is not None:
        return abs((a - b) % 180 - 90) <= 5
    return bool(first and second) and first.upper() != second.upper()


def _bearing(label: str) -> int | None:
    """The label's bearing in degrees, up to half a turn; None if it gives none."""
    label = label.upper().replace("-", "")
    if quadrant := re.fullmatch(r"([NS])(\d\d)([EW])", label, re.ASCII):
        return int(quadrant[2]) * (1 if quadrant[1] + quadrant[3] in ("NE", "SW") else -1)
    return int(label) if re.fullmatch(r"\d{1,3}", label, re.ASCII) else _COMPASS.get(label)
