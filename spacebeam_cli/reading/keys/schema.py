"""The JSON Schema of the model format. It takes every spelling that the reader does."""

from typing import Any

from spacebeam_cli.reading.keys.model import MODEL, VERSION
from spacebeam_cli.reading.syntax.fields import Schema, any_case


def json_schema() -> Schema:
    model = MODEL.schema()
    model["properties"]["version"] = {"description": MODEL.keys["version"][1], "enum": [VERSION, str(VERSION)]}
    model = _with_keys_in_any_case(model, "#")
    model["anyOf"] = [{"allOf": model.pop("allOf")}, _holds("decks")]  # a deck brings its own joints and spans
    return {
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": f"spacebeam model, format version {VERSION}",
        "description": "A structure of beams in space and its loads. A number may carry a unit, as in 200 GPa.",
        **model,
    }


def _with_keys_in_any_case(part: Any, pointer: str) -> Any:
    if isinstance(part, list):
        return [_with_keys_in_any_case(child, f"{pointer}/{index}") for index, child in enumerate(part)]
    if not isinstance(part, dict):
        return part
    part = {key: _with_keys_in_any_case(child, f"{pointer}/{key}") for key, child in part.items()}
    if "properties" in part:
        # An editor completes the keys from `properties`.
        keys = part["properties"]
        part["patternProperties"] = {any_case([key]): {"$ref": f"{pointer}/properties/{key}"} for key in keys}
        if required := part.pop("required", None):
            part["allOf"] = [{"anyOf": [{"required": [key]}, _holds(key)]} for key in required]
    return part


def _holds(key: str) -> Schema:
    return {"not": {"propertyNames": {"not": {"pattern": any_case([key])}}}}
