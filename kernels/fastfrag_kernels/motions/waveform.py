"""Measures taken directly from an acceleration history."""

from fastfrag_kernels.jit import Floats, Integers, inline, kernel


@kernel
def integral_measures(ground: Floats, dt: float, out: Floats) -> None:
    """Fill ``out`` (records, 5) by the trapezoidal rule, from rest.

    The columns are the peak acceleration, velocity and displacement, and the integrals of the
    acceleration's square and of its absolute value.
    """
    for record in range(ground.shape[0]):
        g = ground[record]
        peak, peak_v, peak_u = abs(g[0]), 0.0, 0.0
        v = u = squares = absolutes = 0.0
        for n in range(1, g.size):
            change = g[n - 1] + g[n]
            u += 2.0 * v + change
            v += change
            squares += g[n - 1] * g[n - 1] + g[n] * g[n]
            absolutes += abs(g[n - 1]) + abs(g[n])
            peak, peak_v, peak_u = max(peak, abs(g[n])), max(peak_v, abs(v)), max(peak_u, abs(u))
        half = 0.5 * dt
        out[record, 0], out[record, 1], out[record, 2] = peak, half * peak_v, half * half * peak_u
        out[record, 3], out[record, 4] = half * squares, half * absolutes


@kernel
def significant_durations(ground: Floats, dt: float, low: float, high: float, out: Floats) -> None:
    """Fill ``out`` with the time between the shares ``low`` and ``high`` of the integral of g^2."""
    for record in range(ground.shape[0]):
        g = ground[record]
        total = 0.0
        for n in range(1, g.size):
            total += g[n - 1] * g[n - 1] + g[n] * g[n]
        first, last = low * total, high * total
        before = start = end = 0.0
        for n in range(1, g.size):
            after = before + (g[n - 1] * g[n - 1] + g[n] * g[n])
            if before <= first < after:
                start = n - 1 + (first - before) / (after - before)
            if before < min(last, after):
                end = n - 1 + min((last - before) / (after - before), 1.0)
            if after >= last:
                break
            before = after
        out[record] = dt * (end - start)


@inline
def _three_largest(best: tuple[float, float, float], value: float) -> tuple[float, float, float]:
    """The three largest of ``best`` and ``value``, in falling order."""
    a, b, c = best
    return max(a, value), max(b, min(a, value)), max(c, min(b, value))


@kernel
def filtered_incremental_velocities(
    ground: Floats, dt: float, biquad: Floats, window: float, velocity: Floats, out: Floats
) -> None:
    """Fill ``out`` with FIV3 (Davalos and Miranda, 2019).

    The record goes through the filter ``biquad`` (b0, b1, b2, 1, a1, a2) and is integrated over a
    moving window of ``window`` steps. FIV3 is the sum of that integral's three highest peaks or
    three deepest troughs, whichever is larger. ``velocity`` is scratch space for one record.
    """
    whole = int(window)
    part = window - whole
    for record in range(ground.shape[0]):
        g = ground[record]
        z1 = z2 = last = total = 0.0
        for n in range(g.size):
            filtered = biquad[0] * g[n] + z1
            z1 = biquad[1] * g[n] - biquad[4] * filtered + z2
            z2 = biquad[2] * g[n] - biquad[5] * filtered
            total += 0.5 * dt * (last + filtered) if n else 0.0
            velocity[n], last = total, filtered
        peaks = troughs = (0.0, 0.0, 0.0)
        earlier = before = 0.0
        for n in range(g.size - whole - 1):
            now = (1.0 - part) * velocity[n + whole] + part * velocity[n + whole + 1] - velocity[n]
            if n >= 2 and earlier < before >= now:
                peaks = _three_largest(peaks, before)
            if n >= 2 and earlier > before <= now:
                troughs = _three_largest(troughs, -before)
            earlier, before = before, now
        out[record] = max(peaks[0] + peaks[1] + peaks[2], troughs[0] + troughs[1] + troughs[2])


@kernel
def strong_span(g: Floats, fraction: float) -> tuple[int, int]:
    """Return the slice bounds outside which |g| stays under ``fraction`` of its peak."""
    peak = 0.0
    for value in g:
        peak = max(peak, abs(value))
    start, stop = 0, g.size
    while start < stop - 2 and abs(g[start + 1]) < fraction * peak:
        start += 1
    while stop > start + 2 and abs(g[stop - 2]) < fraction * peak:
        stop -= 1
    return start, stop


@kernel
def strong_spans(ground: Floats, fraction: float, spans: Integers) -> None:
    """Fill ``spans`` (records, 2) with each record's `strong_span`."""
    for record in range(ground.shape[0]):
        spans[record, 0], spans[record, 1] = strong_span(ground[record], fraction)
