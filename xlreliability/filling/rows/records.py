"""Tells the records below a header from totals, remarks and repeated headers. Every row left out is reported."""

import math
import re
from collections import Counter
from collections.abc import Callable
from itertools import chain

from xlreliability.cells.statuses import told
from xlreliability.cells.words import phrase, words
from xlreliability.errors import InputError
from xlreliability.filling.columns.header import has_figures
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.columns.meanings import Meaning
from xlreliability.filling.rows.statuses import mark
from xlreliability.tabular.cells import MERGED, Cell, Grid, shown
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.tabular.values.dates import is_date
from xlreliability.tabular.values.numbers import as_number, without_unit

_SUMMARY = re.compile(
    r"(?:grand |sub ?)?totals?|sum|average|avg|mean|median|count|maximum|minimum|std ?dev"
    r"|разом|всього|усього|підсумок|сума|середнє|итого?|всего|сумма|среднее|summe|gesamt|suma|totale"
)
_TOTAL_OF = re.compile(
    r"(?:(?:grand |sub ?)?totals?|average|mean|разом|всього|усього|итого|всего) .*|.* (?:total|итог)"
)
# A row with none of these cannot be a summary, and most rows are passed on that alone.
_HINT = re.compile(
    r"total|sum|av[eg]|mean|median|count|m[ai][xn]|dev|р[аa]з|[сc]ь[оo]|підс|[сc][уy]м|[сc][еe]?[рp][еe]д|ит[оo]г|в[сc][еe]г|gesamt"
)
_FIGURES = re.compile(r"\d+(?:[.,]\d+)?|\d+[./-]\d+[./-]\d+(?:[ T][\d:]+)?")
_REMARK = re.compile(r"[#*]|//|[-=_`~+| ]{3,}|\(?\d+ (?:rows?|records?)")
_NUMBER_OR_TAG = re.compile(r"[\w.,-]*\d")
_EXTREMES: dict[str, Callable[..., float]] = {"max": max, "min": min}
_MOST_SUMMARIES = 8
_LISTED = 8


def find_records(columns: Columns, notes: list[str]) -> list[int]:
    """The grid's rows that are records. A doubtful row stays in, and is refused when its values are read."""
    grid, header = columns.grid, columns.header
    _check_above(columns)
    left_out: dict[str, list[int]] = {"above the header": [] if header.named else list(range(header.rows.start))}
    sorter = _Sorter(columns)
    for row, is_plain in zip(header.below, sorter.plain_rows(), strict=True):
        if is_plain:
            sorter.records.append(row)
        elif reason := sorter.reason_to_leave_out(row):
            left_out.setdefault(reason, []).append(row)
        else:
            sorter.keep(row)
    if not sorter.records:
        where = f"sheet {grid.sheet}" if grid.sheet else "the file"
        raise InputError(f"{where} has a header but no rows below it; give a file with the data")
    sorter.check_last_is_no_total()
    if len(header.rows) > 1:
        notes.append(f"The units were taken from {grid.place(header.rows[1])}.")
    notes += [f"Left out, {reason}: {_listed(grid, rows)}." for reason, rows in left_out.items() if rows]
    return sorter.records


def is_summary_label(cell: Cell) -> bool:
    """Whether the cell is a word such as "Total" or "Average"."""
    return isinstance(cell, str) and bool(_HINT.search(cell.lower()) and _SUMMARY.fullmatch(phrase(cell)))


class _Sorter:
    def __init__(self, columns: Columns) -> None:
        self.columns, self.grid, self.header = columns, columns.grid, columns.header
        self.records: list[int] = []
        self._valued = _valued(columns)
        self._sums = {n: [0.0] for n, meaning in self._valued.items() if meaning.holds == "numbers"}
        self._last_with_values = next((row for row in reversed(self.header.below) if self._has_values(row)), -1)
        filled = Counter(len(cells) - cells.count(None) for cells in self.grid.rows[self.header.rows.stop :])
        self._usual = max(filled, key=lambda size: (filled[size], size), default=0)
        self._since_total = 0
        texts = (cell for cell in set(chain.from_iterable(self.grid.rows)) if isinstance(cell, str))
        self._hinted = {
            text for text in texts if not text[-1].isdigit() or not text[0].isdigit() if _HINT.search(text.lower())
        }

    def plain_rows(self) -> list[bool]:
        """Which rows below the header are records beyond doubt, as nearly all are."""
        figured = [n for n, meaning in self._valued.items() if meaning.holds != "statuses"]
        below, column = self.header.below, next(iter(self._sums or figured), 0)
        width = len(self.grid.rows[self.header.rows.start]) if self.header.rows else math.inf
        plain = [
            bool(figured and (isinstance(cell, float) or (isinstance(cell, str) and _FIGURES.fullmatch(cell))))
            and len(cells) <= width
            and self._hinted.isdisjoint(cells)
            for cells, cell in zip(self.grid.rows[below.start :], self.grid.column(column, below), strict=True)
        ]
        return [False, *plain[1:]][: len(plain)]  # the first may number the columns

    def keep(self, row: int) -> None:
        if self.grid.delimiter == "," and self.header.rows:
            self._check_no_value_is_split(row)
        self.records.append(row)

    def _running_sums(self, column: int) -> list[float]:
        """The sums of none, one, two and so on of the records so far."""
        sums = self._sums[column]
        for row in self.records[len(sums) - 1 :]:
            sums.append(sums[-1] + self._value(row, column))
        return sums

    def reason_to_leave_out(self, row: int) -> str:
        cells = _filled(self.grid.rows[row])
        if not self._hinted.isdisjoint(cells) and self._is_summary(row, cells):
            self._since_total = len(self.records)
            return "as a total or an average"
        if self._has_values(row):
            return "as the numbers of the columns" if self._numbers_the_columns(row) else ""
        used = [self.grid.at(row, column) for column in self.columns.used.values()]
        if self._repeats_header(row):
            return "as the header over again"
        if all(cell == MERGED for cell in used):
            return "as merged with the row above"
        if len(cells) == 1 and not any(used) and self._may_be_a_survivor(row, cells[0]):
            return ""
        if self._is_remark(row, cells) or (len(cells) == 1 and not any(used)):
            self._check_heads_no_running_units(row, str(cells[0]))
            return "with nothing to read"
        return ""

    def check_last_is_no_total(self) -> None:
        """A sum of times with no label looks like one more record, unless records have a status."""
        column, last, status = self.columns.used.get("times"), self.records[-1], self.columns.status
        if column is None or (status and self.grid.at(last, self.columns.used[status]) is not None):
            return
        least = 3 if len(_filled(self.grid.rows[last])) < self._usual else 5
        if len(self.records) >= least and math.isclose(
            self._value(last, column), self._running_sums(column)[-2], rel_tol=1e-6
        ):
            complaint = ", which is the sum of the rows above; delete it if it is a total, and move it up if it is not"
            raise self.grid.fault(last, column, complaint, Answer("it is a total", skip=[self.grid.lines[last]]))

    def _check_no_value_is_split(self, row: int) -> None:
        beyond = self.grid.rows[row][len(self.grid.rows[self.header.rows.start]) :]
        if not beyond:
            return
        after_amounts = (self.grid.at(row, n + 1) for n in self._sums if n + 1 not in self.columns.used.values())
        if any(beyond) or any(str(cell).isdecimal() for cell in after_amounts):
            raise InputError(
                f"{self.grid.place(row)} has more values than the header has names, so a comma may have split one; "
                "put such values in quotes, or name every column"
            )

    def _check_heads_no_running_units(self, row: int, text: str) -> None:
        is_section = "times" in self.columns.used and not self.columns.status and row < self._last_with_values
        if is_section and (told(mark(text)) is False or Heading(text).notions & {"suspended", "run"}):
            problem, lines = (
                f"{self.grid.place(row)} is {shown(text)}, so the units below it may not have failed",
                [self.grid.lines[row]],
            )
            answers = [Answer("they all failed", skip=lines)]
            raise UnclearFileError(Doubt(problem, "give each row a status in a column of its own", answers, lines))

    def _may_be_a_survivor(self, row: int, cell: Cell) -> bool:
        """With no "Failure time", a unit may have only its time on test, or among the records only its number."""
        headings, times = self.columns.headings, self.columns.used.get("times")
        column = self.grid.rows[row].index(cell)
        if times is None or "failure" not in headings[times].notions or column >= len(headings):
            return False
        is_placed = row < self._last_with_values or bool(headings[column].notions & {"time", "age", "life", "worked"})
        return is_placed and (isinstance(cell, float) or bool(_NUMBER_OR_TAG.fullmatch(str(cell))))

    def _has_values(self, row: int) -> bool:
        return has_figures(self.grid.at(row, column) for column in self._valued)

    def _is_summary(self, row: int, cells: list[Cell]) -> bool:
        """The label alone is not enough: a part may be called "Total station", and a fitter Max."""
        before_the_amounts = self.grid.rows[row][: min(self._sums, default=0) + 1]
        texts = before_the_amounts if len(cells) >= self._usual else cells
        label = next((phrase(cell) for cell in texts if isinstance(cell, str) and not has_figures([cell])), "")
        if not (_SUMMARY.fullmatch(label) or _TOTAL_OF.fullmatch(label) or label in _EXTREMES):
            return False
        column = next((n for n in self._sums if not math.isnan(self._value(row, n))), None)
        if column is None:
            return not any(map(is_date, cells))
        value, sums = self._value(row, column), self._running_sums(column)
        if label in _EXTREMES:
            others = (self._value(record, column) for record in self.records)
            return self._ends_table(row) and value == _EXTREMES[label](others, default=math.nan)
        if any(math.isclose(value, total, rel_tol=1e-3) for total in (sums[-1], sums[-1] - sums[self._since_total])):
            return True
        leads = bool(_SUMMARY.fullmatch(phrase(str(cells[0]))))
        return leads and (len(cells) < self._usual or self._ends_table(row))

    def _ends_table(self, row: int) -> bool:
        """Whether this row and those after it are a few summaries at the foot of a table."""
        labels = (phrase(str(_filled(self.grid.rows[n])[0])) for n in range(row, self._last_with_values + 1))
        few = bool(self.records) and self._last_with_values - row < _MOST_SUMMARIES
        return few and all(_SUMMARY.fullmatch(label) or label in _EXTREMES for label in labels)

    def _value(self, row: int, column: int) -> float:
        """A number near enough to recognise a sum by, or NaN."""
        number = as_number(without_unit(self.grid.at(row, column))[0], "," if self.grid.delimiter == ";" else ".")
        return number if isinstance(number, float) else math.nan

    def _numbers_the_columns(self, row: int) -> bool:
        """Printed forms have a row of 1, 2, 3 under the header. A first record numbered 1 is followed by a 2."""
        if row != self.header.rows.stop:
            return False
        marks = [mark(cell) for cell in _filled(self.grid.rows[row])]
        numbered = len(marks) > 2 and marks == [str(n + 1) for n in range(len(marks))]
        return numbered and row < self._last_with_values and mark(self.grid.at(row + 1, 0)) != "2"

    def _repeats_header(self, row: int) -> bool:
        used = self.columns.used.values()
        return any(
            all(mark(self.grid.at(row, n)) == mark(self.grid.at(own, n)) for n in used) for own in self.header.rows
        )

    def _is_remark(self, row: int, cells: list[Cell]) -> bool:
        """A comment, a ruled line, or a few words after the last record."""
        marked = any(meaning.fits(self.grid.at(row, column)) for column, meaning in self._valued.items())
        if not isinstance(first := cells[0], str) or marked:
            return False
        if _REMARK.match(first) and not re.fullmatch(r"#[A-Z/0]+[!?]?|# ?\d+", first):
            return True
        apart = self.grid.lines[row] > self.grid.lines[row - 1] + 1 or (self.records or [row])[-1] < row - 1
        is_prose = ":" in first or sum(word.isalpha() for word in words(first)) > 2
        is_short = len(cells) == 1 or len(cells) < self._usual
        return row > self._last_with_values >= 0 and apart + is_prose + is_short >= 2


def _check_above(columns: Columns) -> None:
    """Records above the header belong to another table, or have lost their own header."""
    grid = columns.grid
    valued = _valued(columns)
    needed = [column for column, meaning in valued.items() if meaning.required or meaning.name == "installed"]
    above = [
        row
        for row in range(columns.header.rows.start)
        if all(valued[column].fits(grid.at(row, column)) for column in needed)
        and not str(grid.at(row, 0)).endswith(":")
    ]
    if len(above) > 2 or (above and 0 in needed and len(valued) > 1):
        lines, header = grid.lines[: columns.header.rows.start], grid.place(columns.header.rows.start)
        problem = f"{grid.place(above[0])} looks like a record, but the header is below it in {header}"
        answers = [Answer("the rows above the header are no part of the table", skip=lines)]
        raise UnclearFileError(Doubt(problem, "move the header up", answers, lines))


def _valued(columns: Columns) -> dict[int, Meaning]:
    """The columns in use, other than names."""
    return {n: columns.meanings[name] for name, n in columns.used.items() if columns.meanings[name].holds != "names"}


def _filled(cells: list[Cell]) -> list[Cell]:
    return [cell for cell in cells if cell is not None]


def _listed(grid: Grid, rows: list[int]) -> str:
    listed = [f"{grid.lines[row]} ({shown(_filled(grid.rows[row])[0])})" for row in rows[:_LISTED]]
    more = f" and {len(rows) - _LISTED:,} more" if len(rows) > _LISTED else ""
    return f"{'row' if grid.sheet else 'line'}{'s' * (len(rows) > 1)} {', '.join(listed)}{more}"
