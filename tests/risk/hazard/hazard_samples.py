"""Made-up hazard files in each format that fastfrag reads.

Every curve is the power law `rate`, so its risk has the closed form `exact_rate`. A curve is given
by its ``scale``, the annual rate at which 1 g is exceeded. Each writer makes the folders that it
needs and returns the path of its file.
"""

import json
import math

import numpy as np

LEVELS = (0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8, 1.6, 3.2, 6.4)
SLOPE, SCALE = 2.0, 1e-4
#: The longitude, the latitude and the scale of each site.
SITES = {"Northtown": (-100.25, 40.05, SCALE), "Southport": (-101.5, 38.75, SCALE / 2)}
#: The scale of each measure, under the USGS's name for it.
MEASURES = {"PGA": 2 * SCALE, "SA0P2": 4 * SCALE, "SA1P0": SCALE, "SA2P0": SCALE / 4}


def rate(intensity, scale=SCALE):
    """The annual rate at which an intensity is exceeded."""
    return scale * np.asarray(intensity, dtype=float) ** -SLOPE


def exact_rate(median, beta, scale=SCALE):
    """The annual rate of exceeding a lognormal capacity (Cornell et al. 2002)."""
    return float(rate(median, scale)) * math.exp(0.5 * (SLOPE * beta) ** 2)


def usgs_csv(folder, imt="SA1P0", sites=SITES):
    """nshmp-haz's ``total.csv``: a row for each site, in a folder that names the measure."""
    lines = [_row("name", "lon", "lat", *LEVELS)]
    for name, (longitude, latitude, scale) in sites.items():
        lines.append(_row(name, longitude, latitude, *rate(LEVELS, scale)))
    return _written(folder / imt / "total.csv", lines)


def usgs_static_json(path, measures=MEASURES):
    """The hazard tool's static response, which gives the rates at points of its grid."""
    responses = [
        {
            "metadata": _about(imt) | {"xvals": LEVELS},
            "data": [{"longitude": -100.0, "latitude": 40.0, "yvals": list(rate(LEVELS, scale))}],
        }
        for imt, scale in measures.items()
    ]
    return _written(path, [json.dumps({"status": "success", "response": responses}, indent=1)])


def usgs_dynamic_json(path, measures=MEASURES):
    """The hazard tool's dynamic response, which gives the total beside its parts."""
    responses = [
        {
            "metadata": _about(imt) | {"xvalues": LEVELS},
            "data": [
                {"component": name, "yvalues": list(rate(LEVELS, share * scale))}
                for name, share in (("Grid", 0.4), ("Total", 1.0), ("Fault", 0.6))
            ],
        }
        for imt, scale in measures.items()
    ]
    return _written(path, [json.dumps({"status": "success", "response": responses})])


def openquake_csv(path, imt="SA(1.0)", years=50.0, sites=SITES):
    """OpenQuake's probabilities in ``years``: a row for each site, known by its coordinates."""
    about = f"generated_by='made up', kind='mean', investigation_time={years}, imt='{imt}'"
    lines = [
        "#" + "," * (len(LEVELS) + 2) + f'"{about}"',
        _row("lon", "lat", "depth", *(f"poe-{level:.7f}" for level in LEVELS)),
    ]
    for longitude, latitude, scale in sites.values():
        chances = -np.expm1(-years * rate(LEVELS, scale))
        lines.append(_row(longitude, latitude, 0.0, *(f"{chance:.6E}" for chance in chances)))
    return _written(path, lines)


def plain_table(path, headings=("IM", "lambda"), scale=SCALE):
    """Two columns of intensity and annual rate, under ``headings`` if there are any."""
    lines = [_row(*point) for point in zip(LEVELS, rate(LEVELS, scale), strict=True)]
    if headings:
        lines.insert(0, _row(*headings))
    return _written(path, lines)


def _about(imt):
    return {
        "imt": {"value": imt},
        "longitude": -100.0,
        "latitude": 40.0,
        "xlabel": "Ground Motion (g)",
        "ylabel": "Annual Frequency of Exceedence",
    }


def _row(*cells):
    return ",".join(map(str, cells))


def _written(path, lines):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n")
    return path
