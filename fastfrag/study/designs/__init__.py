"""Studies of many cases: sweeps, risk models and optimisation."""
