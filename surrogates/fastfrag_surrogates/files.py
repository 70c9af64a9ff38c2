"""A surrogate's file: a NumPy archive of plain arrays, with a header in JSON and no pickle."""

import json
import os
from pathlib import Path
from tokenize import TokenError
from typing import Any
from zipfile import BadZipFile

import numpy as np

from fastfrag_surrogates.arrays import State, SurrogateError

#: Version 2 adds the weights of a Gaussian process's inputs. A file without them is of version 1.
FORMAT_VERSION = 2


def write(path: Path, header: dict[str, Any], state: State) -> None:
    """Write the header and the arrays, replacing the file only once the new one is whole."""
    version = FORMAT_VERSION if "input_weights" in state else 1
    text = json.dumps({"format_version": version} | header, default=lambda x: x.item())
    arrays: dict[str, Any] = {"header": np.array(text), **state}
    partial = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with partial.open("wb") as file:
            np.savez(file, **arrays)
        partial.replace(path)
    except OSError as error:
        partial.unlink(missing_ok=True)
        raise SurrogateError(f"{path}: cannot be written: {error.strerror}") from None


def read(path: Path) -> tuple[dict[str, Any], State]:
    """The header and the arrays."""
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            state = dict(archive)
        header = json.loads(str(state.pop("header")))
        newer = header["format_version"] > FORMAT_VERSION
    except OSError as error:
        raise SurrogateError(f"{path}: cannot be read: {error.strerror or error}") from None
    except (BadZipFile, EOFError, KeyError, TokenError, TypeError, ValueError):
        raise SurrogateError(f"{path}: does not hold a surrogate, or is damaged") from None
    if newer:
        raise SurrogateError(f"{path}: was written by a newer fastfrag; upgrade to read it")
    return header, state
