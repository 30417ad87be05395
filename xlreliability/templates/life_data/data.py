"""The failure log. The functions read it whole, so that a row costs no formula."""

import random

from xlreliability.cells.arguments import Flags, Labels, Number
from xlreliability.cells.domains import COUNT, NON_NEGATIVE
from xlreliability.templates.kit import UNIT, Book, Column, DataTable, Rows

LOG = "times,failed,counts"
WHOLE_LOG = f"{LOG},entry,last_good,modes,groups"
_ENTRY = Number("Its age when the record began; empty if it was watched from new", NON_NEGATIVE)
_LAST_GOOD = Number("For a failure found at an inspection, its age when last seen working", NON_NEGATIVE)
TABLE = DataTable(
    "log",
    (
        Column("times", "Time", Number("Running time to the failure, or so far", NON_NEGATIVE), UNIT),
        Column("failed", "Status", Flags("failed, or suspended for a unit that has not failed"), optional=True),
        Column("counts", "Count", Number("How many units the row stands for", COUNT), optional=True),
        Column("entry", "Entry age", _ENTRY, UNIT, optional=True),
        Column("last_good", "Last seen good", _LAST_GOOD, UNIT, optional=True),
        Column("modes", "Failure mode", Labels("How it failed; empty for a unit that has not"), optional=True),
        Column("groups", "Group", Labels("Such as a supplier, a site or a design"), optional=True),
    ),
    room=2000,
    reader="[facts.value:1]",
    read_by="LIFE_SUMMARY",
)
_UNITS, _SCALE, _SHAPE, _SEED = 40, 9000, 2.2, 10


def simulated() -> Rows:
    """Units with Weibull lives, each watched for a random time. Python keeps this stream the same in every version."""
    chance = random.Random(_SEED)
    watched = [(chance.weibullvariate(_SCALE, _SHAPE), chance.uniform(3000, 16000)) for _ in range(_UNITS)]
    return [(round(min(life, end), 1), "failed" if life <= end else "suspended", *[None] * 5) for life, end in watched]


def add(book: Book, rows: Rows | None) -> None:
    about = "One row for each life of a part, from new until it failed, was taken out, or today."
    sheet = book.sheet("Data", "The failure log", about, (*[130] * 5, 179, 179))
    note = (
        "List the units that have not failed too, marked suspended: leaving them out makes the life look shorter than "
        "it is. Status also takes F or S, 1 or 0, yes or no; if it is empty in every row, all are failures. If Count "
        "is empty in every row, each row is one unit. The other columns are optional. Entry age is for a unit that "
        "was already in service when the record began. Last seen good is for a failure found at an inspection; its "
        f"Time is when it was found. There is room for {TABLE.room_for(rows or []):,} rows."
    )
    if rows is None:
        note = (
            f"The grey rows are simulated: {_UNITS} units from a Weibull distribution with scale {_SCALE:,} h and "
            f"shape {_SHAPE}. Clear them all before you paste your own. {note}"
        )
    sheet.data_table(TABLE, simulated() if rows is None else rows, "Lives", note, example=rows is None)
    book.ask_for_data("[log.entries]=0", "There are no data yet: paste your times and statuses on the Data sheet.")
