"""Arrays, matrices and piecewise series. They know nothing of structures.

May import: nothing else.
"""
