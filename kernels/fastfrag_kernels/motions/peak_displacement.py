"""The tuned path of response spectra: peak displacements at two multiply-adds a step.

With the velocity eliminated, the step of `fastfrag_kernels.motions.steps` is the filter

    w[n] = a1 w[n-1] + a2 w[n-2] + g[n]
    u[n] = b0 w[n] + b1 w[n-1] + b2 w[n-2]

A first pass runs only the first line. For each block of steps it notes the state, and the largest
|w| of every second step, or every eighth. The first line bounds the |w| between those, and the
second line then bounds |u|. The bound is tight, so only a few blocks can hold the peak of u. A
second pass runs those again with both lines, so the peak is exact.
"""

import numpy as np

from fastfrag_kernels.jit import Floats, Integers, inline, kernel, vector_set
from fastfrag_kernels.lanes import WIDTH, Lanes, Rows, any_lane, magnitude_bound, rows, spread

# Several vectors share a pass, so that none waits for its own last step. Four are best where they
# fit in the registers, and two elsewhere.
_FOUR = vector_set() == "AVX-512"
_VECTORS = 4 if _FOUR else 2
#: Oscillators in one pass.
GROUP = _VECTORS * WIDTH
#: Time steps in a block.
BLOCK = 32
#: Rows of coefficients for each vector: a1, a2, b0, b1, b2, then w[0] and w[-1] over g[0].
FILTER_ROWS = 7
#: Rows of notes for each block: for each vector, its two states and its largest |w|.
NOTE_ROWS = 3 * _VECTORS
# Above this a1, a period has over fifty steps, and every eighth bounds the others closely.
_SLOW = 1.975


@kernel
def filter_coefficients(m: Floats, filters: Floats) -> None:
    """Turn step matrices (8, oscillators) into ``filters`` (oscillators / 8, FILTER_ROWS, 8)."""
    for i in range(m.shape[1]):
        uu, uv, u0, u1 = m[0, i], m[1, i], m[2, i], m[3, i]
        vu, vv, v0, v1 = m[4, i], m[5, i], m[6, i], m[7, i]
        a1, a2 = uu + vv, uv * vu - uu * vv
        b0, b1, b2 = u1, u0 - vv * u1 + uv * v1, uv * v0 - vv * u0
        # The oscillator is at rest at the first sample even where that sample is not zero. These
        # two equations for w[0] and w[-1] say that u[0] = 0 and u[1] = u0 g[0] + u1 g[1].
        p, q, r = b0 * a2 + b2, b1 * a2 - b2 * a1, b2
        s, t = b0 * a1 + b1, b0 * a2 + b2
        determinant = p * t - q * s
        now, before = (r * t - q * u0) / determinant, (p * u0 - r * s) / determinant
        for row, value in enumerate((a1, a2, b0, b1, b2, now, before)):
            filters[i // WIDTH, row, i % WIDTH] = value


@inline
def _two_steps(f: Rows, state: Lanes, g: Lanes) -> tuple[Lanes, Lanes]:
    """The state (w[n], w[n-1]) after two more samples of ground acceleration."""
    now, before = state
    before = f[0] * now + (f[1] * before + g[0])
    return f[0] * before + (f[1] * now + g[1]), before


@inline
def _open_block(note: Rows, state: Lanes) -> Lanes:
    """Note the state at a block's start, and return the larger of its two |w|."""
    note[0], note[1] = state
    return max(abs(state[0]), abs(state[1]))


@inline
def _first_pass(g: Floats, f: Rows, notes: Rows, blocks: int, stride: int) -> None:
    """Fill ``notes`` with each block's first state and its largest sampled |w|.

    The last block may be short. It is only opened, as the second pass always runs it.
    """
    fa, fb, fc, fd = f, f + FILTER_ROWS, f + 2 * FILTER_ROWS, f + 3 * FILTER_ROWS
    a, b = (fa[5] * g[0], fa[6] * g[0]), (fb[5] * g[0], fb[6] * g[0])
    c, d = ((fc[5] * g[0], fc[6] * g[0]), (fd[5] * g[0], fd[6] * g[0])) if _FOUR else (a, b)
    for block in range(blocks):
        note = notes + block * NOTE_ROWS
        top_a, top_b = _open_block(note, a), _open_block(note + 3, b)
        if _FOUR:
            top_c, top_d = _open_block(note + 6, c), _open_block(note + 9, d)
        for start in range(0, BLOCK if block < blocks - 1 else 0, stride):
            part = g[1 + block * BLOCK + start :]
            for pair in range(stride // 2):
                value = part[2 * pair], part[2 * pair + 1]
                a, b = _two_steps(fa, a, value), _two_steps(fb, b, value)
                if _FOUR:
                    c, d = _two_steps(fc, c, value), _two_steps(fd, d, value)
            top_a, top_b = magnitude_bound(top_a, a[0]), magnitude_bound(top_b, b[0])
            if _FOUR:
                top_c, top_d = magnitude_bound(top_c, c[0]), magnitude_bound(top_d, d[0])
        note[2], note[5] = top_a, top_b
        if _FOUR:
            note[8], note[11] = top_c, top_d


@inline
def _bound(f: Rows, stride: int, pga: float) -> tuple[Lanes, Lanes]:
    """The gain and the offset by which a block's noted |w| bounds its |u|.

    The filter's first line bounds a |w| by its two neighbours. Every second w follows a filter of
    the same form, so the bound is carried from one stride to its double.
    """
    a1, a2, force = f[0], f[1], spread(pga)
    gain, offset = (abs(f[2]) + abs(f[3]) + abs(f[4])) * (1.0 + 1e-9), spread(0.0)
    while stride > 1:
        gain, offset = gain * (1.0 - a2) / a1, offset + gain * force / a1
        a1, a2, force = a1 * a1 + 2.0 * a2, -a2 * a2, force * (1.0 + a1 - a2)
        stride //= 2
    return gain, offset


@inline
def _block_peak(g: Floats, f: Rows, note: Rows, block: int, peak: Lanes) -> Lanes:
    """The peak |u| with one block run in full. The block is marked as done."""
    now, before = note[0], note[1]
    start = 1 + block * BLOCK
    for value in g[start : start + BLOCK]:
        new = f[0] * now + (f[1] * before + value)
        peak = max(abs(f[2] * new + (f[3] * now + f[4] * before)), peak)
        now, before = new, now
    note[2] = -np.inf
    return peak


@inline
def _second_pass(g: Floats, f: Rows, notes: Rows, blocks: int, bound: Lanes) -> Lanes:
    """The exact peak |u|, from the blocks whose bound does not rule them out."""
    largest = peak = spread(0.0)
    for block in range(blocks):
        largest = max(notes[block * NOTE_ROWS + 2], largest)
    # The blocks of the largest |w| come first: they give a peak that rules out most others.
    for block in range(blocks):
        note = notes + block * NOTE_ROWS
        if any_lane((note[2] == largest) & (largest > 0.0)):
            peak = _block_peak(g, f, note, block, peak)
    peak = _block_peak(g, f, notes + (blocks - 1) * NOTE_ROWS, blocks - 1, peak)
    limit = (peak - bound[1]) / bound[0]
    for block in range(blocks):
        note = notes + block * NOTE_ROWS
        if any_lane(note[2] > limit):
            peak = _block_peak(g, f, note, block, peak)
            limit = (peak - bound[1]) / bound[0]
    return peak


@inline
def _peak_acceleration(g: Floats) -> float:
    """The largest |g|. The loop compares bits, which order as the floats do, so it vectorises."""
    bits = np.int64(0)
    for n in range(g.size):
        bits = max(bits, np.float64(abs(g[n])).view(np.int64))
    return np.int64(bits).view(np.float64)


@kernel
def peak_displacements(
    ground: Floats, spans: Integers, filters: Floats, notes: Floats, peaks: Floats
) -> None:
    """Fill ``peaks`` (records, oscillators) for ``ground``, each row within its ``spans``.

    The oscillators number a multiple of GROUP. ``notes`` is scratch space of NOTE_ROWS rows of
    eight for each block of one record.
    """
    for record in range(ground.shape[0]):
        g, out = ground[record][spans[record, 0] : spans[record, 1]], rows(peaks[record])
        blocks, pga = (g.size + BLOCK - 2) // BLOCK, _peak_acceleration(g)
        for first in range(0, filters.shape[0], _VECTORS):
            f, stride = rows(filters) + first * FILTER_ROWS, 8
            for k in range(_VECTORS):
                stride = 2 if any_lane(f[k * FILTER_ROWS] < _SLOW) else stride
            # Each call is compiled for its own stride.
            if stride == 8:
                _first_pass(g, f, rows(notes), blocks, 8)
            else:
                _first_pass(g, f, rows(notes), blocks, 2)
            for k in range(_VECTORS):
                own = f + k * FILTER_ROWS
                bound = _bound(own, stride, pga)
                out[first + k] = _second_pass(g, own, rows(notes) + 3 * k, blocks, bound)
