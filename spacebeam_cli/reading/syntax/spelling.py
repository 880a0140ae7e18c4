"""Hints for a word that was not recognised."""

from collections.abc import Collection

from spacebeam_cli.model.model import listed

_MOST_COMPARED = 500
_SHORTEST_GUESSED = 4  # one letter of a shorter word changes its meaning
# What other programs and textbooks call the same things.
_OTHER_WORDS = {
    "joints": "nodes points vertices coordinates",
    "joint": "node",
    "spans": "members elements beams bars frames rods",
    "span": "member element beam bar",
    "supports": "restraints constraints boundaries boundary_conditions bcs fixities",
    "fix": "fixed restrain restraints dofs",
    "sections": "cross_sections cross-sections properties",
    "loads": "load_cases loadcases cases actions forces",
    "combinations": "combos load_combinations",
    "moving": "moving_loads traffic",
    "line": "udl w q distributed uniform line_load",
    "uniform": "udl lane_load",
    "force": "p point point_load load",
    "at": "position location x a distance",
    "from": "start i node_i start_node",
    "to": "end j node_j end_node",
    "release": "hinge hinges",
    "roll": "beta rotation",
    "unit_weight": "density gamma rho weight",
    "nu": "poisson v mu",
    "E": "modulus young",
    "A": "area",
    "J": "it",
    "depth": "height h d",
    "width": "b breadth",
    "title": "name",
}


def closest(word: str, known: Collection[str]) -> str | None:
    """None unless one candidate is clearly what was meant."""
    import difflib  # only a faulty model pays for the import

    word, by_lower = word.lower(), {name.lower(): name for name in known}
    if word in by_lower:
        return by_lower[word]
    if len(word) < _SHORTEST_GUESSED:
        return None
    similar = [name for name in by_lower if abs(len(name) - len(word)) <= 4][:_MOST_COMPARED]
    matches = difflib.get_close_matches(word, similar, n=2, cutoff=0.75)
    if len({difflib.SequenceMatcher(None, match, word).ratio() for match in matches}) < len(matches):
        return None
    matches = matches[:1] or [name for name in by_lower if name.startswith(word)]
    return by_lower[matches[0]] if len(matches) == 1 else None


def our_key(word: str, keys: Collection[str]) -> str | None:
    """The key that another program's word, or a misspelt one, stands for."""
    translated = (key for key, others in _OTHER_WORDS.items() if key in keys and word.lower() in others.split())
    return next(translated, None) or closest(word, keys)


def nearest(word: str, known: Collection[str], match: str | None = None) -> str:
    """The cure for an unknown word: its nearest valid spelling, or else the choices."""
    match = match or closest(word, known)
    if match is None:
        return f"write one of {listed(list(known), 30)}" if known else "the model defines none"
    return f"did you mean `{match}`?" + (" Names are case-sensitive" if match.lower() == word.lower() else "")
