"""Uniaxial laws, one in each module. `choice` finds them by their place in this folder.

Each has ``respond(states, p, old, new, strain)``, which returns the stress and the tangent.
``p`` holds its parameters. It reads the ``states`` rows of the last converged step from ``old``,
and writes those of the trial step to ``new``. A state of zeros is the virgin one.
"""
