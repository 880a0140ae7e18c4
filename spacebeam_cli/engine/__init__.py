"""The mechanics. No input or output happens here.

May import: numerics, model.
"""
