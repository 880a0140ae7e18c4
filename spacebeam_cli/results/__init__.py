"""Runs the engine on demand, and gives its answers as arrays and records in the model's terms.

May import: numerics, model, engine, reading.
"""
