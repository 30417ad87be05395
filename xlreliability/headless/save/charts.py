"""Refreshes the values that charts keep, which previews and viewers draw without looking at the cells."""

import re
from collections.abc import Iterator

from xlreliability.cells.values import Cell, CellError
from xlreliability.errors import InputError
from xlreliability.headless.report import Report, same_value
from xlreliability.headless.xlsx import markup
from xlreliability.headless.xlsx.package import Package

_CACHE = re.compile(
    rf"<(?P<prefix>{markup.PREFIX})f>(?P<ref>[^<]+)</(?P=prefix)f>\s*"
    r"<(?P=prefix)(?P<kind>num|str)Cache>(?P<cache>.*?)</(?P=prefix)(?P=kind)Cache>",
    re.DOTALL,
)
_POINT = re.compile(rf'<{markup.PREFIX}pt idx="(\d+)"[^>]*>\s*<{markup.PREFIX}v>([^<]*)')
_FORMAT = re.compile(rf"<{markup.PREFIX}formatCode>[^<]*</[^>]+>")


def refreshed_charts(package: Package, report: Report) -> Iterator[tuple[str, str]]:
    """The chart parts whose values have changed, with their new text."""
    for part in package.parts:
        if re.search(r"charts/[^/]+\.xml$", part):
            text = package.text(part)
            if (fresh := _CACHE.sub(lambda match: _refreshed(match, report), text)) != text:
                yield part, fresh


def _refreshed(match: re.Match[str], report: Report) -> str:
    try:
        rows = report.get(markup.unescape(match["ref"]).removeprefix("[0]!"))
    except InputError:  # several ranges, or another workbook
        return match[0]
    rows = rows if isinstance(rows, list) else [[rows]]
    if len(rows) > 1 and len(rows[0]) > 1:
        return match[0]
    cells, numbers = [cell for row in rows for cell in row], match["kind"] == "num"
    points = {index: text for index, cell in enumerate(cells) if (text := _point(cell, numbers)) is not None}
    held = {int(index): markup.unescape(text) for index, text in _POINT.findall(match["cache"])}
    if held.keys() == points.keys() and all(_same(held[index], points[index]) for index in held):
        return match[0]
    c = match["prefix"]
    cache = "".join(_FORMAT.findall(match["cache"])[:1]) + f'<{c}ptCount val="{len(cells)}"/>'
    cache += "".join(f'<{c}pt idx="{i}"><{c}v>{markup.write_string(text)}</{c}v></{c}pt>' for i, text in points.items())
    return match.string[match.start() : match.start("cache")] + cache + match.string[match.end("cache") : match.end()]


def _point(cell: Cell, numbers: bool) -> str | None:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0") if numbers else f"{cell:.15g}"
    if cell is None or numbers:
        return None
    return cell.code if isinstance(cell, CellError) else str(cell).upper() if isinstance(cell, bool) else cell


def _same(held: str, fresh: str) -> bool:
    try:
        return held == fresh or same_value(float(held), float(fresh))
    except ValueError:
        return False
