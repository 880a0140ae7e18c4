"""The calculation report.

May import: model, results, output.tables, output.figures.
"""
