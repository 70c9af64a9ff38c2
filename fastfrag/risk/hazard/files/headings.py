"""What the headings and the title of a plain hazard table mean."""

import re
from dataclasses import dataclass
from typing import Literal

from fastfrag.files.unit_words import has_multiplier, units_in, without_units
from fastfrag.risk.hazard.files.raw_curve import Ordinate

_NUMBER = r"\d+(?:\.\d+)?"
# Percentages that say what the curve is of, and not what its values are in.
_ASIDES = rf",? ?{_NUMBER} ?% ?(?:damp\w*|fractile|percentile|(?=[)\]]))|\d+(?:th)? ?percentile"
_NAMES = {
    r"peak.(ground.|horizontal.)?acc\w*|ag": "PGA",
    r"peak.(ground.)?vel\w*": "PGV",
    r"peak.(ground.)?disp\w*": "PGD",
    r"(avg_?sa|sa_?avg|fiv3|i_?np) ?\([\d.]+[^()/]*\)|avg_?sa|sa_?avg|sa\d+p\d+": None,
    r"pg[avd]|cav|arias|housner|ds?\d+-\d+|p?s[dv]( ?\([\d. s]+\))?|spectral.(vel|disp)\w*": None,
}
_SPECTRAL = r"(?<![a-z])(p?s_?a|spectral.acc\w*)(?![a-z])"
_SECONDS = r"(?:s|sec|seconds?)(?![a-z])"
_BEFORE_PERIOD = r"(?<![a-z])(?:p?s_?a|spectral.acc[a-z]*)[-_ ]?(?:[(\[] ?|at )?(?:t\d? ?= ?|t)?"
_PERIOD = (
    rf"{_BEFORE_PERIOD}({_NUMBER}(?: ?hz| ?ms(?![-a-z\d^]))?)(?![\d.]| ?%)"
    rf"|(?<![a-z\d./])({_NUMBER})[- ]?{_SECONDS}"
)
# Applied in this order, these leave each period as a number with a decimal point.
_PERIOD_SPELLINGS = {
    r"(?<![\w.])\.(?=\d)": "0.",
    # Sa(1,5) and Sa_T0p2
    rf"({_BEFORE_PERIOD}\d+)[,p](\d+)(?![\d.]| ?%)": r"\1.\2",
    # Sa_0_2 and Sa_1_0
    rf"({_BEFORE_PERIOD}(?:0|\d(?=_0+(?!\d))))_(\d+)(?![\d.]| ?%)": r"\1.\2",
    # T = 0,3 s and Sa_1_5s
    rf"((?:[=(\[] ?|\bat |period )\d),(\d+ ?{_SECONDS})": r"\1.\2",
    rf"({_BEFORE_PERIOD}(?<!t)\d)_(\d+ ?{_SECONDS})": r"\1.\2",
    # A mode's number and a multiple of its period are no seconds: Sa(T2) and Sa(1.5 T1).
    rf"(?<![a-z])t[1-9](?![\d.]| ?=| ?{_SECONDS})|(?<=[(\[]){_NUMBER} ?[*x]? ?t\d?\b": "t?",
    # The 5 of Sa_1_5 may be tenths of a second or the damping.
    rf"({_BEFORE_PERIOD})[1-9]_\d\d?(?![\d.]|[ _]?[%yp])": r"\1?",
}
# A design level, which says nothing of what the curve's own values are.
_QUOTED_LEVEL = rf"{_NUMBER} ?%[a-z. ]*? in {_NUMBER} ?y\w*"
_FREQUENCY = rf"(?<![\d.])({_NUMBER})[- ]?hz"
_DAMPING = (
    rf"({_NUMBER}) ?(%)[- ]?(?:of )?(?:damp|critical)",
    rf"(?:damping(?: ratio)?(?: of)?|\u03be|\u03b6|\bxi|\bzeta)[ =:]*({_NUMBER}) ?(%)?",
    r"sa ?\([\d.]+ ?s?, ?(0\.\d+)()\)",
)
_OTHER_UNIT = (
    r"(?:[(\[_, ])((?:[cm]?m|in|ft)[/_]s|g[-*· ]s)(?![a-z\d/^²])|[(\[]([^()\[\]\d]+|.*/.*)[)\]]$"
)
_YEARS = rf"({_NUMBER})[-_ ]*(?:years?|yrs?|y|a|ans|anni)(?![a-z])|\bp(?:oe|e)?[-_ ]?(\d+)\b"
# The first that matches counts, so "annual probability" is not a rate.
_ORDINATES: dict[Ordinate, str] = {
    "probability": r"prob(?!abilistic)|chance|likelihood"
    r"|(?<![a-z])(a?poe|a?ep|pe|pvr|pexc\w*)(?![a-z])"
    rf"|^p(?![a-z])|^(?!.*(rate|freq|annual)).*(exceed|%).*\bin {_NUMBER} ?y|\d.year exceed",
    "rate": r"(?<![a-z])(rates?|maf\w*|afe|afoe)(?![a-z])|lambda|freq|annual|\u03bb|per year"
    r"|^1 ?/ ?(t_?r|rp|ret)",
    "return period": r"return|recurrence|(?<![a-z])(a?rp|t_?r|mri|ari)(?![a-z])|^(years|yrs?)$",
}
_INTENSITY = rf"^(x|a|iml?)(?![a-z])|acc|intens|ground|{_SPECTRAL}"
_KEYS: dict[Literal["site", "measure", "period"], str] = {
    "site": r"(site|name|location|city|place|station)([ _]?(name|id))?",
    "measure": r"imt|measure|intensity[ _]measure[ _]type",
    "period": r"(spectral.)?(period|t)( ?[(\[_]s(ec)?[)\]]?)?",
}


@dataclass(frozen=True)
class Heading:
    """The meaning of a heading. ``years`` and ``percent`` give a probability's time and unit.

    A ``neutral`` heading, such as ``Mean``, leaves open what kind of hazard its column gives. An
    ``unusable`` one says that its values are not as they stand, as in ``log rate``. A rate is
    ``assumed`` where nothing says what the column gives.
    """

    role: (
        Ordinate
        | Literal["intensity", "site", "measure", "period", "neutral", "unusable", "unknown"]
    )
    label: str | None = None
    unit: str | None = None
    years: float | None = None
    percent: bool = False
    assumed: bool = False


def read_heading(written: str) -> Heading:
    """The meaning of a heading such as ``Sa(1.0) [g]`` or ``PoE in 50 years (%)``."""
    text = _plain(written)
    for role, pattern in _KEYS.items():
        if re.fullmatch(pattern, text):
            return Heading(role)
    if has_multiplier(text) or re.search(r"non.?exceed|non.?occur", text):
        return Heading("unusable")
    label, ordinate, years = measure_in(written), ordinate_in(text), years_in(text)
    if ordinate == "rate" and years not in (None, 1):
        return Heading("unusable")
    if ordinate:
        return Heading(ordinate, label, None, years, in_percent(text))
    if label or units_in(text) or re.search(_INTENSITY, text):
        return Heading("intensity", label, unit_in(text, heading=True))
    neutral = re.fullmatch(r"(mean|median|total|y|values?|hazard|h|h\(\w+\)|nu|curve|[ _])*", text)
    return Heading("neutral" if neutral else "unknown")


def _plain(text: str) -> str:
    return re.sub(r" ?[(\[] ?[)\]]", "", re.sub(_ASIDES, "", text.lower())).strip("# ")


def ordinate_in(text: str) -> Ordinate | None:
    """What a heading or a title says that the hazard is given as."""
    return next((key for key, x in _ORDINATES.items() if re.search(x, _plain(text))), None)


def without_design_levels(title: str) -> str:
    """The title in lower case, without phrases such as ``2% probability in 50 years``."""
    return re.sub(_QUOTED_LEVEL, "", _plain(title))


def fractile_in(text: str) -> str | None:
    """The words that name a fractile of the hazard, unless the text names the mean too."""
    found = re.search(
        rf"{_NUMBER} ?(?:%|th)?[ _]?(?:fractile|percentile|quantile)"
        rf"|(?:fractile|percentile|quantile)[-_ =:]*{_NUMBER}|median",
        text.lower(),
    )
    return found[0] if found and not re.search(r"mean(?!.annual)", text.lower()) else None


def in_percent(text: str) -> bool:
    """Whether a percent sign stands as the hazard's unit."""
    pattern = r"(?<![\d ])(?<!\d) ?%|(?<![\d ]) %|^%|(?<![a-z])(percent|pct)(?![a-z])"
    return re.search(pattern, without_units(_plain(text))) is not None


def measure_in(text: str) -> str | None:
    """The measure that a heading or a title names, with its component."""
    bracketed = re.search(rf"({_NUMBER}) ?% ?[)\]]", text)
    damping = damping_in(text) or (bracketed and float(bracketed[1]) / 100)
    text, name = _plain(text), None
    for pattern, meaning in _NAMES.items():
        if name is None and (match := re.search(rf"(?<![a-z])(?:{pattern})(?![a-z])", text)):
            name = meaning or match[0]
    if name is None and is_spectral(text) and (period := _spectral_period(text)):
        name = f"Sa({period}, damping={100 * damping:g}%)" if damping else f"Sa({period})"
    component = re.search(r"rotd\d+|geomean|geometric.mean", text)
    prefix = re.sub(r"geometric.", "geo", component[0]) + " " if component else ""
    return name and prefix + name


def _spectral_period(text: str) -> str | None:
    """The period that stands with the name of a spectral acceleration, in seconds."""
    for spelling, plain in _PERIOD_SPELLINGS.items():
        text = re.sub(spelling, plain, text)
    if re.search(r"psa[13]0(?![\d.]| ?s)", text):
        return None  # ShakeMap means 1.0 and 3.0 s by these, and others mean 10 and 30 s
    match = re.search(_PERIOD, text)
    period = match and (match[1] or match[2])
    if period and period.endswith("ms"):
        return f"{float(period.removesuffix('ms')) / 1000:g}"
    if period is None or period.endswith("hz"):
        hertz = re.search(_FREQUENCY, period or text)
        return f"{1 / float(hertz[1]):.4g}" if hertz and float(hertz[1]) else period
    # ShakeMap's PSA03 is at 0.3 s, and not at 3 s.
    return f"0.{period[1:]}" if re.fullmatch(r"0\d+", period) else period


def is_spectral(text: str) -> bool:
    """Whether the text names a spectral acceleration, with or without its period."""
    return re.search(_SPECTRAL, text.lower()) is not None


def period_in(text: str) -> float | None:
    """A period in seconds that stands alone, as in ``T = 0.2 s``, ``period 1.0`` or ``5 Hz``."""
    text = text.lower()
    if hertz := re.search(_FREQUENCY, text):
        return 1 / float(hertz[1]) if float(hertz[1]) else None
    match = re.search(
        rf"(?<![a-z\d./])({_NUMBER})[- ]?{_SECONDS}"
        rf"|(?<![a-z])(?:t1? ?=|t|(?<!return.)period)[ :=_]*(\d\.\d+)(?![\d ]*y)",
        text,
    )
    return float(match[1] or match[2]) if match else None


def damping_in(text: str) -> float | None:
    """The damping ratio that a heading or a title states in so many words."""
    for pattern in _DAMPING:
        if match := re.search(pattern, text.lower()):
            value = float(match[1])
            return value / 100 if match[2] or value >= 1 else value
    return None


def component_in(text: str) -> str | None:
    """The definition of the horizontal component that the text names, in lower case."""
    text = re.sub(r"geometric.mean", "geomean", text.lower())
    text = re.sub(r"max(imum)?.?(direction|dir|rotated)", "rotd100", text)
    found = set(re.findall(r"rotd\d+|geomean", text))
    return found.pop() if len(found) == 1 else None


def unit_in(text: str, *, heading: bool = False) -> str | None:
    """The intensity's unit. Whatever stands in its place in a ``heading`` is taken for one."""
    text = _plain(text)
    if units := units_in(re.sub(r"g[-*· ]s\b", "", text)):
        return " or ".join(units)
    other = re.search(_OTHER_UNIT, text) if heading else None
    found = other and (other[1] or other[2])
    return None if not found or re.fullmatch(r"t|-|geomean|geometric.mean|mean", found) else found


def years_in(text: str) -> float | None:
    """The one investigation time that a heading or a title names."""
    times = {float(match[1] or match[2]) for match in re.finditer(_YEARS, text.lower())}
    if not times and re.search(r"annual|yearly|per year|\b(apoe|aep)\b", text.lower()):
        return 1.0
    return (times.pop() or None) if len(times) == 1 else None


def years_in_title(title: str) -> float | None:
    """The investigation time in a title, which may also name a return period or a design life."""
    phrases = re.findall(
        rf"(?:\bin|investigation.time ?[:=]?) {_NUMBER} ?y\w*|{_NUMBER}.y\w* (?:prob|exceed|poe)"
        r"|annual prob",
        title.lower(),
    )
    return years_in(" ".join(phrases))
