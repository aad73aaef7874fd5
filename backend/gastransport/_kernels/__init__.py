"""Compiled arithmetic on plain floats and arrays. It knows no fluid, unit or message.

A formula is ordinary NumPy code. `tracing` runs it once on symbols to record its steps, `rewriting` makes those
fewer, `assembly` packs them into an array, and the one compiled kernel in `machine` carries them out.
Only `machine` and what it imports need numba.
"""
