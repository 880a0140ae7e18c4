"""Cross-sections from their dimensions. Width lies along y, with +y to the left, and depth along z.

May import: numerics.
"""
