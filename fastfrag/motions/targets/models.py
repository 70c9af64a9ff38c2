"""Spectra of a scenario earthquake, from pygmm's ground-motion models."""

import warnings
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import AfterValidator, Field

from fastfrag.arrays import Floats
from fastfrag.errors import InputError, suggestion
from fastfrag.motions.targets.corrections import log_spectrum
from fastfrag.schema import Number, OneOrMore, Spec, in_unit

_MODELS = {
    "ASK14": "AbrahamsonSilvaKamai2014",
    "BSSA14": "BooreStewartSeyhanAtkinson2014",
    "CB14": "CampbellBozorgnia2014",
    "CY14": "ChiouYoungs2014",
    "I14": "Idriss2014",
    "ASB14": "AkkarSandikkayaBommer2014",
    "DBC14": "DerrasBardCotton2014",
    "AGA16": "AbrahamsonGregorAddo2016",
    "AB06": "AtkinsonBoore2006",
    "C03": "Campbell2003",
    "PZT11": "PezeshkZandiehTavakoli2011",
    "TP05": "TavakoliPezeshk05",
}
#: The ranges that a model was fitted to, where pygmm states none.
_RANGES = {("AB06", "mag"): (3.5, 8.0)}
_MECHANISMS = {"strike-slip": ("SS", 90.0), "reverse": ("RS", 45.0), "normal": ("NS", 55.0)}
Kilometres = Annotated[float, in_unit("km"), Field(ge=0, le=1000)]
Magnitude = Annotated[Number, Field(ge=3, le=9.5)]


def _short_name(name: str) -> str:
    """The short name of a model that is given by either of its names."""
    known = {
        spelling.lower(): short for short, long in _MODELS.items() for spelling in (short, long)
    }
    if name.lower() not in known:
        raise ValueError(f"{name!r} is unknown; {suggestion(name, _MODELS)}")
    return known[name.lower()]


class Setting(Spec):
    """The site, the fault and the models. ``more`` holds further keys of pygmm's scenario."""

    models: Annotated[
        tuple[Annotated[str, AfterValidator(_short_name)], ...], OneOrMore, Field(min_length=1)
    ] = ("BSSA14",)
    vs30: Annotated[float, in_unit("m/s"), Field(ge=100, le=3000)] = 760.0
    mechanism: Literal["strike-slip", "reverse", "normal"] = "strike-slip"
    more: dict[str, float | bool | str] = Field(default_factory=dict)


def predict(
    setting: Setting, magnitude: float, distance_km: float, periods: Floats
) -> tuple[Floats, Floats, list[str]]:
    """The mean and the standard deviation of ln Sa (g), averaged over the models; and warnings.

    Unless ``more`` says otherwise, all distances are the one given, on the footwall.
    """
    with warnings.catch_warnings(action="ignore"):
        import pygmm

    mechanism, dip = _MECHANISMS[setting.mechanism]
    keys: dict[str, Any] = {"mag": magnitude, "mechanism": mechanism, "dip": dip}
    keys["v_s30"] = setting.vs30
    keys |= {"dist_rup": distance_km, "dist_jb": distance_km, "dist_x": -distance_km}
    known = pygmm.Scenario.KNOWN_KEYS
    if unknown := [key for key in setting.more if key not in known]:
        raise InputError(f"more.{unknown[0]}: unknown key; {suggestion(unknown[0], known)}")
    keys |= setting.more
    kinds = [getattr(pygmm, _MODELS[name]) for name in setting.models]
    used = {parameter.name for kind in kinds for parameter in kind.PARAMS}
    means, deviations = [], []
    notes = [f"None of the models uses more.{key}" for key in setting.more if key not in used]
    for name, kind in zip(setting.models, kinds, strict=True):
        try:
            with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
                notes += _range_warnings(name, kind.PARAMS, keys)
                own, logs, stds = log_spectrum(name, kind(pygmm.Scenario(**keys)))
        except InputError:
            raise
        except Exception as error:  # pygmm's models fail in many ways on what they lack
            cause = f"{name} cannot use this scenario ({error}); add keys to more"
            raise InputError(cause) from None
        if periods.min() < 0.999 * own.min() or periods.max() > 1.001 * own.max():
            raise InputError(
                f"{name} holds from {own.min():g} to {own.max():g} s, but periods from "
                f"{periods.min():g} to {periods.max():g} s are needed"
            )
        if all(parameter.name != "v_s30" for parameter in kind.PARAMS):
            notes.append(f"{name} is for rock of {kind.V_REF:g} m/s, and does not use vs30")
        means.append(np.interp(np.log(periods), np.log(own), logs))
        deviations.append(np.interp(np.log(periods), np.log(own), stds))
        if not np.isfinite([means[-1], deviations[-1]]).all():
            raise InputError(f"{name} gives no finite spectrum for this scenario")
    return np.mean(means, axis=0), np.mean(deviations, axis=0), notes


def _range_warnings(name: str, parameters: list[Any], keys: dict[str, Any]) -> list[str]:
    """The warnings about keys that lie outside the ranges to which a model was fitted.

    A choice that the model does not know is refused, since pygmm would take its default instead.
    """
    notes = []
    for parameter in (parameter for parameter in parameters if parameter.name in keys):
        value, options = keys[parameter.name], getattr(parameter, "options", None)
        if options is not None and value not in options:
            raise InputError(f"{name} takes {parameter.name} from {options}, not {value!r}")
        stated = getattr(parameter, "min", None), getattr(parameter, "max", None)
        low, high = _RANGES.get((name, parameter.name), stated)
        if (low is not None and value < low) or (high is not None and value > high):
            notes.append(f"{name} was not fitted to a {parameter.name} of {value:g}")
    return notes
