"""Patches the results into the user's own file. Whatever is not a result stays as it was."""

import re
from collections.abc import Iterator

from xlreliability.headless.addresses import Area, Position
from xlreliability.headless.diagnose.diagnosis import Diagnosis
from xlreliability.headless.runtime.spills import Layout
from xlreliability.headless.save.charts import refreshed_charts
from xlreliability.headless.save.portable import portable_parts
from xlreliability.headless.xlsx import grid, markup
from xlreliability.headless.xlsx.book import Book

_CURRENT_EXCEL = "191029"  # Excel recalculates on opening a file whose calcId is older than its own
_CALCULATION = re.compile(rf"<{markup.PREFIX}calcPr\b[^>]*?(?=/?>)")
_DIMENSION = re.compile(rf'(<{markup.PREFIX}dimension\s+ref=")([^"]*)')


def saved(book: Book, layout: Layout, diagnosis: Diagnosis, portable: bool = False) -> bytes:
    parts: dict[str, str | None] = dict(refreshed_charts(book.package, diagnosis.report))
    edited = ((index, sheet) for index, sheet in enumerate(book.sheets) if len(sheet.formulas) or sheet.inputs)
    sheets = {sheet.part: _sheet(book, layout, diagnosis, index) for index, sheet in edited}
    if diagnosis.calls_ours:
        parts.update(_keeping_results_on_load(book))
    if book.replaced:
        parts.update(_without_calculation_chain(book))
    if portable:
        parts.update((part, "".join(sheets.pop(part))) for part in list(sheets))
        parts.update(portable_parts(book, parts))
    return book.package.saved({**parts, **sheets})


def _sheet(book: Book, layout: Layout, diagnosis: Diagnosis, index: int) -> Iterator[str]:
    sheet, results = book.sheets[index], diagnosis.sheets[index]
    formulas = sheet.formulas
    settings, stored, values = list(formulas.settings), list(formulas.results), results.values
    plain = {old: markup.without_attributes(old, "t", "vm") for old in set(settings)}
    for number in diagnosis.changed[index]:
        if type(value := values[number]) is float:
            settings[number], stored[number] = plain[settings[number]], f"<v>{repr(value).removesuffix('.0')}</v>"
        else:
            kind, stored[number] = grid.result_content(value)
            settings[number] = plain[settings[number]] + kind
    contents = {position: grid.result_content(value) for position, value in results.further.items()}
    yield _widened(sheet.head, [*results.further, *sheet.inputs])
    yield from sheet.with_cells(formulas.pieces(settings, _elements(book, layout, diagnosis, index), stored), contents)
    yield sheet.tail


def _elements(book: Book, layout: Layout, diagnosis: Diagnosis, index: int) -> list[str]:
    """The <f> elements, with each spill's new area, and a mark that has Excel calculate what we could not."""
    formulas = book.sheets[index].formulas
    changes = [(place, "ref", str(area)) for place, area in layout.areas.items() if area != layout.written[place]]
    changes += [(place, "ca", "1") for place in diagnosis.uncalculated]
    elements = list(formulas.elements)
    for (sheet, row, column), name, value in changes:
        if sheet == index and (number := formulas.index.get((row, column))) is not None:
            tag, _, rest = elements[number].removeprefix("<f").partition(">")
            elements[number] = f'<f {name}="{value}"{markup.without_attributes(tag, name)}>{rest}'
    return elements


def _widened(head: str, positions: list[Position]) -> str:
    """Some readers look no further than the dimension that a sheet declares."""

    def widen(match: re.Match[str]) -> str:
        old = Area.parse(match[2]) or Area.at(1, 1)
        rows, columns = zip(old[:2], old[2:], *positions, strict=True)
        return f"{match[1]}{Area(min(rows), min(columns), max(rows), max(columns))}"

    return _DIMENSION.sub(widen, head, 1) if positions else head


def _keeping_results_on_load(book: Book) -> Iterator[tuple[str, str]]:
    """Recalculating on load would turn our results into #NAME? for a reader who has no add-in."""

    def settle(match: re.Match[str]) -> str:
        given = markup.attributes(match[0])
        if given.get("fullCalcOnLoad") not in ("1", "true"):
            return match[0]
        return f'{markup.without_attributes(match[0], "fullCalcOnLoad", "calcId").rstrip()} calcId="{_CURRENT_EXCEL}"'

    text = book.package.text(book.part)
    if (settled := _CALCULATION.sub(settle, text)) != text:
        yield book.part, settled


def _without_calculation_chain(book: Book) -> dict[str, str | None]:
    """Excel calls a file damaged if its chain lists a cell with no formula, and builds a missing chain anew."""
    return book.package.without(book.part, book.package.related(book.part, "calcChain"), {})
