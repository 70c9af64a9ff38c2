"""Standard normal vectors: a few parameters, followed by as much white noise as is needed.

Sample ``i`` of a stream depends on the seed, the stream and ``i`` alone, so it is made again
instead of being stored, and no result depends on batch size, worker count or order.
"""

import zlib
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from fastfrag.arrays import Floats, Integers
from fastfrag.errors import InputError

_BLOCK = 256  # samples whose parameters come from one generator


def generator(seed: int, stream: str, *key: int) -> np.random.Generator:
    """The generator that belongs to a seed, a named purpose and any further numbers."""
    if not isinstance(seed, int | np.integer):
        raise InputError(f"seed must be a whole number, not {seed!r}")
    if seed < 0:
        raise InputError(f"seed cannot be negative; it is {seed}")
    key = zlib.crc32(stream.encode()), *key
    if max(seed, *key) < 2**32:  # the same sequence, without NumPy's slow splitting into words
        sequence = np.random.SeedSequence(np.array([seed, 0, 0, 0, *key], dtype=np.uint32))
    else:
        sequence = np.random.SeedSequence(seed, spawn_key=key)
    return np.random.Generator(np.random.SFC64(sequence))


@dataclass(frozen=True, eq=False)
class Vectors:
    """Some samples of one stream.

    Attributes
    ----------
    indices
        Each sample's number in the stream.
    parameters
        The leading entries of each vector, samples by parameters. A sampler may have moved them.
    """

    seed: int
    stream: str
    indices: Integers
    parameters: Floats

    def __len__(self) -> int:
        return self.indices.size

    def __getitem__(self, rows: slice | Integers) -> Self:
        return replace(self, indices=self.indices[rows], parameters=self.parameters[rows])

    def noise(self, row: int, count: int) -> Floats:
        """The next ``count`` entries of one vector. A longer request starts with the same ones."""
        return generator(self.seed, self.stream, 1, int(self.indices[row])).standard_normal(count)


def standard_normals(seed: int, stream: str, samples: range, dimension: int) -> Vectors:
    """Draw the given samples of a stream, each with ``dimension`` parameters."""
    indices = np.arange(samples.start, samples.stop, dtype=np.int64)
    first = samples.start // _BLOCK
    # Drawn parameter by parameter, so that adding one at the end leaves the others unchanged.
    blocks = [
        generator(seed, stream, 0, block).standard_normal((dimension, _BLOCK)).T
        for block in range(first, samples.stop // _BLOCK + 1)
    ]
    return Vectors(seed, stream, indices, np.concatenate(blocks)[indices - first * _BLOCK])
