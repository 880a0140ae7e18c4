"""Moving loads: where they do most harm, and the envelopes of any case.

May import: numerics, model, engine.member, engine.structure, engine.statics, engine.influence.
"""
