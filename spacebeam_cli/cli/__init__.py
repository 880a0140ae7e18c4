"""One module for each command: options in, a table or figure out.

May import: numerics, model, reading, results, output.
"""
