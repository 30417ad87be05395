"""Text with delimiters or spaces between its columns, as a grid."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from itertools import pairwise

from xlreliability.cells.units import is_unit
from xlreliability.errors import InputError
from xlreliability.tabular.cells import Cell, Grid, shown, trimmed
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError

# In order of preference: commas also stand in numbers and in headers.
_DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ","}
_NAMED = _DELIMITERS | {"\\t": "\t", "space": " ", "none": ""}
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t ]*(?=[\r\n])', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"]*"')
_FIGURES = re.compile(r"\s*[-+]?\d[\d\s.:/-]*(?:,\d+)?(?:[eE][-+]?\d+)?\s*")
_NO_QUANTITY = re.compile(
    r"(?:\w+[ _])?(?:id|nr|sn|serial|unit|item|status|event|failed|[cz]ens[a-z]*|suspended)", re.IGNORECASE
)
_ONE_NUMBER = re.compile(r"[-+]?\d(?:[\d\s.]*|(?:[\d\s]|\.\d{3}\b)*,\d+)(?:[eE][-+]?\d+)?|\d{1,3}(?:,\d{3})+(?:\.\d+)?")
_ONE_VALUE = re.compile(r"\d{1,3}(?:\s\d{3})+(?:[.,]\d+)?|\S+ \d\d?:\d\d.*")
_SAMPLE = 100_000
_NO_DELIMITER = "\0"


def split(text: str, delimiter: str | None = None, notes: tuple[str, ...] = ()) -> Grid:
    """The rows of `text`. The delimiter is the one given, the one in a `sep=` line, or the one that the rows show."""
    text = text.replace("\0", "")
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    if delimiter is None:
        delimiter = declared[1] if declared else _delimiter(_sample(text))
        if not delimiter and _is_aligned(_sample(text)):
            text, delimiter = re.sub(r"(?<=\S) {2,}(?=\S)", "\t", text), "\t"
    elif len(delimiter := _NAMED.get(delimiter.lower(), delimiter)) > 1 or delimiter in ('"', "\r", "\n"):
        raise InputError(f"--delimiter {delimiter} is not known; give comma, semicolon, tab, space or none")
    text = text.replace("\t", " ") if delimiter == " " else text
    records = [(line, cells) for line, cells in _records(text, delimiter) if any(cells)]
    rows = _aligned([cells for _, cells in records], delimiter)
    return Grid(rows, [line for line, _ in records], delimiter, notes=notes)


def _sample(text: str) -> str:
    """The first lines, each of them whole."""
    return text if len(text) <= _SAMPLE else text[: max(text.rfind(end, 0, _SAMPLE) for end in "\r\n") + 1 or _SAMPLE]


def _is_aligned(text: str) -> bool:
    """Whether runs of spaces split every line alike, where single ones stand inside names."""
    widths = [len(re.split(" {2,}", line.strip())) for line in text.splitlines() if any(map(str.isalnum, line))]
    return (
        len(widths) > 2
        and widths[-1] > 1
        and set(widths[widths.index(widths[-1]) :]) == {widths[-1]}
        and widths.index(widths[-1]) < len(widths) / 2
    )


def _aligned(rows: list[list[Cell]], delimiter: str) -> list[list[Cell]]:
    """The rows with each value under its header."""
    if len(rows) < 3:
        return rows
    # Typed text has as many tabs as line its columns up on the screen.
    size = len(rows[0]) - rows[0].count(None)
    if delimiter in ("\t", " ") and all(len(cells) - cells.count(None) == size for cells in rows):
        packed: list[list[Cell]] = [[cell for cell in cells if cell is not None] for cells in rows]
        if delimiter == " " or len({tuple(n for n, cell in enumerate(cells) if cell) for cells in rows}) > 1:
            rows = packed
    # R and pandas write no header above their row numbers.
    numbers = enumerate(rows[1:], 0 if rows[1][0] == "0" else 1)
    if all(len(cells) == len(rows[0]) + 1 and cells[0] == str(n) and cells[-1] for n, cells in numbers):
        return [[None, *rows[0]], *rows[1:]]
    return rows


def _records(text: str, delimiter: str) -> Iterator[tuple[int, list[Cell]]]:
    lines = io.StringIO(text, newline="").readlines()
    reader = csv.reader(lines, delimiter=delimiter or _NO_DELIMITER, skipinitialspace=True)
    done = 0
    clean = (lambda field: field.strip() or None) if text.isascii() and not re.search('="|\x1a', text) else _cleaned
    try:
        for fields in reader:
            if reader.line_num > done + 1:  # a stray quote would swallow the rows after it
                record = lines[done : reader.line_num]
                list(csv.reader(record, reader.dialect, strict=True))
            yield done + 1, list(map(clean, fields))
            done = reader.line_num
    except csv.Error:
        raise InputError(f"line {done + 1} opens a quotation mark that is not closed; close or remove it") from None


def _cleaned(field: str) -> str | None:
    """Some exports write `="0012"` to keep Excel from changing a value."""
    return trimmed(field[2:-1] if field[:1] == "=" and re.fullmatch(r'="[^"]*"', field) else field)


def _delimiter(text: str) -> str:
    """The delimiter that splits a header as well as the rows; of two that do, the one that yields more numbers."""
    lines = [line.strip(" ") for line in _QUOTED.sub(_stand_in, text).splitlines() if line.strip()]

    def merit(delimiter: str) -> tuple[bool, int]:
        rows = [line.split(delimiter) for line in lines if delimiter in line]
        (width, count), *_ = Counter(map(len, reversed(rows))).most_common()
        figures = [sum(bool(_FIGURES.fullmatch(field)) for field in row) for row in rows]
        headed = any(len(row) >= width and not found for row, found in zip(rows[:-1], figures, strict=False))
        usual = sum(found for row, found in zip(rows, figures, strict=True) if len(row) == width)
        return headed and 4 * count > len(lines), usual

    present = [delimiter for delimiter in _DELIMITERS.values() if any(delimiter in line for line in lines)]
    best = max(present, key=merit, default="")
    if _is_spaced(lines, best):
        return " "
    return "" if best == "," and _is_one_column(text) else best


def _stand_in(quoted: re.Match[str]) -> str:
    """A quoted field without the delimiters that it may hold."""
    text = quoted[0][1:-1]
    return text if text.isdecimal() else "0" if _FIGURES.fullmatch(text) else "a"


def _is_spaced(lines: list[str], rival: str) -> bool:
    """Whether spaces split the rows of figures, and the header above them, more evenly than `rival` does."""
    rows = [line.split() for line in lines]
    figured = [n for n, row in enumerate(rows) if any(map(_FIGURES.fullmatch, row))]
    if not figured:
        return False
    (width, count), *_ = Counter(len(rows[n]) for n in figured).most_common()
    body = [n for n in figured if len(rows[n]) == width]
    numbered = [rows[n][0] for n in body[:2]] in (["0", "1"], ["1", "2"])
    headed = body[0] > 0 and len(rows[body[0] - 1]) in (width, width - numbered)
    if width < 2 or count + 2 * (count > 3) < 0.95 * len(figured) or not (headed or body[0] == 0):
        return False
    if rival:
        table = lines[body[0] - headed : body[-1] + 1]
        # Some lines may have spaces in place of tabs, and commas may be decimal marks.
        mixed = rival == "\t" and count == len(figured) and any("\t" not in line for line in table)
        decimal = rival == "," and not any(re.search(r"(?<!\d),|,(?!\d)", line) for line in table)
        if not (headed and (mixed or decimal)):
            return False
    # "1 200" and "3 days" are each one value.
    return not all(_ONE_VALUE.fullmatch(lines[n]) or (is_unit(rows[n][1]) and rows[n][1] != "S") for n in body)


def _are_numbered(lines: list[str]) -> bool:
    """Whether what stands before the commas counts the lines."""
    before = [line.split(",")[0] for line in lines]
    return all(map(str.isdecimal, before)) and all(int(b) == int(a) + 1 for a, b in pairwise(before))


def _may_be_two_columns(header: str, lines: list[str]) -> bool:
    """Whether what follows the commas is like whole numbers under a `header` of their own, and not like decimals."""
    before, after = zip(*(line.split(",", 1) for line in lines), strict=True)
    if any(len(digits) > 1 and digits[0] == "0" for digits in after):
        return False
    own = header.istitle() and header[0] != " " and len(header) > 2
    return (
        own
        or (len(before) > 2 and _are_numbered(lines))
        or len({len(digits) for digits in after if len(digits) > 2}) > 1
    )


def _is_one_column(text: str) -> bool:
    """Whether the commas are decimal marks in a single column, which a spreadsheet saves with no quotes."""
    lines = [line.strip() for line in text.splitlines()]
    numeric = [index for index, line in enumerate(lines) if _ONE_NUMBER.fullmatch(line)]
    if not numeric or any("," in line for line in lines[numeric[0] : numeric[-1]] if not _ONE_NUMBER.fullmatch(line)):
        return False
    if any("," in line and not _ONE_NUMBER.fullmatch(line) for line in lines[numeric[-1] :][1:2]):
        return False
    header = next((line for line in reversed(lines[: numeric[0]]) if line), "")
    first, comma, rest = re.sub(r'"[^"]*"|\([^)]*\)', "", header).rpartition(",")
    if header and not comma:
        return True
    split_lines = [index for index in numeric if "," in lines[index]]
    if header and is_unit(rest) and not (is_unit(first) and first.casefold() != "час"):
        # "Time,h" is one header, and "Unit,Hours" is two.
        records = [lines[index] for index in numeric]
        if split_lines == numeric and (_NO_QUANTITY.fullmatch(first) or (records[5:] and _are_numbered(records))):
            return False
        if split_lines != numeric or not _may_be_two_columns(rest, records):
            return True
        if rest.istitle() and rest[0] != " " and len(rest) > 2:
            return False
    elif header and (not rest.startswith(" ") or all(lines[index].endswith((",0", ",1")) for index in numeric)):
        return False
    if split_lines:
        line = split_lines[0] + 1
        problem = f"line {line} is {shown(lines[line - 1])}, which could be one number or two columns"
        answers = [Answer("it is one number", delimiter="none"), Answer("it is two columns", delimiter="comma")]
        raise UnclearFileError(Doubt(problem, "give each column a header", answers, [line]))
    return True
