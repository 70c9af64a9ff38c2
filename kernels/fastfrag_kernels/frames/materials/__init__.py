"""Uniaxial laws. Each has a ``respond``, or the three stages that `choice` calls.

``p`` are its parameters. It reads the state of the last converged step from ``old`` and writes the
trial state to ``new``. A state of zeros is the virgin one.
"""
