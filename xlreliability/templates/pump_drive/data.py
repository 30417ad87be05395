"""The two forms of the data: raw times, which win whenever there are any, and counts in intervals."""

from itertools import pairwise

from xlreliability.cells.arguments import Flags, Number, Numbers
from xlreliability.cells.domains import COUNT, NON_NEGATIVE, POSITIVE, POSITIVE_COUNT
from xlreliability.templates.kit import UNIT, Book, Column, DataTable, Field, Rows, Sheet, Value
from xlreliability.templates.kit.inputs import has_failed
from xlreliability.templates.kit.style import TEXT, TIME, WHOLE

MOST_INTERVALS = 20
_WIDTHS = (130, 130, 130, 618)
TIMES = DataTable(
    "log",
    (
        Column("times", "Time", Number("Running time to the failure, or so far", POSITIVE), UNIT),
        Column("failed", "Status", Flags("failed, or suspended for a unit that has not failed"), optional=True),
        Column("counts", "Count", Numbers("Units that the row stands for", POSITIVE_COUNT), optional=True),
    ),
    room=200,
)
_COUNTS = DataTable(
    "groups",
    (
        Column("interval_starts", "From", Number("Start of the interval", NON_NEGATIVE), UNIT, TIME),
        Column("interval_ends", "To", Number("End of the interval", POSITIVE), UNIT, TIME),
        Column("interval_counts", "Failures", Number("Lives that ended in the interval", COUNT)),
    ),
    room=MOST_INTERVALS,
    rules=(
        ("[@interval_ends]<=[@interval_starts]", "An interval must end after it starts"),
        (
            "AND([#]>1,N([^interval_ends])<>[@interval_starts])",
            "Start each interval where the one in the row above ends",
        ),
        ("ISBLANK([^interval_ends])", "Leave no empty row above an interval"),
    ),
)
PAPER_COUNTS = (7, 4, 6, 7, 7, 5)
PAPER_EDGES = tuple(18500 + (180700 - 18500) * n / 6 for n in range(7))
RAW = "times,failed,counts"
GROUPED = "interval_starts,interval_ends,interval_counts"


def add(book: Book, workings: Sheet, rows: Rows | None) -> None:
    """With a user's rows, the paper's counts are left out, so that they can never stand in for them."""
    sheet = book.sheet(
        "Times",
        "Raw times",
        "One row for each life. As soon as there is one, these replace the counts on the next sheet.",
        _WIDTHS,
    )
    note = (
        f"There is room for {TIMES.room_for(rows or []):,} rows. List the units that still run too, marked suspended: "
        "leaving them out, or unmarked, makes the life look shorter than it is. If every status is empty, all "
        "are taken as failures. Give a count in every row, or in none if each is one unit."
    )
    read = Field("read", "Read as", f'=IF({has_failed("[@failed]")},"failure","still running")', TEXT)
    sheet.data_table(TIMES, rows or [], "Lives", note, [read], beside=workings)

    sheet = book.sheet(
        "Counts",
        "Counts in intervals",
        '=IF([raw],"Not used: the Times sheet has entries.","Used, because the Times sheet is empty.")',
        _WIDTHS,
    )
    paper = [(*ends, count) for ends, count in zip(pairwise(PAPER_EDGES), PAPER_COUNTS, strict=True)]
    note = "Type in the yellow cells. Every unit must have failed; the intervals follow one another without gaps."
    sheet.data_table(_COUNTS, paper if rows is None else [], "Failures in each interval", note)

    book.check("[lives]=0", '"There are no data: fill the Times sheet or the Counts sheet."')
    book.check(
        "AND([raw],[failures]<2)",
        '"A Weibull distribution needs at least two failures. With fewer, use the template life-data."',
    )
    book.check(
        "AND([raw],[first_point]=[last_point])", '"Every failure is at the same time, which gives no Weibull shape."'
    )
    book.check(
        'AND(NOT([raw]),COUNTIF(interval_counts,">0")<3)',
        '"Sheet Counts needs failures in at least three intervals to give a Weibull distribution."',
    )


def units_where(column: str, criterion: str) -> str:
    """A formula for the units in the rows of raw times that meet a criterion of COUNTIF."""
    return f"IF(COUNT(counts)=0,COUNTIF({column},{criterion}),SUMIF({column},{criterion},counts))"


def add_workings(sheet: Sheet) -> None:
    sheet.values(
        "The data in use",
        [
            Value("raw", "Raw times are used", "=COUNTA(times)>0", "General"),
            Value("lives", "Units", "=IF([raw],MAX(COUNT(times),SUM(counts)),SUM(interval_counts))", WHOLE),
            Value("running", "Still running", "=" + units_where("[log.read]", '"still running"'), WHOLE),
            Value("failures", "Failures", "=[lives]-[running]", WHOLE),
            Value("plain", "Each row is one failure", "=AND([raw],[failures]=COUNT(times),[running]=0)", "General"),
            Value("shortest", "Shortest time", "=IF([raw],MIN(times),MIN(interval_starts))", TIME, UNIT),
            Value("longest", "Longest time", "=IF([raw],MAX(times),MAX(interval_ends))", TIME, UNIT),
        ],
    )
