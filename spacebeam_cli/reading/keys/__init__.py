"""Version 1 of the model format: the one source of the reader's keys and of the JSON Schema.

May import: model, reading.syntax.
"""
