"""Parts of a result"""

from typing import Any

from xlreliability.arrays import FloatArray
from xlreliability.cells.arguments import Block, Number, Numbers
from xlreliability.cells.domains import POSITIVE_COUNT, whole_numbers
from xlreliability.cells.results import Result, Table
from xlreliability.cells.values import Grid
from xlreliability.errors import DomainError
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example, Formula

_MOST_ROWS = 1_048_576


@worksheet_function(
    Block("A table, or the call of a function that gives one"),
    Numbers("The number of the row to take, or a list of them; a header is row 1", POSITIVE_COUNT),
    Number("How many rows to take from each of those on; default 1", whole_numbers(1, _MOST_ROWS)),
    result=Result.TABLE,
    example=Example(
        (Formula("KAPLAN_MEIER", [10, 20, 30, 40]), [1, 3]), 0.5, "Half the units outlive the second failure.", (2, 4)
    ),
)
def table_rows(table: Grid, first: FloatArray, count: int = 1) -> Table:
    """Chosen rows of a table, for a spreadsheet in which results do not spill.

    Rows beyond the table's end are empty. So `TABLE_ROWS(table, 2, 50)`, entered as an array formula over 50 rows,
    shows a table of unknown length without its header, and with no #N/A below it.
    """
    if len(first) * count > _MOST_ROWS:
        raise DomainError(f"first and count ask for {len(first) * count:,} rows; ask for at most {_MOST_ROWS:,}")
    rows: list[list[Any]] = [*table, [None] * len(table[0])]
    wanted = (int(start) - 1 + down for start in first for down in range(count))
    top, *rest = (rows[min(row, len(table))] for row in wanted)
    return Table(top, rest)
