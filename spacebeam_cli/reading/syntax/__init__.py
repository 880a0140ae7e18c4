"""Text, nodes, numbers with units and the kinds of value. It knows no key of the format.

May import: model.
"""
