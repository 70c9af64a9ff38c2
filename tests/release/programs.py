"""Small studies and commands, written as a user of the first release would write them.

``python -m tests.release.programs FOLDER`` runs all the studies with whichever fastfrag is
imported, each into a folder of its own.
"""

import csv
import io
import json
import sys
from contextlib import redirect_stdout, suppress
from pathlib import Path

import fastfrag
from fastfrag.cli.main import main

HAZARD = {"intensity": [0.01, 0.1, 1.0, 5.0], "annual_rate": [0.3, 0.02, 2e-4, 1e-6]}
OSCILLATOR = {
    "seed": 3,
    "structure": {"type": "oscillator", "period": 0.5, "strength": 0.15},
    "motions": {
        "magnitude": {"distribution": "gutenberg-richter", "lower": 5.0, "upper": 6.2, "b": 0.5},
        "distance_km": {"distribution": "lognormal", "median": 6.0, "beta": 0.5},
        "time_step": 0.02,
        "count": 12,
    },
    "analysis": {"time_step": 0.02, "intensity": "Sa(0.5)"},
    "limit_states": {"slight": "ductility > 1", "collapse": "ductility > 3"},
    "hazard": HAZARD,
}
WALL = {"id": "wall", "quantity": 1, "demand": "drift", "medians": 0.002, "betas": 0.4, "costs": 9}
#: Between them, these have the keys of distributions and variables, which the reference omits.
UNCERTAIN = {
    "structure.strength": {
        "distribution": "lognormal",
        "mean": 1.0,
        "cov": 0.2,
        "times": 0.15,
        "nominal": 1,
        "name": "strength",
    },
    "structure.damping": {"distribution": "normal", "mean": 0.04, "std": 0.01, "lower": 0.01},
    "structure.hardening": {"distribution": "empirical", "values": [0.01, 0.02, 0.05]},
    "capacities.limit": {"distribution": "uniform", "lower": 2.5, "upper": 3.5},
    "limit_states.collapse": "ductility > limit",
}
STRENGTHS = {"structure.strength": {"lower": 0.08, "upper": 0.25, "scale": "log"}}
#: By name, the settings that make each study out of the oscillator's.
METHODS = {
    "surrogate": {"analysis.budget": 60, "analysis.pool": 1000, "motions.event_rate": 0.1},
    "monte-carlo": {"analysis.method": "monte-carlo", "analysis.budget": 60, **UNCERTAIN},
    "importance": {"analysis.method": "importance", "analysis.budget": 80, "analysis.pool": 1000},
    "subset": {"analysis.method": "subset", "analysis.budget": 80, "analysis.pool": 1000},
    "cloud": {"analysis.method": "cloud", "uncertainty.compare": "one-at-a-time", **UNCERTAIN},
    "stripes": {
        "analysis.method": "stripes",
        "stripes": {"levels": [0.1, 0.3, 0.45, 0.8], "count": 12},
        "loss": {"replacement_cost": 100, "components": [WALL], "realisations": 200},
    },
    "ida": {"analysis.method": "ida", "ida.runs": 6},
    "sweep": {"analysis.method": "cloud", "sweep": {"grid": {"structure.period": [0.4, 0.6]}}},
    "optimise": {
        "analysis.budget": 100,
        "analysis.pool": 1000,
        "optimise": {
            "variables": STRENGTHS,
            "prices": {"structure.strength": 1e5},
            "objective": "initial-cost",
            "limits": {"collapse": {"probability": "25%"}},
            "effort": 1,
        },
    },
}
PORTAL = {
    "type": "frame",
    "floors": ["A", "C"],
    "nodes": {
        "A": {"x": 0, "y": 0, "fixed": "all"},
        "B": {"x": 6, "y": 0, "fixed": "pinned"},
        "H": {"x": 6, "y": 0, "fixed": "all"},
        "C": {"x": 0, "y": "13 ft", "mass": "40 t", "weight": "100 kN"},
        "D": {"x": 6, "y": "13 ft", "mass": "40 t"},
    },
    "materials": {
        "steel": {"law": "bilinear", "stiffness": "200 GPa", "strength": "50 ksi"},
        "smooth": {"law": "menegotto-pinto", "stiffness": 2e11, "strength": "355 N/mm2"},
        "stiff": {"law": "elastic", "stiffness": "29000 ksi"},
        "hinge": {"law": "multilinear", "points": [[0.002, "100 kN*m"], [0.05, "1100 kip-in"]]},
    },
    "sections": {
        "column": {"shape": "HEB300", "material": "steel"},
        "block": {"depth": 0.2, "width": 0.1, "material": "smooth"},
    },
    "elements": [
        {"type": "force-beam", "nodes": ["A", "C"], "section": "column"},
        {"type": "displacement-beam", "nodes": ["B", "D"], "section": "block"},
        {"type": "elastic-beam", "nodes": ["C", "D"], "section": "column", "weight": "20 kN/m"},
        {"type": "truss", "nodes": ["A", "D"], "material": "stiff", "area": "1 cm2"},
        {"type": "spring", "nodes": ["H", "B"], "material": "hinge"},
    ],
    "ties": [{"leader": "C", "followers": ["D"]}],
}
#: Each is run as a cloud on `write_records`' records, whose samples are the same on any machine.
STRUCTURES = {
    "oscillator": OSCILLATOR["structure"],
    "shear-building": {
        "type": "shear-building",
        "storeys": 2,
        "floor_mass": "100 t",
        "stiffness": "40 kN/mm",
        "strength": "300 kN",
    },
    "braced-frame": {"type": "braced-frame", "storeys": 1, "brace_elements": 4},
    "moment-frame": {
        "type": "moment-frame",
        "storeys": 1,
        "bays": 1,
        "columns": "W14x90",
        "beams": "W21x62",
        "floor_mass": "60 t",
    },
    "frame": PORTAL,
}
DEMANDS = "-,1-PID-1-1,1-PFA-1-1\nUnits,rad,g\n0,0.002,0.3\n1,0.004,0.5\n2,0.003,0.2\n3,0.001,0.4\n"
TABLES = {
    "hazard.csv": "im,rate\n0.01,0.3\n0.1,0.02\n1,2e-4\n5,1e-6\n",
    "stripes.csv": "im,records,failures\n0.2,20,1\n0.4,20,7\n0.8,20,16\n",
    "separated.csv": "im,records,failures\n0.2,20,0\n0.4,20,0\n0.8,20,20\n",
    "ida.csv": "im\n0.5\n0.7\n0.8\n1.1\n0.6\n0.9\n1.4\n0.75\n",
    "cloud.csv": "im,demand\n0.1,1\n0.2,2.6\n0.3,2.8\n0.4,5\n0.6,5.1\n0.8,9\n0.5,4\n0.7,8\n",
    "tests.csv": "DS1,DS2,x\n"
    + "".join(f"{1 + n % 4 / 5},{2 + n % 5 / 3},{n % 3}\n" for n in range(12)),
    "demands.csv": DEMANDS,
    "loss.toml": 'demands = "demands.csv"\nrealisations = 200\n'
    + "[[components]]\n"
    + "".join(f"{key} = {json.dumps(value)}\n" for key, value in WALL.items()),
}
RECORD = "records --units g --dt 0.02"
COMMANDS = (
    "check braced-cloud --json --set motions.count=6",
    f"spectrum {RECORD} --periods 0.5,1",
    f"spectrum {RECORD} --periods 1 --component RotD50",
    f"spectrum {RECORD} --periods 1 --ductility 2",
    f"measures {RECORD}",
    "risk --hazard hazard.csv --median 0.5 --beta 0.4 --second-order --json",
    "fit stripes stripes.csv --hazard hazard.csv --json",
    "fit stripes separated.csv --json",
    "fit ida ida.csv --json",
    "fit cloud cloud.csv --threshold 4 --json",
    "fit tests tests.csv --predictors x --json",
    "loss loss.toml --json",
)


def write_records(folder):
    """Three recordings of two horizontals in g, made by integer arithmetic."""
    folder.mkdir(exist_ok=True)
    for number in range(6):
        steps = [(n * n * (7 + 2 * number) + 3 * n) % 41 - 20 for n in range(210)]
        sums = [sum(steps[n : n + 10]) * min(n, 199 - n) * (number + 2) for n in range(200)]
        path = folder / f"quake{number // 2}_{'xy'[number % 2]}.txt"
        path.write_text("".join(f"{value}e-5\n" for value in sums))
    return folder


def run_method(name, folder):
    return fastfrag.run(OSCILLATOR, folder, settings=METHODS[name])


def run_structure(name, folder, solver="compiled"):
    folder.mkdir(parents=True, exist_ok=True)
    study = {
        "solver": solver,
        "structure": STRUCTURES[name],
        "motions": {"records": str(write_records(folder / "records")), "units": "g", "dt": 0.02},
        "analysis": {"method": "cloud", "intensity": "PGA"},
        "limit_states": {"slight": "peak_drift > 0.003"},
    }
    return fastfrag.run(study, folder)


def keys_of(value, path=""):
    """The dotted keys in a JSON value. All entries of a list count as one."""
    if isinstance(value, list):
        return {key for entry in value for key in keys_of(entry, path)}
    if not isinstance(value, dict):
        return set()
    inner = {key for name, entry in value.items() for key in keys_of(entry, f"{path}{name}.")}
    return inner | {f"{path}{name}" for name in value}


def headings(text):
    return next(csv.reader(io.StringIO(text)))


def written(results):
    """By file, the keys or the columns that a run wrote. The figures' data are not promised."""
    stored = json.loads((results.folder / "results.json").read_text())
    found = {path.name: headings(path.read_text()) for path in results.folder.glob("*.csv")}
    found |= {path.name: [] for path in results.folder.iterdir() if path.name not in found}
    found["results.json"] = sorted(keys_of(stored | {"figures": {}}))
    return found | {"to_frame()": list(results.to_frame())}


def printed(line):
    """The keys or the columns that a command prints. It runs in the working folder."""
    write_records(Path("records"))
    for name, text in TABLES.items():
        Path(name).write_text(text)
    with redirect_stdout(io.StringIO()) as output, suppress(SystemExit):
        main(line.split())
    text = output.getvalue()
    return sorted(keys_of(json.loads(text))) if "--json" in line else headings(text)


if __name__ == "__main__":
    for method in METHODS:
        run_method(method, Path(sys.argv[1], method))
    for structure in STRUCTURES:
        for each in ("compiled", "opensees"):
            run_structure(structure, Path(sys.argv[1], f"{structure} by {each}"), each)
