"""CRISIS's ``.gra`` files: plain tables, each under a line such as ``INTENSITY 2  T=1.0``.

A line of longitude and latitude stands before the first table of each site.
"""

import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise

from fastfrag.errors import InputError
from fastfrag.files.numbers import NUMBER
from fastfrag.files.tables import Table
from fastfrag.risk.hazard.files.raw_curve import HazardGiven, Points, RawCurve
from fastfrag.risk.hazard.files.tables import table_curves

_CAPTION = re.compile(rf"\W*INTENSITY\s+(\d+)[\s,;]+T\s*=\s*({NUMBER})\W*", re.IGNORECASE)
_PLACE = re.compile(rf"\s*({NUMBER})[\s,;]+({NUMBER})[\s,;]*")


def crisis_curves(
    table: Table, given: HazardGiven, option: Callable[[str], str]
) -> list[RawCurve] | None:
    """The curve of each site and period; None if the text is not of that form."""
    lines = table.text.split("\n")
    captions = {n: match for n, line in enumerate(lines) if (match := _CAPTION.fullmatch(line))}
    if not captions:
        return None
    sites = _sites(lines, captions, table.source)
    starts = sorted([*captions, *sites, len(lines)])
    ends = dict(pairwise(starts))

    def read(caption: int) -> RawCurve:
        # Empty lines take the place of those above, so that a message names the right line.
        text = "\n" * (caption + 1) + "\n".join([*lines[caption + 1 : ends[caption]], ""])
        found = table_curves(Table(text, table.source, table.known), given, option)
        if len(found) != 1:
            raise InputError(
                f"{table.source}, line {caption + 1}: {len(found) or 'no'} curves follow this "
                "caption of CRISIS's, where one is needed"
            )
        return found[0]

    def points(caption: int) -> Points:
        return read(caption).points()

    # The tables all have the first one's columns, so the others are read only if they are chosen.
    first, site, raw_curves = read(min(captions)), None, []
    clues = {"title": " ".join(lines[: starts[0]])}
    for line in starts[:-1]:
        if line in sites:
            site = sites[line]
        else:
            label = f"Sa({float(captions[line][2].lower().replace('d', 'e'))})"
            raw_curves.append(
                replace(first, points=partial(points, line), site=site, label=label, clues=clues)
            )
    return raw_curves


def _sites(lines: list[str], captions: dict[int, re.Match[str]], source: str) -> dict[int, str]:
    """The coordinates of each site, by the index of their line."""
    sites: dict[int, str] = {}
    first = min(captions)
    for caption, match in captions.items():
        if match[1] != captions[first][1]:
            continue
        line = next((n for n in range(caption - 1, -1, -1) if lines[n].strip()), caption)
        if place := _PLACE.fullmatch(lines[line]):
            sites[line] = f"{place[1]}, {place[2]}"
        elif caption == first:
            return {}
        else:
            raise InputError(
                f"{source}, line {line + 1}: CRISIS's longitude and latitude are needed here"
            )
    return sites
