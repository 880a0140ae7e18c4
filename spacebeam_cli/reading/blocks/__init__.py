"""A reader for each block of the format.

May import: numerics, model, reading.syntax, reading.keys.
"""
