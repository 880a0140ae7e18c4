"""One member: its curve, its section law, its independent forces and its flexibility.

May import: numerics, model.
"""
