"""Things that are valid but are usually mistakes: a warning if almost surely so, and otherwise a note.

May import: numerics, model, reading.syntax, reading.blocks.
"""
