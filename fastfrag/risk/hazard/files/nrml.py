"""OpenQuake's hazard curves in XML (NRML 0.4 and 0.5)."""

import re
from functools import partial
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from fastfrag.errors import InputError, some
from fastfrag.files.numbers import to_number
from fastfrag.risk.hazard.files.raw_curve import Points, RawCurve, statistic_notes


def is_xml(text: str) -> bool:
    """Whether the text starts as an XML document does."""
    return re.match(r"\s*<(\?xml|!|nrml)", text) is not None


def nrml_curves(text: str, source: str) -> list[RawCurve]:
    """The curve of each site, in each of the document's sets of curves."""
    # Only a document type can define entities, which may expand without bound or name other files.
    if "<!DOCTYPE" in text.upper():
        raise InputError(
            f"{source}: declares a document type (DOCTYPE), which OpenQuake's XML does not have"
        )
    try:
        root = ElementTree.fromstring(text.lstrip())
    except ElementTree.ParseError as error:
        raise InputError(f"{source}: is not valid XML: {error}") from None
    sets = root.findall("{*}hazardCurves")
    if not sets:
        held = some([child.tag.rpartition("}")[2] for child in root]) or "nothing"
        raise InputError(
            f"{source}: is XML that holds {held}; only OpenQuake's hazardCurves are read"
        )
    return [raw for curves in sets for raw in _raw_curves(curves, source)]


def _raw_curves(curves: Element, source: str) -> list[RawCurve]:
    label, years = _label(curves, source), _attribute(curves, "investigationTime", source)
    statistic = curves.get("statistics") or ""
    if "quantileValue" in curves.attrib:
        statistic = f"quantile {curves.get('quantileValue')}"
    elif not statistic and "gsimTreePath" in curves.attrib:
        statistic = f"branch {curves.get('gsimTreePath')}"
    raw_curves = []
    for curve in curves.findall("{*}hazardCurve"):
        site = ", ".join(curve.findtext(".//{*}pos", "").split()[:2])
        place = ", ".join(part for part in (source, label, site and f"at {site}") if part)
        points, notes = partial(_points, curves, curve, place), statistic_notes(statistic)
        raw_curves.append(
            RawCurve(
                points, site or None, label, "probability", None, years, agency=True, notes=notes
            )
        )
    return raw_curves


def _label(curves: Element, source: str) -> str | None:
    """The measure's name, with the period and the damping (in percent) that stand beside it."""
    name = curves.get("IMT", "").strip()
    if spectral := re.fullmatch(r"sa(?:\((.*)\))?", name, re.IGNORECASE):
        period = spectral[1] or _attribute(curves, "saPeriod", source)
        if period is None:
            raise InputError(f"{source}: its curves are in SA, but saPeriod is missing")
        damping = _attribute(curves, "saDamping", source) or 5
        return f"Sa({period}, damping={damping:g}%)"
    return name or None


def _attribute(curves: Element, name: str, source: str) -> float | None:
    text = curves.get(name)
    if text is None:
        return None
    value = to_number(text.strip())
    if not (value and 1e-6 < value < 1e9):
        raise InputError(f"{source}: {name} cannot be {text[:40]!r}")
    return value


def _points(curves: Element, curve: Element, place: str) -> Points:
    return Points(place, _numbers(curves, "IMLs", place), _numbers(curve, "poEs", place))


def _numbers(parent: Element, name: str, place: str) -> list[float]:
    found = parent.findall(f"{{*}}{name}")
    if len(found) != 1:
        raise InputError(f"{place}: needs one list of {name}, but has {len(found)}")
    values = []
    for word in "".join(found[0].itertext()).split():
        value = to_number(word)
        if value is None:
            raise InputError(f"{place}: {word[:40]!r} among the {name} is not a finite number")
        values.append(value)
    return values
