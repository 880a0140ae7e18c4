"""Tables as text, CSV, JSON, Markdown or LaTeX, and governing loads as YAML.

May import: model, results, output.tables.
"""
