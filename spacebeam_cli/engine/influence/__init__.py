"""Influence lines, as series in the position of a unit load.

May import: numerics, model, engine.member, engine.structure, engine.statics.
"""
