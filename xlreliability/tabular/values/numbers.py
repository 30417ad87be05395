"""Numbers that a file holds as text. `1,234` and `1.234` are read only on evidence of the decimal mark."""

import datetime
import math
import re
from collections.abc import Iterable, Sequence
from typing import cast

from xlreliability.cells.text import parse_number
from xlreliability.cells.units import HOURS, Unit, unit_named
from xlreliability.errors import InputError
from xlreliability.tabular.cells import Cell, Grid
from xlreliability.tabular.doubts import Answer

_MARKS = {"point": ".", "dot": ".", ".": ".", "comma": ",", ",": ","}
_OTHER = {".": ",", ",": "."}
_TWO_READINGS = re.compile(r"[-+−]?\s*[1-9]\d{0,2}([.,])\d{3}\s*%?", re.ASCII)
_PLAIN = re.compile(r"\d{1,20}(?:\.\d*)?", re.ASCII)
_CENTS = re.compile(r"\d{1,20},\d\d?", re.ASCII)
_NOT_PLAIN = re.compile(r"[^0-9.|]|\.\d{3}(?!\d)|\d{21}")
_SPACED = re.compile(r"\d[\s'’]\d")
_HOURS_AND_MINUTES = re.compile(r"(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")
_WITH_UNIT = re.compile(r"(.*\d)\s*([^\W\d]+\.?)")
_MONEY = r"(?:r|us|a|c|nz)?[$]|[€£₴₽¥₹]|грн\.?|руб\.?|zł|kč|kr\.?|usd|eur|uah|gbp|chf|pln|brl|czk|sek|nok|dkk|cad|aud"
_CURRENCY = re.compile(rf"^(?:{_MONEY})\s*(?=[-\d])|(?<=\d)\s*(?:{_MONEY})$", re.IGNORECASE)


def read_numbers(
    grid: Grid, rows: Sequence[int], column: int, *, beside: Iterable[int] = (), decimal: str | None = None
) -> list[Cell]:
    """A column's cells in these rows, with each text that spells a number as that number. Other cells stay as they are.

    `decimal` is "point" or "comma". Without it, the evidence is the column's other values, then the columns `beside`
    it, then the delimiter. Where these leave a value open, an `InputError` names it.
    """
    if decimal is not None and decimal.lower() not in _MARKS:
        raise InputError(f"--decimal {decimal} is not known; give point or comma")
    cells = grid.column(column, rows)
    if not decimal and (numbers := plain_numbers(cells)) is not None:
        return [*numbers]
    doubtful = {row: match for row, cell in zip(rows, cells, strict=True) if (match := _doubtful(cell))}
    mark = _MARKS[decimal.lower()] if decimal else ""
    if doubtful and not mark:
        others = (cell for other in beside for cell in grid.column(other, rows))
        mark = _inferred({match[1] for match in doubtful.values()}, cells, others, grid.delimiter)
    if doubtful and not mark:
        row, match = next(iter(doubtful.items()))
        small, large = match[0].replace(",", "."), match[0].replace(match[1], "")
        point, comma = (small, large) if match[1] == "." else (large, small)
        answers = Answer(f"it is {point}", decimal="point"), Answer(f"it is {comma}", decimal="comma")
        raise grid.fault(row, column, f", which could mean {small} or {large}; save the file as a workbook", *answers)
    for row, cell in zip(rows, cells, strict=True) if decimal else ():
        if _mark_shown(cell) == _OTHER[mark]:
            raise grid.fault(row, column, f", which does not fit --decimal {decimal}; correct the one or the other")
    return [as_number(cell, mark) for cell in cells]


def plain_numbers(cells: Sequence[Cell]) -> list[float | None] | None:
    """The common case, quickly: a column of blanks and of numbers that can be read only one way. Else None."""
    kinds = set(map(type, cells)) - {type(None)}
    if kinds != {float} and (kinds != {str} or _NOT_PLAIN.search("|".join(cast(Iterable[str], filter(None, cells))))):
        return None
    try:
        return [None if cell is None else float(cell) for cell in cast(Sequence[str | None], cells)]
    except ValueError:
        return None


def is_number(cell: Cell) -> bool:
    """Whether the cell is a number under either decimal mark."""
    return isinstance(as_number(cell, "."), float)


def is_open_end(cell: Cell) -> bool:
    """Whether the cell stands for infinity."""
    return cell == math.inf or (isinstance(cell, str) and cell.casefold().lstrip("+") in ("inf", "infinity", "∞"))


def without_unit(cell: Cell) -> tuple[Cell, Unit | str | None]:
    """Parts a cell such as "120 h", "36:30" or "$900" into the rest and its unit of time or its currency."""
    if isinstance(cell, datetime.timedelta):
        return cell / datetime.timedelta(hours=1), HOURS
    if not isinstance(cell, str) or _PLAIN.fullmatch(cell) or _CENTS.fullmatch(cell):
        return cell, None
    if length := _HOURS_AND_MINUTES.fullmatch(cell):
        return (3600 * int(length[1]) + 60 * int(length[2]) + int(length[3] or 0)) / 3600, HOURS
    if currency := _CURRENCY.search(cell):
        return _CURRENCY.sub("", cell, count=1), currency[0].strip()
    if (parts := _WITH_UNIT.fullmatch(cell)) and (unit := unit_named(parts[2])):
        return parts[1], unit
    return cell, None


def _doubtful(cell: Cell) -> re.Match[str] | None:
    return _TWO_READINGS.fullmatch(cell) if isinstance(cell, str) else None


def as_number(cell: Cell, mark: str) -> Cell:
    """The number that a text spells, where `mark` settles a doubt; any other cell as it is."""
    if not isinstance(cell, str):
        return cell
    if (mark != "," or "." not in cell) and _PLAIN.fullmatch(cell):
        return float(cell)
    if _CENTS.fullmatch(cell):
        return float(cell.replace(",", "."))
    text = cell.replace(_OTHER[mark], "").replace(mark, ".") if _doubtful(cell) else cell
    try:
        number = parse_number(f"-{text[:-1]}" if text.endswith("-") else text)  # SAP puts the minus last
    except ValueError:
        return cell
    return number if number is not None and math.isfinite(number) else cell


def _mark_shown(cell: Cell) -> str:
    """The decimal mark that a number's spelling proves, if any."""
    if not isinstance(cell, str) or _doubtful(cell) or not is_number(cell):
        return ""
    marks = re.findall("[.,]", cell)
    if not marks:
        return ""
    return _OTHER[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]


def _inferred(written: set[str], cells: list[Cell], others: Iterable[Cell], delimiter: str) -> str:
    """The decimal mark of a column whose doubtful values have the marks `written`, or "" where nothing shows it."""
    for evidence in (cells, others):
        if shown := set(map(_mark_shown, set(evidence))) - {""}:
            return shown.pop() if len(shown) == 1 else ""
    if len(written) > 1:
        return ""
    (mark,) = written
    if any(isinstance(cell, str) and _SPACED.search(cell) and is_number(cell) for cell in cells):
        return mark  # spaces group the thousands, so this mark does not
    whole = [as_number(cell, mark) for cell in cells if is_number(cell) and not _doubtful(cell)]
    # Among whole numbers such as 850, 1,234 may be one of them even between semicolons.
    if (delimiter, mark) in ((",", "."), (";", ",")):
        return mark if delimiter == "," or not whole else ""
    # A format that wrote 1.2 as 1,200 would have written 850 as 850,000.
    padded = any(str(cell).endswith("0") for cell in cells if _doubtful(cell))
    in_hundreds = 100 <= max((x for x in whole if isinstance(x, float)), default=0) < 1000
    return _OTHER[mark] if padded and in_hundreds else ""
