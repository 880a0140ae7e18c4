"""From bytes to a validated model. Every fault carries its file and line.

May import: numerics, model.
"""
