"""Bounds on the size of a job, far above real use, so that a slip cannot exhaust time or memory."""

from spacebeam_cli.model.errors import ModelError

FILE_BYTES = 8_000_000
NESTING = 20
FILE_VALUES = 500_000
SPAN_LOADS = 500_000
PATTERN_WORK = 20_000_000
LARGEST_NUMBER = 1e30
TURNS = 100
PIECES = 100_000
CELLS = 20_000
TENDON_PIECES = 20_000
STAGE_SPANS = 2_000_000
CURVE_PIECES = 5_000
JOINTS_ON_A_SPAN = 2_000
SHORTEST_PART = 1e-6  # of a span, between two of its joints
AXLES = 200
LANES = 20
MODES = 200
PARAMETERS, EXPRESSION = 10_000, 500  # characters
VARIANTS = 100_000
GIRDERS = 40
VARIABLE_SPACINGS = 3
SEARCH_DIVISIONS = 24  # of a member, from which a search along it starts
DIVISIONS = 10_000
CYCLES = 1_000_000_000
DENSE_FORCES = 1_500
INFLUENCE_VALUES = 50_000_000
TABLE_VALUES = 100_000_000
TEXT_VALUES = 5_000_000
STATIONS = 1_000_000
VERDICTS = 1_000_000
STEPS = 50_000_000_000  # about an hour


def require_at_most(limit: int, count: int, what: str, cure: str) -> None:
    if count > limit:
        raise ModelError(f"{count:,} {what} are more than the limit of {limit:,}; {cure}")


def whole_number(count: int, most: int, what: str) -> int:
    if not 1 <= count <= most or count % 1:
        raise ModelError(f"{what} cannot be {count}; give a whole number from 1 to {most:,}")
    return int(count)
