"""Writes the arrangement that governs an extreme as static load cases, ready to paste into the model."""

import re
from collections.abc import Sequence
from typing import Any

import yaml

from spacebeam_cli.model.loads import JointLoad, LineLoad, OnCarriageway, Placed, PointLoad
from spacebeam_cli.model.model import Model
from spacebeam_cli.model.responses import Response
from spacebeam_cli.results.results import Results


def governing_loads(results: Results, cases: Sequence[str], responses: Sequence[Response]) -> str:
    model, loads, combinations = results.model, {}, {}
    for case in cases:
        for response in responses:
            for sense, sign in (("max", 1), ("min", -1)):
                suffix, parts = f"{sense} {re.sub('[@:]', ' ', response.text)}", {}
                for name, factor, moving in results.governing_loads(case, response, sign):
                    static_name = name if moving is None else f"{name} {suffix}"
                    parts[static_name] = factor
                    if moving is not None:
                        loads[static_name] = [_entry(model, load) for load in moving]
                if case in model.combinations:
                    combinations[f"{case} {suffix}"] = parts
    lines = ["loads:"] * bool(loads)
    for name, entries in loads.items():
        lines += [
            f"  {_flow([name])[1:-1]}:{'' if entries else ' []'}",
            *(f"    - {_flow(entry)}" for entry in entries),
        ]
    lines += ["combinations:"] * bool(combinations)
    lines += [f"  {_flow([name])[1:-1]}: {_flow(parts)}" for name, parts in combinations.items()]
    return "".join(f"{line}\n" for line in lines)


def _flow(value: object) -> str:
    return yaml.safe_dump(value, default_flow_style=True, sort_keys=False, allow_unicode=True, width=10**6).strip()


def _on_carriageway(load: OnCarriageway) -> dict[str, Any]:
    entry: dict[str, Any] = {"carriageway": load.carriageway}
    [value], over, across = _numbers([load.value]), _numbers(load.over), _numbers(load.across)
    if load.across[0] < load.across[1]:
        return entry | {"pressure": value, "over": over, "across": across}
    if load.over[0] < load.over[1]:
        return entry | {"line": [0, 0, -value], "over": over, "across": across[0], "by_station": load.by_station}
    return entry | {"force": [0, 0, -value], "at": over[0], "across": across[0]}


def _entry(model: Model, load: Placed) -> dict[str, Any]:
    if isinstance(load, OnCarriageway):
        return _on_carriageway(load)
    value = load.first if isinstance(load, LineLoad) else load.value
    moment = {"line_moment" if isinstance(load, LineLoad) else "moment": _numbers(value[3:])} if any(value[3:]) else {}
    if isinstance(load, JointLoad):
        return {"joint": model.joints[load.joint].name, "force": _numbers(value[:3]), **moment}
    entry: dict[str, Any] = {"span": model.spans[load.span].name}
    # An axle beside a section must keep its side, however short the part between two joints.
    decimals = 12 if model.spans[load.span].via else 9
    if isinstance(load, PointLoad):
        entry |= {"force": _numbers(load.value[:3]), "at": _percentage(load.at, decimals)}
    else:
        entry |= {"line": _numbers(load.first[:3]), "over": [_percentage(at, decimals) for at in load.over]}
        entry |= {"line_end": _numbers(load.last[:3])} if load.last != load.first else {}
    return (
        entry
        | moment
        | ({"axes": "local"} if load.local else {})
        | ({"offset": _numbers(load.offset)} if any(load.offset) else {})
    )


def _numbers(values: Sequence[float]) -> list[float]:
    return [float(f"{value:.13g}") + 0.0 for value in values]


def _percentage(fraction: float, decimals: int) -> str:
    return f"{round(100 * fraction, decimals):.15g}%"
