"""Hints for a word that was not recognised."""

from collections.abc import Collection

from spacebeam_cli.model.model import listed

_MOST_COMPARED = 500


def closest(word: str, known: Collection[str]) -> str | None:
    import difflib  # only a faulty model pays for the import

    by_lower = {name.lower(): name for name in known}
    if word.lower() in by_lower:
        return by_lower[word.lower()]
    similar = [name for name in by_lower if abs(len(name) - len(word)) <= 4][:_MOST_COMPARED]
    matches = difflib.get_close_matches(word.lower(), similar, n=1, cutoff=0.6)
    return by_lower[matches[0]] if matches else None


def nearest(word: str, known: Collection[str]) -> str:
    """The cure for an unknown word: its nearest valid spelling, or else the choices."""
    match = closest(word, known)
    if match is None:
        return f"write one of {listed(list(known), 24)}" if known else "the model defines none"
    return f"did you mean `{match}`?" + (" Names are case-sensitive" if match.lower() == word.lower() else "")
