"""An ensemble of small networks that learn a mean and a noise. Only training needs PyTorch."""

import importlib.util

import numpy as np

from fastfrag_surrogates.arrays import Booleans, Floats, State, SurrogateError
from fastfrag_surrogates.network import forward
from fastfrag_surrogates.surrogate import Surrogate

_FOLDS = 5
_LEAST_SAMPLES = 25


def refusal(samples: int, members: int = 5) -> str | None:
    """The reason why an ensemble cannot be trained here on so many samples, or None if it can."""
    if importlib.util.find_spec("torch") is None:
        return 'training a network needs PyTorch: pip install "fastfrag[nn]"'
    needed = max(_LEAST_SAMPLES, 2 * members)
    return f"a neural ensemble needs {needed} samples, not {samples}" if samples < needed else None


class NeuralEnsemble(Surrogate):
    """An ensemble of linear models plus two hidden layers, trained on the censored likelihood.

    A member holds out a share of the samples, stops where it predicts them best, and has its noise
    scaled to its errors on them. The validation trains five more ensembles, each without a fifth.

    Parameters
    ----------
    members, width
        The number of networks, and of units in each hidden layer.
    steps
        The most steps of training.
    seed
        The seed of the initial weights and of the order of the samples.
    """

    kind = "neural"

    def __init__(self, members: int = 5, width: int = 32, steps: int = 4000, seed: int = 0) -> None:
        self.members, self.width, self.steps, self.seed = members, width, steps, seed

    def _fit(self, x: Floats, y: Floats, censored: Booleans) -> tuple[State, Floats, Floats]:
        least = {"members": 2, "width": 1, "steps": 1, "seed": 0}
        for name, value in self.get_params().items():
            if not isinstance(value, int | np.integer) or value < least[name]:
                raise SurrogateError(f"{name} must be a whole number from {least[name]} up")
        if cause := refusal(len(x), self.members):
            raise SurrogateError(cause)
        from fastfrag_surrogates.network_training import train

        rng = np.random.default_rng(self.seed)
        # Ensembles by members by samples. The last ensemble is the one that is kept.
        unseen = rng.permutation(len(x)) % _FOLDS == np.arange(_FOLDS + 1)[:, None]
        held = np.zeros((_FOLDS + 1, self.members, len(x)), dtype=bool)
        for own, seen in zip(held, ~unseen, strict=True):
            own[:, seen] = rng.permutation(seen.sum()) % self.members == np.c_[: self.members]
        roles = [a.reshape(-1, len(x)) for a in (~held & ~unseen[:, None], held)]
        layers = train(x, y, censored, roles[0], roles[1], self.width, self.steps, rng)

        mean, std = np.empty((2, *y.shape))
        for index, (own, rows) in enumerate(zip(held, unseen, strict=True)):
            part = slice(index * self.members, (index + 1) * self.members)
            state = {name: values[part] for name, values in layers.items()}
            state["noise_factor"] = _noise_factor(state, x, np.where(censored, np.nan, y), own)
            mean[rows], std[rows] = _combined(state, x[rows])
        return state, mean, std

    def _predict(self, x: Floats, with_std: bool) -> tuple[Floats, Floats]:
        return _combined(self.state_, x)


def _noise_factor(state: State, x: Floats, y: Floats, held: Booleans) -> Floats:
    """The factor on the noise, once the members' disagreement has had its share of the error."""
    mean, log_std = forward(state, x, np.tanh)
    noise = np.exp(2 * log_std).mean(axis=0)
    squares = np.nansum(held[:, :, None] * (y - mean) ** 2, axis=0)
    known = np.isfinite(y) & (held.sum(axis=0) > 0)[:, None]
    count = np.maximum(known.sum(axis=0), 1)
    whole, shared = ((known * v / noise).sum(axis=0) / count for v in (squares, mean.var(axis=0)))
    return np.asarray(np.sqrt(np.maximum(whole - 2 * shared, 0.25 * whole) + 1e-12))


def _combined(state: State, x: Floats) -> tuple[Floats, Floats]:
    mean, log_std = forward(state, x, np.tanh)
    noise = state["noise_factor"] ** 2 * np.exp(2 * log_std).mean(axis=0)
    return mean.mean(axis=0), np.sqrt(noise + mean.var(axis=0))
