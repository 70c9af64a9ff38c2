"""What each heading of a table of results stands for."""

import re
from collections.abc import Sequence

from fastfrag.errors import InputError, suggestion
from fastfrag.risk.hazard.files.headings import measure_in

#: Ends every refusal that is about a table's headings.
NAMING = "--table-columns names the columns in their order, as in im,records,failures"
#: The name of a column that is to be passed over.
SKIPPED = "-"

_HEADINGS = {
    "records": r"records|n|n.?records|num.?(records|gms)|analyses|trials|total|motions",
    "failures": r"failures|collapses|exceedances|z|n.?(failures|collapses)|num.?collapses?",
    "collapsed": r"collapsed?|status",
    "failed": r"failed|exceeded|reached",
    "censored": r"censored|survived",
    "record": r"record|recording|motion|gm|name|record.?(id|name)",
    "component": r"component|comp|direction|dir",
    "im": r"im|iml|intensity(_\w+)?|p?sa(\W.*|_.*)?|pg[avd]\W?g?"
    r"|(collapse.)?(im|capacity)|im.?collapse",
    "level": r"level",
    "demand": r"demand|edp|(peak.|max.)?((inter.?)?store?y.)?(drift|idr|sdr|theta)(.ratio|.max)?"
    r"|midr",
}
_NAMES = [role for role in _HEADINGS if role != "level"]

# A phrase has a role only if all its words are accounted for, so that "Probability of collapse"
# and "Number of non-collapses" have none.
_COUNT = r"(total )?(number|num|nr|nb|n|count|total|no(?= of))( of)?"
_MOTION = r"((ground )?motion|record|recording|gm|accelerogram)"
_ANALYSES = r"earthquakes|analyses|runs|simulations|trials|cases"
_TRIALS = rf"({_MOTION}s|(ground motion|earthquake) records|{_ANALYSES})"
_FAILURE = r"(collapse|failure|exceedance)"
_FAILED = rf"(collapsed|collapsing|failed|failing|exceeded|exceeding|(causing|with) {_FAILURE})"
_FAILURES = rf"((observed )?{_FAILURE}s|({_FAILED}|{_FAILURE}) {_TRIALS}|{_TRIALS} {_FAILED})"
_INTENSITY = r"(im|intensity( measure)?|p?sa( ?t1?| ?avg)?|spectral acceleration|fiv3|ia)"
_LARGEST = r"(peak|max|maximum)"
_PHRASES = {
    "records": rf"({_COUNT} )?{_TRIALS}( run| total| count| per stripe)?|sample size|n total"
    rf"|({_MOTION}|analysis) count",
    "failures": rf"({_COUNT} )?{_FAILURES}( observed)?|{_COUNT} ({_FAILED}|{_FAILURE}|fail)"
    rf"|({_FAILURE}s?|{_FAILED}) count",
    "collapsed": r"(is|has) collapsed?|collapsed? (flag|indicator|status)",
    "failed": r"(is|has) (failed|exceeded)|(failure|exceedance) (flag|indicator)",
    "record": rf"({_MOTION}|(ground motion|earthquake) record)( id| name| number| no)?|rsn",
    "im": rf"(collapse |stripe |target |ground motion )?{_INTENSITY}( levels?| values?)?"
    r"( at collapse)?( g)?",
    "demand": rf"({_LARGEST} )?((inter ?)?store?y |roof )?(drift|idr|isdr|sdr)( ratio)?"
    rf"( {_LARGEST})?|engineering demand parameter|(edp|demand) value",
}


def roles_of(headings: Sequence[str], demand: str | None) -> dict[str, list[int]]:
    """The columns that may have each role. ``demand`` is the heading that the user chose for it.

    A short heading decides. A phrase gives only a role that no short heading has.
    """
    short: dict[str, list[int]] = {}
    phrased: dict[str, list[int]] = {}
    for column, heading in enumerate(headings):
        if role := _short_role(heading, demand):
            short.setdefault(role, []).append(column)
        elif (role := phrase_role(heading)) and not (demand and role == "demand"):
            phrased.setdefault(role, []).append(column)
    # Beside an intensity, a level is only the stripe's number.
    level = short.pop("level", None)
    roles = {role: at for role, at in phrased.items() if len(at) == 1} | short
    if "records" not in short and "failures" not in roles:
        roles.pop("records", None)
    if level and "im" not in roles:
        roles["im"] = level
    return roles


def named_roles(names: Sequence[str]) -> dict[str, int]:
    """The column of each role that ``--table-columns`` gives."""
    columns: dict[str, int] = {}
    for column, name in enumerate(names):
        if name in ("", SKIPPED):
            continue
        role = _short_role(name, None) or phrase_role(name)
        if role is None:
            raise InputError(
                f"--table-columns: {name[:40]!r} is no kind of column; {suggestion(name, _NAMES)} "
                f"(a {SKIPPED} passes over a column)"
            )
        role = "im" if role == "level" else role
        if columns.setdefault(role, column) != column:
            raise InputError(f"--table-columns: names two columns as {role}")
    return columns


def split_names(text: str) -> list[str]:
    """The names in ``--table-columns``. A comma inside brackets belongs to its name."""
    return [name.strip() for name in re.split(r",(?![^(\[]*[)\]])", text)]


def phrase_role(heading: str) -> str | None:
    """The role of a heading in words, such as ``Number of analyses`` or ``nCollapses``."""
    text = re.sub(r" *[(\[?].*", "", heading[:200])
    text = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower()
    text = re.sub(r"^(#|no\.) *", "number ", text)
    words = " ".join(re.findall(r"[^\W_]+|%", text))
    return next((role for role, phrase in _PHRASES.items() if re.fullmatch(phrase, words)), None)


def _short_role(heading: str, demand: str | None) -> str | None:
    names = heading.strip("# "), re.sub(r" *[(\[?].*", "", heading.strip("# "))
    patterns = _HEADINGS
    if demand:
        others = {role: pattern for role, pattern in _HEADINGS.items() if role != "demand"}
        patterns = {"demand": re.escape(demand)} | others
    for role, pattern in patterns.items():
        if any(re.fullmatch(pattern, name, re.IGNORECASE) for name in names):
            return role
    return "im" if len(heading) < 40 and measure_in(heading) else None
