"""What the imported fastfrag offers, as plain data."""

import dataclasses
import inspect
import re
from typing import Literal, get_args, get_origin, get_type_hints

import typer.main

import fastfrag
import fastfrag_surrogates
from fastfrag.cli.main import app

#: The classes that the manual lets a user construct.
CONSTRUCTED = ("Component", "Estimate", "GaussianProcess", "NeuralEnsemble")
_OPERATORS = ("__call__", "__getitem__", "__iter__", "__len__")


def arguments(function):
    """Each argument's name, kind and default, in order. A needed one has no default."""
    found = []
    for parameter in inspect.signature(function).parameters.values():
        default = None if parameter.default is parameter.empty else repr(parameter.default)
        found.append([parameter.name, parameter.kind.name.lower(), default])
    return found


def members(kind):
    """The public attributes of a class, with those that only its instances have."""
    names = {*dir(kind), *getattr(kind, "model_fields", ())}
    if dataclasses.is_dataclass(kind):
        names |= {field.name for field in dataclasses.fields(kind)}
    return sorted(name for name in names if name in _OPERATORS or not name.startswith("_"))


def public_names():
    """By dotted name, the arguments of each function and method, and None for an attribute."""
    found = {}
    for package in (fastfrag, fastfrag_surrogates):
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            if not inspect.isclass(value):
                found[path] = arguments(value)
                continue
            found[path] = arguments(value) if name in CONSTRUCTED else None
            for member in members(value):
                inner = inspect.getattr_static(value, member, None)
                is_method = inspect.isfunction(inner) or isinstance(inner, classmethod)
                found[f"{path}.{member}"] = arguments(getattr(value, member)) if is_method else None
    return found


def _choices(annotation):
    if get_origin(annotation) is Literal:
        return list(get_args(annotation))
    return [choice for inner in get_args(annotation) for choice in _choices(inner)]


def commands():
    """By command, each argument and flag with its choices, and whether it is needed."""
    root = typer.main.get_command(app)
    found = {}
    for name, command in {"": root, **root.commands}.items():
        found[name], place = {}, 0
        hints = get_type_hints(inspect.unwrap(command.callback))
        for parameter in command.params:
            spellings = parameter.opts
            if parameter.param_type_name == "argument":
                place += 1
                spellings = [f"argument {place}"]
            for spelling in spellings:
                found[name][spelling] = {
                    "needed": parameter.required,
                    "takes_a_value": not getattr(parameter, "is_flag", False),
                    "choices": _choices(hints.get(parameter.name)),
                }
    return found


def study_keys(reference):
    """By table and key, the choices, units and default in the text of ``docs/reference.md``.

    Another test holds that page to the schema.
    """
    found, section, table = {}, "", ""
    for line in reference.splitlines():
        if line.startswith("## "):
            section = table = line[3:].replace("`", "")
        elif line.startswith("### "):
            table = f"{section}, {line[4:]}".replace("`", "")
        elif row := re.fullmatch(r"\| `(\w+)` \| (.*) \| (.*) \|", line):
            found[f"{table}: {row[1]}"] = {
                "choices": re.findall("`([^`]+)`", row[2]),
                "units": re.findall(r"number in ([^\s,]+)", row[2]),
                "defaults": row[3].split(" or "),
            }
    return found


def result_keys():
    """Every dotted key that ``results.json`` can have. ``*`` stands for a name."""
    schema = fastfrag.Results.model_json_schema(mode="serialization")

    def below(node, path):
        if "$ref" in node:
            node = schema["$defs"][node["$ref"].rpartition("/")[2]]
        for key, inner in node.get("properties", {}).items():
            yield f"{path}{key}"
            yield from below(inner, f"{path}{key}.")
        for inner in [*node.get("anyOf", ()), *node.get("prefixItems", ()), node.get("items")]:
            if isinstance(inner, dict):
                yield from below(inner, path)
        if isinstance(node.get("additionalProperties"), dict):
            yield from below(node["additionalProperties"], f"{path}*.")

    return sorted(set(below(schema, "")))
