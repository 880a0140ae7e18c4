"""Frozen values that describe a structure, its loads and the results that can be asked of it.

May import: numerics.
"""
