"""The calculation report.

May import: numerics, model, results, output.tables, output.formats, output.figures.
"""
