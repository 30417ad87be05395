"""CSV and TSV text as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from xlreliability.errors import InputError
from xlreliability.tabular.cells import Cell, Grid, shown, trimmed
from xlreliability.tabular.values.units import is_unit

# In order of preference: commas also stand in numbers and in headers.
_DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
_NAMED = _DELIMITERS | {"\\t": "\t", "space": " ", "none": ""}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_FIGURES = re.compile(r"\s*[-+]?\d[\d\s.:/-]*(?:,\d+)?(?:[eE][-+]?\d+)?\s*")
_ONE_NUMBER = re.compile(r"[-+]?\d[\d\s.]*(?:,\d+)?(?:[eE][-+]?\d+)?|\d{1,3}(?:,\d{3})+(?:\.\d+)?")
_SAMPLE = 100_000
_NO_DELIMITER = "\0"


def split(text: str, delimiter: str | None = None, notes: tuple[str, ...] = ()) -> Grid:
    """The rows of `text`. The delimiter is the one given, the one in a `sep=` line, or the one that the rows show."""
    text = text.replace("\0", "")
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    if delimiter is None:
        delimiter = declared[1] if declared else _delimiter(text[:_SAMPLE])
    elif len(delimiter := _NAMED.get(delimiter.lower(), delimiter)) > 1 or delimiter in ('"', "\r", "\n"):
        raise InputError(f"--delimiter {delimiter} is not known; give comma, semicolon, tab, space or none")
    records = [(line, cells) for line, cells in _records(text, delimiter) if any(cells)]
    return Grid([cells for _, cells in records], [line for line, _ in records], delimiter, notes=notes)


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=delimiter or _NO_DELIMITER, skipinitialspace=True)
    done = 0
    try:
        for fields in reader:
            if reader.line_num > done + 1:  # a stray quote would swallow the rows after it
                record = lines[done : reader.line_num]
                list(csv.reader(record, reader.dialect, strict=True))
            yield done + 1, [trimmed(_unwrapped(field)) for field in fields]
            done = reader.line_num
    except csv.Error:
        raise InputError(f"line {done + 1} opens a quotation mark that is not closed; close or remove it") from None


def _unwrapped(field: str) -> str:
    """Some exports write `="0012"` to keep Excel from changing a value."""
    return field[2:-1] if re.fullmatch(r'="[^"]*"', field) else field


def _delimiter(text: str) -> str:
    """The delimiter that splits a header as well as the rows; of two that do, the one that yields more numbers."""
    lines = [
        line.strip(" ")
        for line in _QUOTED.sub(lambda field: "0" if _FIGURES.fullmatch(field[0][1:-1]) else "a", text).splitlines()
        if line.strip()
    ]

    def merit(delimiter: str) -> tuple[bool, int]:
        rows = [line.split(delimiter) for line in lines if delimiter in line]
        (width, count), *_ = Counter(map(len, reversed(rows))).most_common()
        figures = [sum(bool(_FIGURES.fullmatch(field)) for field in row) for row in rows]
        headed = any(len(row) >= width and not found for row, found in zip(rows[:-1], figures, strict=False))
        usual = sum(found for row, found in zip(rows, figures, strict=True) if len(row) == width)
        return headed and 4 * count > len(lines), usual

    present = [delimiter for delimiter in _DELIMITERS.values() if any(delimiter in line for line in lines)]
    best = max(present, key=merit, default="")
    return "" if best == "," and _is_one_column(text) else best


def _is_one_column(text: str) -> bool:
    """Whether the commas are decimal marks in a single column, which a spreadsheet saves with no quotes."""
    lines = [line.strip() for line in text.splitlines()]
    numeric = [index for index, line in enumerate(lines) if _ONE_NUMBER.fullmatch(line)]
    if not numeric or any("," in line for line in lines[numeric[0] : numeric[-1]] if not _ONE_NUMBER.fullmatch(line)):
        return False
    if any("," in line and not _ONE_NUMBER.fullmatch(line) for line in lines[numeric[-1] :][1:2]):
        return False
    header = next((line for line in reversed(lines[: numeric[0]]) if line), "")
    _, comma, rest = re.sub(r'"[^"]*"|\([^)]*\)', "", header).rpartition(",")
    if header and (not comma or is_unit(rest)):
        return True
    split_lines = [index for index in numeric if "," in lines[index]]
    if header and (not rest.startswith(" ") or all(lines[index].endswith((",0", ",1")) for index in numeric)):
        return False
    if split_lines:
        raise InputError(
            f"line {split_lines[0] + 1} is {shown(lines[split_lines[0]])}, which could be one number or two columns; "
            "add --delimiter none for one number, or --delimiter comma for two columns"
        )
    return True
