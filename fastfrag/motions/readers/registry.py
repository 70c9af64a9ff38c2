"""Choosing the reader for a file."""

from fastfrag import limits
from fastfrag.errors import InputError
from fastfrag.files.numbers import check_last_number
from fastfrag.motions.readers import (
    afad,
    columns,
    cosmos,
    csmip,
    esm,
    geonet,
    itaca,
    knet,
    peer,
    seismo,
    simcenter,
    smc,
    volume_one,
    workbook,
)
from fastfrag.motions.readers.base import Source
from fastfrag.motions.record import Component

#: Each has ``recognises(source)`` and ``read(source)``. The first that recognises a file reads it.
#: Formats whose comments may quote another's header come before that other.
_BINARY = (workbook, seismo)
_AGENCIES = (cosmos, smc, csmip, volume_one, geonet, esm, itaca, afad, knet, peer)
_READERS = (*_BINARY, simcenter, *_AGENCIES, columns)


def read_source(source: Source) -> list[Component]:
    """Read the acceleration histories of one file, in m/s2."""
    path = source.path
    reader = next(reader for reader in _READERS if reader.recognises(source))
    components: list[Component] = reader.read(source)
    if reader not in _BINARY:
        check_last_number(source.text, str(path), formatted=reader is not columns)
    shortest, longest = limits.TIME_STEPS
    for component in components:
        size, dt = component.acceleration.size, component.dt
        if size < 2:
            raise InputError(f"{path}: a record needs at least two samples")
        limits.refuse_above(limits.SAMPLES, size, f"{path}: has {{}} samples")
        if not shortest <= dt <= longest:
            raise InputError(
                f"{path}: its time step of {dt:g} s is outside the limits, {shortest:g} to "
                f"{longest:g} s"
            )
        if source.given.dt is not None and abs(source.given.dt / dt - 1) > 1e-6:
            source.notes.append(f"Read at the step that they state, not {source.option('dt')}")
    return components
