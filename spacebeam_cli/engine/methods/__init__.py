"""The hand methods, worked on the same structure so that they can be checked.

May import: numerics, model, engine.member, engine.structure, engine.statics, engine.influence.
"""
