"""Arguments that the life data functions share."""

import math
from collections.abc import Iterable

from xlreliability.cells.arguments import Choice, Labels, Numbers
from xlreliability.cells.domains import NON_NEGATIVE
from xlreliability.errors import ReliabilityError, RowError
from xlreliability.models.life.analysis import ALL_LAWS
from xlreliability.models.life.laws import LAWS


def law_choice(names: Iterable[str], subject: str = "Life law") -> Choice:
    """An argument that takes one of these laws."""
    options = tuple(names)
    return Choice(f"{subject}: " + ", ".join(f'"{name}"' for name in options), options)


LAW, PLAIN_LAW = law_choice(ALL_LAWS), law_choice(LAWS)
BOUNDS = Choice(
    '"likelihood" for likelihood-ratio bounds, "adjusted" for those with a correction for few failures, '
    'or "fisher" for the normal approximation',
    ("likelihood", "fisher", "adjusted"),
)
ENTRY = Numbers(
    "The age at which each unit came under observation, if it was already in service. Blank means 0",
    NON_NEGATIVE,
    blank=0.0,
)
LAST_GOOD = Numbers(
    "For a failure found at an inspection, the last age at which the unit was seen working: 0 at its first "
    "inspection. Blank means that its time is exact",
    NON_NEGATIVE,
    blank=math.nan,
)
GROUPS = Labels("The group of each row, such as its supplier or its site")
# Under the normal law, an open start is not the same as a start at 0.
OPEN_LOWER = Numbers(
    "Last time at which the units were seen working; blank if they had failed by their first inspection",
    NON_NEGATIVE,
    blank=-math.inf,
)

# Made-up data for the examples: eight seals, three of them still running, and four inspections of forty valves.
SEAL_HOURS = [410, 760, 980, 1200, 1350, 1620, 2000, 2000]
SEAL_FAILED = [1, 1, 1, 0, 1, 1, 0, 0]
VALVES = ([0, 500, 1000, 1500], [500, 1000, 1500, 3000], [4, 11, 13, 12])


def as_note(fault: ReliabilityError) -> str:
    """A reason for a table's note. A row's place in the user's range is known only for an error that ends the call."""
    return fault.message.replace("{row} is", "there is") if isinstance(fault, RowError) else str(fault)
