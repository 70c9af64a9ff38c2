"""Linear oscillators stepped in full: any number of sub-steps, all three responses.

``m`` holds the step matrices of `fastfrag_kernels.motions.steps`, followed by two rows with
``omega^2`` and ``2 zeta omega``. The record is interpolated linearly between its samples.
"""

from fastfrag_kernels.jit import Floats, Integers, kernel
from fastfrag_kernels.lanes import WIDTH, rows, spread


@kernel
def response_peaks(
    ground: Floats, spans: Integers, m: Floats, substeps: int, peaks: Floats
) -> None:
    """Fill ``peaks`` (records, 3, oscillators) with the largest |u|, |v| and |absolute a|.

    ``ground`` is records by samples, of which ``spans`` has the first and the end. The oscillators
    number a multiple of eight.
    """
    groups = m.shape[1] // WIDTH
    for record in range(ground.shape[0]):
        g = ground[record][spans[record, 0] : spans[record, 1]]
        for group in range(groups):
            c = rows(m) + group
            uu, uv, u0, u1 = c[0], c[groups], c[2 * groups], c[3 * groups]
            vu, vv, v0, v1 = c[4 * groups], c[5 * groups], c[6 * groups], c[7 * groups]
            stiffness, damping = c[8 * groups], c[9 * groups]
            u = v = peak_u = peak_v = peak_a = spread(0.0)
            for n in range(1, g.size):
                slope = (g[n] - g[n - 1]) / substeps
                for k in range(substeps):
                    g0 = g[n - 1] + k * slope
                    g1 = g0 + slope
                    u, v = (
                        uu * u + (uv * v + (u0 * g0 + u1 * g1)),
                        vv * v + (vu * u + (v0 * g0 + v1 * g1)),
                    )
                    peak_u = max(abs(u), peak_u)
                    peak_v = max(abs(v), peak_v)
                    peak_a = max(abs(stiffness * u + damping * v), peak_a)
            out = rows(peaks[record]) + group
            out[0], out[groups], out[2 * groups] = peak_u, peak_v, peak_a


@kernel
def response_histories(ground: Floats, m: Floats, substeps: int, histories: Floats) -> None:
    """Fill ``histories`` (records, 3, oscillators, samples) with u, v and absolute a."""
    for record in range(ground.shape[0]):
        g = ground[record]
        for i in range(histories.shape[2]):
            c = m[:, i]
            u = v = 0.0
            histories[record, :, i, 0] = 0.0
            for n in range(1, g.size):
                slope = (g[n] - g[n - 1]) / substeps
                for k in range(substeps):
                    g0 = g[n - 1] + k * slope
                    g1 = g0 + slope
                    u, v = (
                        c[0] * u + c[1] * v + c[2] * g0 + c[3] * g1,
                        c[4] * u + c[5] * v + c[6] * g0 + c[7] * g1,
                    )
                histories[record, 0, i, n] = u
                histories[record, 1, i, n] = v
                histories[record, 2, i, n] = -(c[8] * u + c[9] * v)
