"""Why a text is not YAML or JSON. A parser stops where it is confused, which is often after the cause."""

import re

import yaml

Fault = tuple[int, str]  # a line, and the message

_MOST_LISTED = 20
_KEY = r" *(?:- +)?[^\s#:{}\[\],'\"][^#:{}\[\],]*"
_SLIPS = {
    r" *\t\s*[^\s#]": "this line is indented with a tab; use spaces",
    _KEY + r":[^\s:][^:]*$|" + _KEY + r":[\[{]": "a key runs into its value; put a space after the `:`",
    r".*[\]}\"'] *, *$": "this line ends with a comma; remove it, since each entry has a line of its own",
}


def find_json_fault(text: str) -> Fault | None:
    import json

    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        if "delimiter" in error.msg and "," in error.msg:
            # The comma or bracket is missing after the last thing that was read.
            line = text.count("\n", 0, len(text[: error.pos].rstrip())) + 1
            return line, "this is not valid JSON; put a comma between the entries, and close each `[` and `{`"
        cure = "put keys and text in double quotes, and close each `[` and `{`"
        return error.lineno, f"this is not valid JSON ({error.msg.lower()}, at column {error.colno}); {cure}"
    except (RecursionError, ValueError):
        return 1, "this is not valid JSON; look for stray brackets or digits"
    return None


def yaml_faults(error: yaml.MarkedYAMLError, text: str) -> list[Fault]:
    lines = text.split("\n")
    line = min(error.problem_mark.line if error.problem_mark else 0, len(lines) - 1)
    outside_brackets = _outside_brackets(lines)
    for pattern, message in _SLIPS.items():
        numbers = [number for number, content in outside_brackets if re.match(pattern, content[:500])]
        if numbers and numbers[0] <= line + 1:
            return [(number, message) for number in numbers[:_MOST_LISTED]]
    cure = "check the indentation, put a space after each `:`, and quote text that holds `: ` or starts with a symbol"
    if lines[line].startswith("```"):
        cure = "remove the ``` lines that were pasted with the model"
    elif error.context_mark and "simple key" in (error.context or ""):
        line, cure = min(error.context_mark.line, line), "write `key: value`, with a space after the `:`"
    elif error.context_mark and "flow" in (error.context or ""):
        line = min(error.context_mark.line, line)
        cure = "close each `[` and `{` that opens on this line, and separate the entries with commas"
    return [(line + 1, f"this is not valid YAML ({error.problem}); {cure}")]


def _outside_brackets(lines: list[str]) -> list[tuple[int, str]]:
    """The numbered lines that are no part of a longer list or mapping in brackets, less their comments."""
    found, depth = [], 0
    for number, content in enumerate(lines, 1):
        content, before = re.sub(r"(^|\s)#.*", "", content), depth
        depth += sum(map(content.count, "[{")) - sum(map(content.count, "]}"))
        if before <= 0 >= depth or content.lstrip(" ").startswith("\t"):
            found.append((number, content))
    return found
