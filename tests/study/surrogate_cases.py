"""Four unlike structures on which the surrogate method is held to plain Monte Carlo."""

import numpy as np

_MODERATE = {"distribution": "gutenberg-richter", "lower": 6.0, "upper": 7.5, "b": 0.9}
_HAZARD = {"imt": "Sa(T1)", "coefficients": [1e-4, 2.6, 0.2]}
_STIFFNESS = 1e7 * np.array([60, 59, 58, 56, 54, 51, 48, 44, 40, 36, 31, 26, 21, 15, 8])

#: A shear building with limit states that its first mode does not decide.
_TALL = {
    "structure": {
        "type": "shear-building",
        "storeys": 15,
        "floor_mass": 4e5,
        "stiffness": _STIFFNESS.tolist(),
        "strength": (_STIFFNESS / 50).tolist(),
        "damping": 0.02,
    },
    "motions": {"magnitude": _MODERATE},
    "analysis": {"pool": 10_000},
    "limit_states": {
        "shaking": "floor_acceleration_1_g > 0.84",
        "residual": "residual_drift > 0.045",
        "drift": "peak_drift > 0.05",
    },
    "hazard": _HAZARD,
}

#: A moment frame with a splice in an outer column, whose stress the vertical shaking raises.
_SPLICED = {
    "structure": {
        "type": "moment-frame",
        "storeys": 2,
        "bays": 1,
        "storey_height": 4.0,
        "bay_width": 9.0,
        "floor_mass": 1.2e5,
        "column_load": 6e5,
        "columns": ["W14x193", "W14x132"],
        "beams": ["W30x116", "W24x84"],
        "splices": [2],
        "splice_height": 1.2,
        "panel_zones": "rigid",
        "damping": 0.02,
    },
    "motions": {"magnitude": _MODERATE, "vertical": True},
    "limit_states": {"fracture": "splice_stress_2_1_mpa > 140"},
    "hazard": _HAZARD,
}

#: Each study, and the settings that are laid over it.
CASES = {
    "tall": (_TALL, {}),
    "demo": ("braced-chevron", {}),
    "hinges": ("own-tcl-model", {"motions.magnitude": _MODERATE, "motions.scale": 2.0}),
    "splice": (_SPLICED, {}),
}
