"""Holding a linked law's tangent to OpenSees's, with a stray trial before each step."""

import ctypes

import numpy as np

from fastfrag.solvers.compiled.laws import packed_law
from fastfrag.solvers.opensees.loading import opensees
from fastfrag.solvers.opensees.materials import define
from fastfrag.structures.materials.base import SecantSwitch
from fastfrag_kernels.lanes import WIDTH
from tests.solvers.laws.histories import random_history

_ENTRY = ctypes.CFUNCTYPE(None, ctypes.c_ssize_t, *[ctypes.c_void_p] * 4)


def compiled_response(material, strains):
    """The stresses and the tangents of a linked law, as damping takes them."""
    law = packed_law(material.compiled())
    given = [1.0 if isinstance(value, SecantSwitch) else value for value in law.parameters]
    parameters = np.repeat(np.array(given, dtype=float)[:, None], WIDTH, axis=1)
    state, both = np.zeros((2, law.states + 1, WIDTH)), np.zeros((2, WIDTH))
    p, old, new, out = (array.ctypes.data for array in (parameters, *state, both))
    respond, found = _ENTRY(law.number), []
    for strain in strains:
        for trial in (-7 * strain, strain):
            both[0] = trial
            respond(law.states, p, old, new, out)
        found.append(both[:, 0].tolist())
        old, new = new, old
    return np.array(found).T


def opensees_response(material, strains):
    ops, found = opensees(), []
    ops.wipe()
    define(ops, 1, material)
    ops.testUniaxialMaterial(1)
    for strain in strains.tolist():
        ops.setStrain(strain)
        found.append((ops.getStress(), ops.getTangent()))
    return np.array(found).T


def assert_tangent_follows_opensees(draw, histories=25):
    """Repeated strains are left out: at a corner, either branch's slope is right."""
    for seed in range(histories):
        random = np.random.default_rng(seed)
        material, yield_strain, strength = draw(random)
        strains = yield_strain * random_history(random)
        strains = strains[np.diff(strains, prepend=np.inf) != 0]
        found, expected = compiled_response(material, strains), opensees_response(material, strains)
        scales = np.array([[strength], [strength / yield_strain]])
        np.testing.assert_allclose(
            found / scales, expected / scales, rtol=1e-6, atol=1e-6, err_msg=f"{seed}, {material}"
        )
