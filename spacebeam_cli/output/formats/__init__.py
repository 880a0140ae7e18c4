"""Tables as text, CSV, JSON, Markdown or LaTeX, and governing loads as YAML.

May import: output.files, output.streams, model, results, output.tables.
"""
