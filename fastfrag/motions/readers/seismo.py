"""miniSEED and SAC, through ObsPy.

ObsPy is always given bytes and a format. Left to itself it would fetch addresses, expand
patterns, and try to unpickle a file.
"""

import io
import re
import struct
import warnings
from typing import Any

import numpy as np

from fastfrag import limits
from fastfrag.arrays import Floats
from fastfrag.errors import InputError
from fastfrag.motions.labels import direction_of
from fastfrag.motions.readers.base import NotARecordError, Source, not_acceleration
from fastfrag.motions.record import Component, Direction
from fastfrag.units import acceleration_unit

_MINISEED = re.compile(rb"[\d \x00]{6}[DRQM][ \x00][ -~]{12}(\x07.|.\x07|\x08.|.\x08)", re.DOTALL)
_SAC_HEADER, _SAC_VERSION_AT = 632, 304
_SAC_OTHER = {6: "displacement", 7: "velocity"}


def recognises(source: Source) -> bool:
    """Whether the file has the fixed fields of either binary header. This needs no ObsPy."""
    return _format(source.data) is not None


def _format(data: bytes) -> str | None:
    """ObsPy's name for the format of the bytes; None if they are neither miniSEED nor SAC."""
    if _MINISEED.match(data):
        return "MSEED"
    if len(data) >= _SAC_HEADER:
        for order in "<>":
            version, count = struct.unpack_from(f"{order}i8xi", data, _SAC_VERSION_AT)
            if version in (6, 7) and count > 0:
                return "SAC"
    return None


def read(source: Source) -> list[Component]:
    """Read every trace."""
    kind = _format(source.data)
    traces = _traces(source, str(kind))
    if len({trace.id for trace in traces}) < len(traces):
        raise InputError(f"{source.path}: a channel has gaps or overlaps")
    components = []
    for trace in traces:
        stats, values = trace.stats, trace.data
        if values.dtype.kind not in "iuf" or not values.size or not np.isfinite(values).all():
            raise InputError(f"{source.path}: {trace.id} holds values that are not finite numbers")
        acceleration, direction = (_sac if kind == "SAC" else _miniseed)(source, trace)
        start = float(stats.starttime.timestamp)
        first = min(t.stats.starttime.timestamp for t in traces if t.id[:-1] == trace.id[:-1])
        minute = np.datetime64(round(first / 60), "m")
        name = source.path.stem if len(traces) == 1 else f"{source.path.stem} {trace.id}"
        dt = float(f"{stats.delta:.7g}")  # SAC holds it in single precision
        recording, label = f"{minute} {trace.id[:-1]}", stats.channel
        components.append(Component(name, dt, acceleration, direction, recording, label, start))
    return components


def _traces(source: Source, kind: str) -> list[Any]:
    path, data = source.path, source.data
    try:
        with warnings.catch_warnings(action="ignore"):
            import obspy
            from obspy.io.mseed import InternalMSEEDWarning
    except Exception as error:  # a broken installation fails in many ways
        raise InputError(f"{path}: miniSEED and SAC need ObsPy{_cause_and_remedy(error)}") from None

    def stream(**options: bool) -> list[Any]:
        try:
            with warnings.catch_warnings(action="ignore"):
                warnings.simplefilter("error", InternalMSEEDWarning)  # a failed checksum, say
                return list(obspy.read(io.BytesIO(data), kind, check_compression=False, **options))
        except Exception as error:  # damage surfaces as many unrelated types
            cause = " ".join(str(error).split())[:200]
            raise InputError(f"{path}: is a damaged {kind} file ({cause})") from None

    heads = [trace.stats for trace in stream(headonly=True)]
    for stats in heads:
        limits.refuse_above(limits.SAMPLES, stats.npts, f"{path}: has {{}} samples")
    if kind == "MSEED" and len(data) % min(stats.mseed.record_length for stats in heads):
        raise InputError(f"{path}: ends inside a block of data, so it is cut short")
    return stream()


def _cause_and_remedy(error: Exception) -> str:
    """The end of the message for an ObsPy that does not load: the cause and the remedy."""
    missing = error.name if isinstance(error, ModuleNotFoundError) else None
    if missing == "obspy":
        return ': pip install "fastfrag[seismo]"'
    cause = f", which is installed but does not load ({type(error).__name__}: {error})"
    if missing == "pkg_resources":
        cause += ", since it is an old version that needs a part which setuptools has dropped"
    return f"{cause}; try pip install --upgrade obspy"


def _sac(source: Source, trace: Any) -> tuple[Floats, Direction]:
    """The acceleration in m/s2 and the direction of a SAC trace."""
    header = trace.stats.sac
    if header.get("iftype", 1) != 1 or not header.get("leven", 1):
        raise NotARecordError(f"{source.path}: is not an evenly sampled time series")
    if other := _SAC_OTHER.get(header.get("idep")):
        raise not_acceleration(source.path, other)
    direction = _direction(trace, {0.0: "up", 180.0: "down"}, header.get("cmpinc"))
    return source.in_si(trace.data.astype(np.float64), None), direction


def _miniseed(source: Source, trace: Any) -> tuple[Floats, Direction]:
    """The acceleration in m/s2 and the direction of a miniSEED trace."""
    values, channel = trace.data.astype(np.float64), _channel(source, trace)
    direction = _direction(trace, {-90.0: "up", 90.0: "down"}, channel and channel.dip)
    # Floating-point samples may have been converted already, which only the user knows.
    if trace.data.dtype.kind == "f":
        return source.in_si(values, None), direction
    sensitivity = channel and channel.response and channel.response.instrument_sensitivity
    if not (sensitivity and sensitivity.value):
        raise InputError(
            f"{source.path}: holds counts; put a StationXML file with the sensitivity of "
            f"{trace.id} on {trace.stats.starttime.date} in the same folder"
        )
    unit = str(sensitivity.input_units)
    try:
        acceleration_unit(unit)
    except InputError:
        cause = f"{trace.id} measures {unit}, not acceleration"
        raise NotARecordError(f"{source.path}: {cause}") from None
    source.notes.append("Converted from counts, with their mean taken as zero")
    return source.in_si((values - values.mean()) / sensitivity.value, unit), direction


def _direction(trace: Any, verticals: dict[float, Direction], angle: float | None) -> Direction:
    stated = None if angle is None else verticals.get(float(angle))
    return stated or direction_of(trace.stats.channel)


def _channel(source: Source, trace: Any) -> Any:
    """The trace's channel at its time, from any StationXML file beside it; else None."""
    import obspy

    stats = trace.stats
    for entry in source.entry.beside():
        if entry.path.suffix.lower() not in (".xml", ".stationxml"):
            continue
        data = entry.read()
        if b"FDSNStationXML" not in data[:2000] or stats.station.encode() not in data:
            continue
        try:
            if b"<!DOCTYPE" in data:
                raise ValueError("it declares a document type")
            with warnings.catch_warnings(action="ignore"):
                inventory = obspy.read_inventory(io.BytesIO(data), "STATIONXML")
                codes = stats.network, stats.station, stats.location, stats.channel
                networks = inventory.select(*codes, time=stats.starttime)
        except Exception as error:
            raise InputError(f"{entry.path}: is damaged StationXML ({error})") from None
        for channel in (c for network in networks for station in network for c in station):
            return channel
    return None
