"""Loads that follow from the movements themselves: inertia, and forces that act on a deformed shape.

May import: numerics, model, engine.member, engine.structure, engine.statics.
"""
