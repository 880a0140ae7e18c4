"""Joints that lie within spans: those that `via` lists, and those that only happen to."""

from collections.abc import Collection, Iterator
from contextlib import suppress

import numpy as np

from spacebeam_cli.model.curves import ON_SPAN
from spacebeam_cli.model.errors import ModelError
from spacebeam_cli.model.model import listed
from spacebeam_cli.model.vectors import plus
from spacebeam_cli.numerics.arrays import Array, batches, distinct, ranges
from spacebeam_cli.reading.blocks.setting_out import SettingOut
from spacebeam_cli.reading.syntax.faults import Context, Reported
from spacebeam_cli.reading.syntax.fields import Entry
from spacebeam_cli.reading.syntax.selections import Matched, as_tuple

_WORTH_A_NOTE = 1e-4  # of the span's length: rounded coordinates are nearer
_OBLIQUE = np.array([0.7071, 0.5403, 0.4561])  # along which the joints of a regular frame all differ


def join_listed(spans: Entry, layout: SettingOut, context: Context) -> None:
    """A span whose `via` is faulty loses its curve."""
    for name, entry in spans.items():
        if "via" not in entry or name not in layout.curves:
            continue
        given, curve, start = as_tuple(entry["via"]), layout.curves[name], layout.points[entry["from"]]
        joined = {entry["from"], entry["to"], *layout.through.get(name, ())}
        joints = [joint for joint in dict.fromkeys(given) if joint in layout.points and joint not in joined]
        found = curve.nearest(np.subtract([layout.points[joint] for joint in joints], start)) if joints else ((), ())
        for joint, at, distance in zip(joints, *found):
            with suppress(Reported), context.at(entry.at("via"), f"span {name}"):
                if distance > ON_SPAN * curve.length:
                    nearest = ", ".join(f"{x:.8g}" for x in plus(start, curve.points(np.array([at]))[0][0]))
                    cure = "narrow the pattern" if isinstance(given, Matched) else "take it out of `via`"
                    raise ModelError(
                        f"joint {joint} lies {distance:.4g} off the span; move it to [{nearest}], write it as "
                        f"`{{span: {name}, at: {100 * at:.6g}%}}`, or {cure}"
                    )
                layout.join(name, joint, float(at))
                if distance > _WORTH_A_NOTE * curve.length:
                    context.note(
                        layout.node_of(joint),
                        f"joint {joint} lies {distance:.3g} off span {name}, and is taken to be on it",
                    )
        if not set(given) <= joined | layout.through.get(name, {}).keys():
            del layout.curves[name]


def join_strays(
    spans: Entry, layout: SettingOut, strays: Collection[str], stiff: Collection[str], context: Context
) -> None:
    """Join each of `strays` that lies on exactly one span, if that is `stiff`, and note the other joints on spans."""
    hosts: dict[str, dict[str, float]] = {}
    for joint, span, at in _on_spans(spans, layout):
        hosts.setdefault(joint, {})[span] = at
    for joint, on in hosts.items():
        (span, at), node = next(iter(on.items())), layout.node_of(joint)
        if joint in strays and len(on) == 1 and span in stiff:
            with suppress(ModelError):  # it is at the very place of another
                layout.join(span, joint, at)
                context.note(
                    node, f"joint {joint} lies on span {span}, and is joined to it; `via: [{joint}]` there says so"
                )
                continue
        context.note(
            node,
            f"joint {joint} lies on span {listed(list(on))} but is not joined to it; to join them, list it under the "
            "span's `via`",
        )


def _on_spans(spans: Entry, layout: SettingOut) -> Iterator[tuple[str, str, float]]:
    """Each joint that lies within a span and is not joined to it, with that span and the fraction along it."""
    names, joints = list(layout.curves), list(layout.points)
    if len(joints) < 3 or not names:
        return
    index, points = {joint: at for at, joint in enumerate(joints)}, np.array(list(layout.points.values()))
    starts, ends = (points[[index[spans[name][end]] for name in names]] for end in ("from", "to"))
    lengths = np.array([curve.length for curve in layout.curves.values()])
    span, joint = _within_reach(points, starts, ends, lengths)
    for one, near in zip(distinct(span).tolist(), np.split(joint, np.flatnonzero(np.diff(span)) + 1)):
        name = names[one]
        near = near[[joints[other] not in layout.through.get(name, ()) for other in near]]
        for other, at, distance in (
            zip(near, *layout.curves[name].nearest(points[near] - starts[one])) if len(near) else ()
        ):
            if distance <= ON_SPAN * lengths[one] and ON_SPAN < at < 1 - ON_SPAN:
                yield joints[other], name, float(at)


def _within_reach(points: Array, starts: Array, ends: Array, lengths: Array) -> tuple[Array, Array]:
    """Pairs of a span and a point. The distances from a point of any curve to its ends add up to at most its length."""
    order = np.argsort(points @ _OBLIQUE)
    middles, reach = (starts + ends) / 2 @ _OBLIQUE, lengths * (1 + 2 * ON_SPAN)
    first, last = (np.searchsorted(points[order] @ _OBLIQUE, middles + side * reach / 2) for side in (-1, 1))
    found = []
    for part in batches(len(lengths), int((last - first).max())):
        slot, span = ranges(first[part], last[part])
        span, point = span + part.start, order[slot]
        distances = np.linalg.norm(points[point] - np.stack([starts[span], ends[span]]), axis=2)
        kept = (distances.sum(axis=0) <= reach[span]) & (distances.min(axis=0) > ON_SPAN * lengths[span])
        found.append(np.stack([span[kept], point[kept]]))
    span, point = np.hstack(found)
    return span, point
