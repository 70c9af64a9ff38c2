"""Sweeps, risk models and optimisation, over callables that run a study's cases."""
