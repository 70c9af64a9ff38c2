"""A study small enough to run many times."""

import json


def small_study(**analysis):
    return {
        "seed": 3,
        "structure": {"type": "braced-frame", "storeys": 1, "brace_elements": 4},
        "motions": {
            "magnitude": {"distribution": "uniform", "lower": 5.0, "upper": 6.2},
            "distance_km": {"distribution": "lognormal", "median": 6.0, "beta": 0.5},
            "time_step": 0.02,
        },
        "analysis": {"time_step": 0.02, "intensity": "Sa(0.5)", **analysis},
        "limit_states": {
            "slight": "peak_drift > 0.003",
            "collapse": "peak_drift > 0.01 or brace_strain_ratio > 0.3",
        },
        "hazard": {"intensity": [0.01, 0.1, 1.0, 5.0], "annual_rate": [0.3, 0.02, 2e-4, 1e-6]},
    }


def oscillator_study(**analysis):
    """Its analyses take next to no time."""
    return small_study(**analysis) | {
        "structure": {"type": "oscillator", "period": 0.5, "strength": 0.15},
        "limit_states": {"slight": "ductility > 1", "collapse": "ductility > 3"},
    }


def write_study(path, study):
    path.write_text("".join(f"{json.dumps(key)} = {_toml(v)}\n" for key, v in study.items()))
    return path


def _toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(k)} = {_toml(v)}" for k, v in value.items()) + "}"
    return json.dumps(value)
