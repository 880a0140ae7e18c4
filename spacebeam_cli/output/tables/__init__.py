"""Results as tables, before any format is chosen.

May import: numerics, model, results.
"""
