"""Uniaxial laws that are compiled one by one, and only when a frame first has them.

The frame's kernels call such a law by its address, so that they do not grow with the laws. Each
module has one ``respond``, which `linking.scalar_law` or `linking.vector_law` marks.
"""
