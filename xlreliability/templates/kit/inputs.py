"""What a user types. Its kind, the same that declares a function's argument, gives both its validation and its check.

A spreadsheet validates only what is typed, so the checks catch what is pasted or set from a script.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

from xlreliability.cells.arguments import Choice, Flags, Labels, Number, Numbers
from xlreliability.cells.domains import REAL, Domain
from xlreliability.templates.kit.content import Content
from xlreliability.templates.kit.words import UNIT, quoted

Entry: TypeAlias = str | float | bool | None
Rows: TypeAlias = Sequence[Sequence[Entry]]
Kind: TypeAlias = Number | Numbers | Flags | Labels | Choice

_FAILED = ("failed", "F", "1", "yes", "failure", "y", "true")
_RUNNING = ("suspended", "S", "0", "no", "censored", "suspension", "n", "false")
_OFFERED = [mark for pair in zip(_FAILED[:4], _RUNNING, strict=False) for mark in pair]


@dataclass(frozen=True)
class Input:
    """One named cell. Its kind's help stands beside it.

    `pick_from` names a range whose entries are the only ones allowed; `suggestions` are offered, but not required.
    A long text has a box of that many `lines` across the page, and no limit on its length.
    """

    name: str
    label: str
    value: Entry
    kind: Kind
    unit: str
    format: str = "General"
    optional: bool = False
    pick_from: str | None = None
    suggestions: tuple[str, ...] = ()
    lines: int = 0


@dataclass(frozen=True)
class Column:
    """One named column of a data table. With `headings` it is a block of columns, last in a long log."""

    name: str
    label: str
    kind: Kind
    unit: str = ""
    format: str = "General"
    optional: bool = False
    pick_from: str | None = None
    headings: tuple[Content, ...] = ()
    heading_format: str = "General"

    @property
    def width(self) -> int:
        return len(self.headings) or 1

    @property
    def is_time(self) -> bool:
        """Whether it holds durations: in the workbook's `time_unit`, or always in hours."""
        return self.unit in (UNIT, "h")

    @property
    def heading(self) -> str:
        return f"{self.label}, {self.unit}" if self.unit else self.label


@dataclass(frozen=True)
class DataTable:
    """The table that takes a user's rows, each with one entry for each column.

    `rules` are further faults of a row whose cells are each valid: a condition, and what to say.
    Its column `[KEY.check]` holds "OK" for a good row, "" for an empty one, and otherwise the fault.

    A long log has a `reader` instead, and no formula in any row: a call of one of our functions that gives a number
    if the rows are good. The table then takes whatever the functions take. `[KEY.entries]` counts its filled cells,
    and `[KEY.readable]` is 1 if they are good. The reader may also be the key of a cell that holds such a call's
    result; `read_by` then names the function. `[KEY.body]` is all of the table's cells.
    """

    key: str
    columns: tuple[Column, ...]
    room: int
    rules: tuple[tuple[str, str], ...] = ()
    reader: str = ""
    read_by: str = ""

    @staticmethod
    def all_or_none(column: Column) -> bool:
        """Whether a column must be filled in every row or in none, as a function's optional data range must."""
        return column.optional and isinstance(column.kind, Flags | Numbers)

    def room_for(self, rows: Rows) -> int:
        """How many rows the table has: all of these, and some to spare."""
        return max(self.room, len(rows) + self.room // 4)

    def row_check(self) -> str:
        """The formula of the check column."""
        faults = []
        for column in self.columns:
            cell, blank = f"[@{column.name}]", "TRUE" if column.optional else "FALSE"
            if self.all_or_none(column):
                blank = f"[{column.name}.filled]=0"
            faults.append((f"NOT({valid(column.kind, cell, blank)})", f"{column.label}: {remedy(column.kind)}"))
        tests = "".join(f"IF({condition},{quoted(fault)}," for condition, fault in (*faults, *self.rules))
        row = f"[@{self.columns[0].name}]:[@{self.columns[-1].name}]"
        outcome = f'IF(COUNTA({row})=0,"",{tests}"OK"' + ")" * (len(faults) + len(self.rules) + 1)
        return f'=IFERROR({outcome},"Cannot be checked: if cells were cut or moved, undo that")'


def valid(kind: Kind, cell: str, blank: str) -> str:
    """A formula that is TRUE where `cell` is of this kind. `blank` is its value for an empty cell."""
    if isinstance(kind, Number | Numbers):
        test = f"IF(ISNUMBER({cell}),{_within(kind.domain, cell)},FALSE)"
    elif isinstance(kind, Labels):
        test = f"NOT(ISERROR({cell}))"
    elif isinstance(kind, Flags):
        test = f"OR(ISLOGICAL({cell}),{_among(_FAILED + _RUNNING, cell)})"
    else:
        test = _among(kind.options, cell)
    return f"IF(ISBLANK({cell}),{blank},{test})"


def has_failed(cell: str) -> str:
    """A formula that reads a valid cell of a `Flags` column as the functions do: TRUE for a failure or a blank."""
    return f"IF(ISLOGICAL({cell}),{cell},OR(ISBLANK({cell}),{_among(_FAILED, cell)}))"


def remedy(kind: Kind) -> str:
    """What to type in a cell of this kind."""
    if isinstance(kind, Number | Numbers):
        return f"type {kind.domain.wording}"
    if isinstance(kind, Labels):
        return "type a name"
    return "type failed or suspended" if isinstance(kind, Flags) else f"type one of {', '.join(kind.options)}"


def validation(kind: Kind, cell: str, pick_from: str | None = None, suggestions: Sequence[str] = ()) -> dict[str, Any]:
    """XlsxWriter's data validation for a range whose first cell is `cell`."""
    rule: dict[str, Any]
    if pick_from:
        return {"validate": "list", "source": f"={pick_from}"}
    if suggestions:
        return {"validate": "list", "source": list(suggestions), "show_error": False}
    if isinstance(kind, Number | Numbers):
        rule = {"validate": "custom", "value": f"=IF(ISNUMBER({cell}),{_within(kind.domain, cell)},FALSE)"}
    elif isinstance(kind, Labels):
        return {"validate": "length", "criteria": "<=", "value": 255, "input_message": kind.help}
    else:
        rule = {"validate": "list", "source": _OFFERED if isinstance(kind, Flags) else list(kind.options)}
    return rule | {"input_message": kind.help, "error_message": f"Please {remedy(kind)}."}


def _among(words: Sequence[str], cell: str) -> str:
    return f"ISNUMBER(MATCH(TRIM({cell}),{{{','.join(map(quoted, words))}}},0))"


def _within(domain: Domain, cell: str) -> str:
    # A domain stores an open end as the next double, which a spreadsheet's 15 digits cannot spell.
    tests = [f"{cell}=INT({cell})"] if domain.whole else []
    if domain.low > REAL.low:
        tests.append(f"{cell}>0" if domain.low == math.ulp(0.0) else f"{cell}>={domain.low:.15g}")
    if domain.high < 2**53:
        tests.append(f"{cell}<1" if domain.high == math.nextafter(1.0, 0.0) else f"{cell}<={domain.high:.15g}")
    return f"AND({','.join(tests)})" if len(tests) > 1 else "".join(tests) or "TRUE"
