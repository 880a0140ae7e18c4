"""The members joined: equilibrium, stability and the factorised equations.

May import: numerics, model, engine.member.
"""
