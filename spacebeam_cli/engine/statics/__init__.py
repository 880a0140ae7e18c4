"""One static load case, and the value of any response under it.

May import: numerics, model, engine.member, engine.structure.
"""
