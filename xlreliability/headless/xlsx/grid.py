"""Reads and replaces the cells in a sheet's rows, in the spelling that `markup.split_at` gives them."""

import datetime
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TypeAlias

from xlreliability.cells.dates import day_number
from xlreliability.cells.values import Cell, CellError
from xlreliability.headless.addresses import Position, column_letters, column_number
from xlreliability.headless.xlsx import markup

# What a cell is to hold: its type attribute, and the elements inside it.
Content: TypeAlias = tuple[str, str]

EMPTY: Content = ("", "")
# Excel itself stores its newer errors, such as #SPILL!, as #VALUE!.
STORABLE_ERRORS = frozenset(("#NULL!", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#N/A"))

_CELL = re.compile(r'<c r="([A-Z]+)(\d+)"([^>]*?)(?:/>|>(.*?)</c>)', re.DOTALL)
_ROW = re.compile(r'<row r="(\d+)"([^>]*?)(/?)>')
_VALUE = re.compile(r"<v(?:\s[^>]*)?(?<!/)>([^<]*)")
_TEXT = re.compile(r"<rPh\b.*?</rPh>|<t(?:\s[^>]*)?(?<!/)>([^<]*)", re.DOTALL)
_SHARED_STRING = re.compile(r"<si\b[^>]*?(?:/>|>(.*?)</si>)", re.DOTALL)
_ERROR_CELL = re.compile(r'( t="e"[^<>]*>\s*<v>)([^<]*)')
_ISO_CELL = re.compile(r'(<c r="\w+"[^>]*?) t="d"([^>]*>\s*(?:<f[^>]*>(?:[^<]*</f>)?\s*)?<v>)([^<]+)')


def serial(moment: datetime.date | datetime.time | datetime.timedelta, date1904: bool) -> float:
    """A date, a time of day or a duration as a spreadsheet's number of days."""
    if isinstance(moment, datetime.timedelta):
        return moment / datetime.timedelta(days=1)
    if isinstance(moment, datetime.time):
        return (moment.hour * 3600 + moment.minute * 60 + moment.second + moment.microsecond / 1e6) / 86400
    if not isinstance(moment, datetime.datetime):
        moment = datetime.datetime.combine(moment, datetime.time())
    days = day_number(moment)
    if date1904:
        return days - 1462
    return days - 1 if 2 <= days < 61 else days  # Excel counts a 29 February 1900


def with_serial_dates(rows: str, date1904: bool) -> str:
    """The rows with numbers for the ISO dates that strict files hold."""

    def as_number(cell: re.Match[str]) -> str:
        text = cell[3].strip()
        try:
            moment = datetime.datetime.fromisoformat(text) if text[4:5] == "-" else datetime.time.fromisoformat(text)
        except ValueError:
            raise markup.damaged(f"{text} is not a date") from None
        return f"{cell[1]}{cell[2]}{serial(moment, date1904)!r}"

    return _ISO_CELL.sub(as_number, rows) if ' t="d"' in rows else rows


def with_classic_errors(rows: str) -> str:
    """The rows with #VALUE! for errors such as #GETTING_DATA, at which the calculator would stop."""
    if ' t="e"' not in rows:
        return rows
    return _ERROR_CELL.sub(lambda cell: cell[0] if cell[2] in STORABLE_ERRORS else f"{cell[1]}#VALUE!", rows)


def read_strings(items: str) -> list[str]:
    return [_rich_text(item) for item in _SHARED_STRING.findall(items)]


def _rich_text(runs: str) -> str:
    return markup.uncoded(_unescaped("".join(_TEXT.findall(runs))))


def _unescaped(text: str) -> str:
    """XML reads a line's end as one line feed, however it was written."""
    return markup.unescape(text.replace("\r\n", "\n"))


def read_cells(rows: str, strings: Sequence[str]) -> dict[Position, Cell]:
    """The stored value of each cell that has one."""
    cells: dict[Position, Cell] = {}
    for match in _CELL.finditer(rows):
        letters, row, settings, inside = match.groups()
        try:
            if inside and (value := _stored(cell_type(settings), inside, strings)) is not None:
                cells[int(row), column_number(letters)] = value
        except (ValueError, IndexError):
            if "<f" not in inside:  # a formula's result is about to be replaced
                raise markup.damaged(f"cell {letters}{row} holds no valid value") from None
    return cells


def stored_result(settings: str, inside: str) -> Cell:
    """The result that a formula's cell holds, or None where it has none, or needs the rest of the file to be read."""
    try:
        return _stored(cell_type(settings), inside, ())
    except (ValueError, IndexError):
        return None


@lru_cache(maxsize=4096)
def cell_type(settings: str) -> str:
    return markup.attributes(settings).get("t", "n")


def _stored(kind: str, inside: str, strings: Sequence[str]) -> Cell:
    if kind == "inlineStr" and "<is" in inside:
        return _rich_text(inside)
    text = match[1] if (match := _VALUE.search(inside)) else ""
    if kind in ("str", "inlineStr"):
        return markup.uncoded(_unescaped(text))
    if not text.strip():
        return None
    if kind == "s":
        return strings[int(text)]
    if kind == "b":
        return text.strip() in ("1", "true")
    return CellError(text) if kind == "e" else float(text)


def result_content(value: Cell) -> Content:
    """A formula's result, as the file caches it."""
    if isinstance(value, bool):
        return ' t="b"', f"<v>{value:d}</v>"
    if isinstance(value, CellError):
        return ' t="e"', f"<v>{value.code if value.code in STORABLE_ERRORS else '#VALUE!'}</v>"
    if isinstance(value, str):
        return ' t="str"', f"<v{_space(value)}>{markup.write_string(value)}</v>"
    return EMPTY if value is None else ("", f"<v>{repr(value).removesuffix('.0')}</v>")


def constant_content(value: Cell) -> Content:
    """A value as if it had been typed, except that text always stays text."""
    if isinstance(value, str):
        return ' t="inlineStr"', f"<is><t{_space(value)}>{markup.write_string(value)}</t></is>"
    return result_content(value)


def _space(text: str) -> str:
    return "" if text == text.strip() else ' xml:space="preserve"'


def column_of_numbers(column: int, numbers: Iterable[tuple[int, str]]) -> str:
    """These numbers, each given after its row. One <row> will do for the calculator, which goes by the addresses."""
    letters = column_letters(column)
    return "<row>" + "".join([f'<c r="{letters}{row}"><v>{number}</v></c>' for row, number in numbers]) + "</row>"


def put_cells(rows: str, contents: Mapping[Position, Content], column_style: Callable[[int], str]) -> str:
    """The rows with these cells replaced or added. A cell keeps its style; a new one takes its row's or column's."""
    by_row: dict[int, dict[int, Content]] = {}
    for (row, column), content in contents.items():
        by_row.setdefault(row, {})[column] = content
    waiting = sorted(by_row, reverse=True)
    pieces, done = [], 0

    def add_row(settings: str, cells: str) -> None:
        row = waiting.pop()
        pieces.append(_edited_row(row, settings, cells, by_row[row], column_style))

    for match in _ROW.finditer(rows):
        if not waiting:
            break
        if (number := int(match[1])) < waiting[-1]:
            continue
        pieces.append(rows[done : match.start()])
        done = match.start()
        while waiting and waiting[-1] < number:
            add_row("", "")
        if waiting and waiting[-1] == number:
            if (end := match.end() if match[3] else rows.find("</row>", done)) < 0:
                raise markup.damaged(f"row {number} is cut short")
            add_row(match[2], rows[match.end() : end])
            done = end if match[3] else end + len("</row>")
    pieces.append(rows[done:])
    while waiting:
        add_row("", "")
    return "".join(pieces)


def _edited_row(
    row: int, settings: str, cells: str, contents: Mapping[int, Content], column_style: Callable[[int], str]
) -> str:
    settings, row_style = _row_settings(settings)
    found = {column_number(match[1]): match for match in _CELL.finditer(cells)}
    written = {column: match[0] for column, match in found.items()}
    for column, (kind, inside) in contents.items():
        style = _cell_settings(found[column][3]) if column in found else row_style or column_style(column)
        start = f'<c r="{column_letters(column)}{row}"{style}{kind}'
        written[column] = f"{start}>{inside}</c>" if inside else f"{start}/>" if style else ""
    return f'<row r="{row}"{settings}>{"".join(written[column] for column in sorted(written))}</row>'


@lru_cache(maxsize=4096)
def _row_settings(settings: str) -> tuple[str, str]:
    """The row's attributes without its span of columns, which may no longer hold, and the style it gives new cells."""
    given = markup.attributes(settings)
    style = f' s="{given["s"]}"' if "s" in given and given.get("customFormat") in ("1", "true") else ""
    return markup.without_attributes(settings, "spans"), style


@lru_cache(maxsize=4096)
def _cell_settings(settings: str) -> str:
    return markup.without_attributes(settings, "t", "cm", "vm").rstrip()
