"""Figures. Only `plot` and `report` import this package, and with it matplotlib.

May import: numerics, model, results, output.streams, output.tables.
"""
