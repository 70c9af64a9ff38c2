"""Training many small networks at once in PyTorch, each on its own samples."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import torch

from fastfrag_surrogates.arrays import Booleans, Floats, State
from fastfrag_surrogates.network import forward

_BATCH = 128
_RATE, _DECAY = 2e-3, 0.1
_CHECK_EVERY, _PATIENCE = 20, 400  # steps
_RIDGE = 0.6  # for each input
_START = 0.3  # small first weights leave inputs that do not matter unused
_AVERAGING = 0.05  # the weights that are validated and kept follow the trained ones at this pace


def train(
    x: Floats,
    y: Floats,
    censored: Booleans,
    training: Booleans,
    validation: Booleans,
    width: int,
    steps: int,
    rng: np.random.Generator,
) -> State:
    """Return each network's layers at the step where its validation loss was least.

    ``training`` and ``validation`` are networks by samples. All randomness comes from ``rng``.
    """
    start = _first_layers(x, y, training, width, rng)
    layers = {k: torch.tensor(v, dtype=torch.float32, requires_grad=True) for k, v in start.items()}
    best, averaged = ({k: v.detach().clone() for k, v in layers.items()} for _ in range(2))
    inputs, targets, known = (
        torch.tensor(values, dtype=torch.float32) for values in (x, np.nan_to_num(y), y == y)
    )
    bounded = torch.tensor(censored)

    def losses(own: dict[str, torch.Tensor], rows: torch.Tensor) -> torch.Tensor:
        mean, log_std = forward(own, inputs[rows], torch.tanh)
        z = (targets[rows] - mean) * torch.exp(-log_std)
        each = 0.5 * z**2 + log_std
        if bounded.any():
            flags = bounded[rows]
            each = each.masked_scatter(flags, -torch.special.log_ndtr(-z[flags]))
        return torch.mean(each * known[rows], dim=(1, 2))

    decayed = ("first", "second", "mean", "noise")
    groups = [
        {"params": [values], "weight_decay": _DECAY if name in decayed else 0.0}
        for name, values in layers.items()
    ]
    optimiser = torch.optim.AdamW(groups, lr=_RATE)
    training_rows, validation_rows = _rows(training), _rows(validation)
    least, last_gain = torch.full((len(training),), torch.inf), 0
    with _one_thread():
        for step in range(steps + 1):
            if step % _CHECK_EVERY == 0 or step == steps:
                loss = losses(averaged, validation_rows)
                if (least - loss).clamp(min=0).mean() > 2e-4:
                    last_gain = step
                for name, values in averaged.items():
                    best[name][loss < least] = values[loss < least]
                least = torch.fmin(least, loss)
                if step == steps or step - last_gain >= _PATIENCE:
                    break
            optimiser.zero_grad()
            batch = torch.from_numpy(rng.permutation(training_rows.shape[1])[:_BATCH])
            torch.autograd.backward(losses(layers, training_rows[:, batch]).sum())
            optimiser.step()
            for name, values in layers.items():
                averaged[name].lerp_(values.detach(), _AVERAGING)
    return {name: values.double().numpy() for name, values in best.items()}


def _rows(mask: Booleans) -> torch.Tensor:
    """The rows of each network's samples. A network that has fewer repeats some."""
    most = mask.sum(axis=1).max()
    return torch.from_numpy(np.array([np.resize(np.flatnonzero(row), most) for row in mask]))


def _first_layers(
    x: Floats, y: Floats, training: Booleans, width: int, rng: np.random.Generator
) -> State:
    """The initial layers, which give each network's ridge regression, as small samples need."""
    count, size, outputs = len(training), x.shape[1], y.shape[1]
    design = np.column_stack([x, np.ones(len(x))])
    lines, noise = np.empty((count, size + 1, outputs)), np.empty((count, 1, outputs))
    for network, output in np.ndindex(count, outputs):
        rows = training[network] & np.isfinite(y[:, output])
        a, b = design[rows], y[rows, output]
        line = np.linalg.solve(a.T @ a + _RIDGE * size * np.eye(size + 1), a.T @ b)
        freedom = max(b.size - size - 1, b.size / 4, 1)
        lines[network, :, output] = line
        noise[network, 0, output] = 0.5 * np.log(np.sum((b - a @ line) ** 2) / freedom + 1e-4)
    return {
        "first": rng.normal(0, _START * size**-0.5, (count, size, width)),
        "first_bias": rng.normal(0, 0.7, (count, 1, width)),
        "second": rng.normal(0, _START * width**-0.5, (count, width, width)),
        "second_bias": np.zeros((count, 1, width)),
        "linear": lines[:, :-1],
        "mean": np.zeros((count, width, outputs)),
        "mean_bias": lines[:, -1:],
        "noise": np.zeros((count, width, outputs)),
        "noise_bias": noise,
    }


@contextmanager
def _one_thread() -> Iterator[None]:
    before = torch.get_num_threads()
    torch.set_num_threads(1)
    try:
        yield
    finally:
        torch.set_num_threads(before)
