"""Tables, their formats, figures and the report. They read results, and never the engine.

May import: numerics, model, results.
"""
