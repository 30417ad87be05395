"""Where array results lie.

The calculator is told the area of each array in advance, and gets a formula for each cell of it. A spill is first
taken to lie where the file has it; if its result turns out another size, the workbook is calculated again.
"""

from collections.abc import Collection, Iterator, Mapping

from xlreliability.cells.values import Grid
from xlreliability.headless import limits
from xlreliability.headless.addresses import Area, Place, Position, a1
from xlreliability.headless.xlsx.book import Book


class Layout:
    """`areas` has every array by its first cell, `written` the same as the file had it, and `blocked` the reasons."""

    def __init__(self, book: Book) -> None:
        self._book = book
        self.written = {place: array.area for place, array in book.arrays.items()}
        self.dynamic = {place for place, array in book.arrays.items() if array.dynamic}
        self.blocked: dict[Place, str] = {}
        self._retried: set[Place] = set()
        _check_size(self.written)
        self.areas = dict(self.written)
        for place in self.dynamic:  # an input may have landed in it
            if not book.old_array_cells[place[0]].issuperset(list(self.written[place].positions())[1:]):
                self.areas[place] = Area.at(*place[1:])

    def settle(self, results: Mapping[Place, Grid], circular: set[Place], refused: Collection[Place]) -> bool:
        """Gives each spill the area that its result asks for. True where they all had it already."""
        areas, blocked = {}, {}
        for place in self.dynamic:
            if place in circular:  # perhaps only through an area that it no longer fills
                areas[place] = self.areas[place] if place in self._retried else Area.at(*place[1:])
                self._retried.add(place)
            elif place in refused:  # its cells must show that, or formulas that read them would see nothing amiss
                areas[place] = self.areas[place]
            else:
                grid = results.get(place, [[None]])
                areas[place] = Area.at(*place[1:], len(grid), len(grid[0]))
        _check_size({place: area for place, area in areas.items() if area.on_sheet})
        taken = {
            (place[0], *position)
            for place, area in self.written.items()
            if place not in self.dynamic
            for position in area.positions()
        }
        # A spill that had its room keeps it against one that grows.
        for place in sorted(areas, key=lambda place: (areas[place] != self.written[place], place)):
            if (area := areas[place]).size > 1 and (obstacle := next(self._obstacles(place, area, taken), None)):
                blocked[place] = f"the result needs {area.height:,}×{area.width:,} cells, but {obstacle}"
                areas[place] = Area.at(*place[1:])
            taken.update((place[0], *position) for position in areas[place].positions())
        settled = blocked.keys() == self.blocked.keys() and all(self.areas[place] == areas[place] for place in areas)
        self.areas.update(areas)
        self.blocked = blocked
        return settled

    def _obstacles(self, place: Place, area: Area, taken: set[Place]) -> Iterator[str]:
        index, sheet = place[0], self._book.sheets[place[0]]
        if not area.on_sheet:
            yield "the sheet ends before that; move the formula, or select fewer cells"
        for merged in filter(area.overlap, sheet.merged):
            yield f"{merged} is merged; unmerge it, or move the formula"
        for table in self._book.tables.values():
            if table.sheet == index and area.overlap(table.area):
                yield f"the table {table.name} is in the way; move the formula"
        for position in area.positions():
            if position != place[1:] and ((index, *position) in taken or self._is_filled(index, position)):
                yield f"{a1(*position)} is in the way; clear it, or move the formula"

    def _is_filled(self, sheet: int, position: Position) -> bool:
        if position in self._book.old_array_cells[sheet]:
            return False
        return position in self._book.sheets[sheet].formulas.index or position in self._book.stored(sheet)


def _check_size(areas: Mapping[Place, Area]) -> None:
    cells = sum(area.size - 1 for area in areas.values())
    limits.check(cells, limits.ARRAY_CELLS, "cells of array results", "give its formulas smaller ranges")
