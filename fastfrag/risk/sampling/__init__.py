"""Estimators of a small probability from samples of standard normal vectors."""
