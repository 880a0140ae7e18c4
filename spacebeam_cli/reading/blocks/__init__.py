"""The keys of the format, and a reader for each of its blocks.

May import: numerics, model, reading.syntax.
"""
