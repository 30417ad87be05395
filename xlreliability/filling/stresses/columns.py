"""Chooses the columns of stresses, and reads their levels."""

import re
from dataclasses import replace

from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.lives.matching import match_log
from xlreliability.filling.source import Source
from xlreliability.filling.stresses.kinds import CELSIUS, Kind, kind_of
from xlreliability.tabular.cells import Cell
from xlreliability.tabular.doubts import Doubt, UnclearFileError
from xlreliability.tabular.values.numbers import read_numbers

NAMES = ("stresses", "second_stresses")
_SUFFIXED = re.compile(r"([-−+]?\d[\d.,]*) ?([^\d\s.,][^\d]{0,5})")
_HOTTEST_USUAL = 270  # above this, a temperature with no unit may as well be in kelvins or °F


def match_test(columns: Columns) -> None:
    """Takes the stresses by their headers, a temperature first, and then the columns of the lives."""
    if not columns.header.named:
        found = [c for c in Contents(columns, columns.header.below).free if _kind(c).named and _holds_levels(c)]
        found.sort(key=lambda c: (not _kind(c).is_temperature, _kind(c).unit != CELSIUS))
        varied = [c for c in found if _varies(c) and not _repeats_a_temperature(c, found)]
        wanted = [name for name in NAMES if name not in columns.used]
        if len(varied) > len(wanted) > 0:
            problem = f"the columns {', '.join(c.name for c in varied)} each hold a stress, and the template takes two"
            answers = [c.ignored(f"{c.name} does not matter") for c in varied]
            columns.doubts.append(Doubt(problem, "keep two of them, or use the function LIFE_REGRESSION", answers))
        taken = varied or found[: NAMES[0] in wanted]
        columns.used |= {name: content.column for name, content in zip(wanted, taken, strict=False)}
    match_log(columns)
    if NAMES[0] not in columns.used:
        raise UnclearFileError(*columns.doubts, columns.not_found(columns.meanings[NAMES[0]]))


def _suffix(cells: list[Cell]) -> str:
    """The unit that follows the numbers, where that is one and the same."""
    units = {match[2].strip() for cell in cells if isinstance(cell, str) and (match := _SUFFIXED.fullmatch(cell))}
    return units.pop() if len(units) == 1 else ""


def _kind(content: Content) -> Kind:
    return kind_of(content.heading, _suffix(content.levels))


def _holds_levels(content: Content) -> bool:
    return 2 * len(content.finite) > len(content.cells) or bool(_suffix(content.levels))


def _varies(content: Content) -> bool:
    return len(set(content.finite) or {cell for cell in content.levels if _suffix([cell])}) > 1


def _repeats_a_temperature(content: Content, found: list[Content]) -> bool:
    """Whether it is the first column's temperature over again, in another unit."""
    first = found[0]
    both = _kind(content).is_temperature and _kind(first).is_temperature and content is not first
    return both and len({*zip(content.codes, first.codes, strict=True)}) == len(content.levels) == len(first.levels)


def read_levels(source: Source, name: str) -> tuple[list[float | None], Kind]:
    """Each record's level, with a temperature in °C, and the relation and the unit that the workbook starts with."""
    column, grid = source.used[name], source.grid
    content = Contents(source.columns, source.rows)[column]
    kind, suffix = _kind(content), _suffix(content.levels)
    if suffix:
        rows = [[*row[:column], *(_bare(cell, suffix) for cell in row[column : column + 1])] for row in grid.rows]
        grid = replace(grid, rows=rows)
    beside = [source.used["times"]] if "times" in source.used and not suffix else []
    cells = read_numbers(grid, source.rows, column, beside=beside, decimal=source.options.decimal)
    levels = [kind.converted(cell) if isinstance(cell, float) else None for cell in cells]
    for row, level in zip(source.rows, levels, strict=True):
        if level is None:
            source.reject(row, column, "give the stress as a number")
    known = [level for level in levels if level is not None] or [1.0]

    if kind.is_temperature:
        if not kind.unit and max(known) > _HOTTEST_USUAL and name not in source.columns.chosen:
            problem = f"{content.name} reaches {max(known):g}, and does not say in which unit"
            answer = content.used_as(name, "it is in °C")
            source.doubts.append(Doubt(problem, "add (°C), (K) or (°F) to its header", [answer]))
        how = (
            "taken as °C" if not kind.unit else "in °C" if kind.unit == CELSIUS else f"turned from {kind.unit} into °C"
        )
        source.notes.append(f"{content.name} is a temperature, {how}, so its relation is Arrhenius's.")
        return levels, kind._replace(unit=CELSIUS)
    kind = kind._replace(relation="linear") if min(known) <= 0 else kind
    if not source.columns.header.named:
        source.notes.append(f"{content.name} was given the {kind.relation} relation; the Summary can choose another.")
    return levels, kind._replace(unit=kind.unit or f"({content.heading.text[:24]})" * bool(content.heading.text))


def _bare(cell: Cell, suffix: str) -> Cell:
    return cell.removesuffix(suffix).strip() if isinstance(cell, str) else cell
