"""The examples' hazard tables, which are known by their numbers wherever they are copied to.

A study so stops being marked as made up when its user writes other rates into it, and not before.
"""

from collections.abc import Sequence

from fastfrag.risk.hazard.files.raw_curve import RawCurve
from fastfrag.study.keys.tables import HazardTable

MADE_UP = (
    "The hazard curve is an example's and is made up, so the annual figures and the probabilities "
    "in years are those of no real site; set hazard.file to your own curve"
)
_MADE_UP_RATES = (
    (0.2, 0.08, 0.018, 5.7e-3, 1.4e-3, 3.6e-4, 1.2e-4, 2.7e-5, 1.7e-6, 3e-8),
    (0.2, 0.08, 0.018, 6.5e-3, 1.9e-3, 5.5e-4, 2.1e-4, 5.5e-5, 6e-6, 5e-7),
)
# Haindl (2020), Table 5.5, which is a real site's.
_INFILLED_LEVELS = (0.43, 0.71, 0.92, 1.15, 1.51, 1.81, 2.01, 2.16)
# Copies of the examples that users hold name this site beside those tables.
_PLACEHOLDER_SITE = "Los Angeles"


def is_made_up(table: HazardTable | None) -> bool:
    """Whether the study's rates come from an example's made-up table."""
    if table is None or table.file is not None or table.coefficients is not None:
        return False
    return table.annual_rate in _MADE_UP_RATES


def has_placeholder_site(table: HazardTable, raw_curves: Sequence[RawCurve]) -> bool:
    """Whether ``site`` came with an example's table, and neither picks nor names a file's site."""
    of_example = table.annual_rate in _MADE_UP_RATES or table.intensity == _INFILLED_LEVELS
    if not of_example or table.site != _PLACEHOLDER_SITE:
        return False
    sites = {raw.site or "" for raw in raw_curves}
    return len(sites) < 2 and not any(_PLACEHOLDER_SITE in site for site in sites)
