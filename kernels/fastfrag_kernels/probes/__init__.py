"""Demands that follow, step by step, from the end forces and deformations of elements."""
