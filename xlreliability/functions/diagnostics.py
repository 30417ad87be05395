"""Reasons for errors"""

from typing import Any

from xlreliability.cells.arguments import Trigger
from xlreliability.cells.results import Result, Table
from xlreliability.functions import error_log
from xlreliability.functions.declaration import worksheet_function
from xlreliability.functions.example import Example


@worksheet_function(
    Trigger("The cells to watch: the list refreshes after they change"),
    result=Result.TABLE,
    example=Example((), "function", "The header; below it stands a row for each recent error."),
)
def reliability_errors(trigger: Any = None) -> Table:
    """The reasons for the most recent errors of these functions, newest first.

    Columns: function, error, reason. The list keeps the last 50 different errors of all open workbooks,
    so one stays on it after its cell is corrected. Give the cells in doubt as `trigger`, so that the
    spreadsheet calculates the list after them.

    Where results do not spill, as in Excel 2019 and Calc, one cell shows only the header: there,
    `=INDEX(RELIABILITY_ERRORS(),2,3)` is the latest reason. For the reason of one cell, select it and choose
    Reliability > Why this error?
    """
    return Table(("function", "error", "reason"), error_log.recent())
