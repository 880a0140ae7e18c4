"""One module for each command: options in, a table or figure out."""
