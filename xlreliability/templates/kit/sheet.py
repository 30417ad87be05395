"""The blocks that a sheet is made of."""

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from xlreliability.templates.kit.charts import Chart, draw
from xlreliability.templates.kit.content import Value
from xlreliability.templates.kit.data_tables import DataTables
from xlreliability.templates.kit.inputs import Entry, Input, remedy, valid
from xlreliability.templates.kit.places import Place
from xlreliability.templates.kit.style import LINE_HEIGHT, RED, ROW_HEIGHT, RULED
from xlreliability.templates.kit.words import UNIT, in_calendar, quoted

_NOT_CALCULATED = (
    "No answer: a result could not be calculated. If cells show #NAME?, install the xlreliability add-in; "
    "otherwise select this cell and choose Reliability > Why this error?, or type =INDEX(RELIABILITY_ERRORS(),2,3)."
)


class Sheet(DataTables):
    """Each method adds one block below the last. `title` and `note` may be empty."""

    def head(self, title: str, about: str) -> None:
        """The title, a line on what the sheet is, and a line that stays empty until there is a fault or a warning."""
        self._put(self._rows(height=34), title, "title")
        self._put(self._rows(height=self._height(about)), about, "note")
        if self.worksheet.index:  # the first sheet's answer tells it
            self._put(self._rows(), '=IF([problem]="",[warning],"Do not use these figures. "&[problem])', "problem")

    def answer(self, sentence: str, lines: int, name: str = "result_answer") -> None:
        """A named conclusion, from an expression that gives its text. A failed check takes its place."""
        self._rows(height=6)
        place = self._rows(height=16 + 25 * lines)
        otherwise = self.book.text(_NOT_CALCULATED)
        formula = f'=IF([problem]<>"","No answer. "&[problem],IFERROR([warning]&{sentence},{otherwise}))'
        self._put(place, formula, "answer")
        self.book.define(name, place.cell())
        cell = place.cell().address(self.name)
        alarmed = f'OR(LEFT({cell},9)="No answer",LEFT({cell},8)="Warning:")'
        self._mark(place, alarmed, font_color=RED, bg_color="#FCEBEA")

    def values(self, title: str, values: Sequence[Value], note: str = "") -> None:
        """Labelled results, one to a row."""
        self._section(title, note, sum(self._line_height(value.note) for value in values))
        for value in values:
            if value.key.startswith("result_"):
                place = self._line(value.label, _unit(value.unit, value.key), value.note, value.key)
                formula = f'=IF([problem]="",{value.formula.removeprefix("=")},IF([waiting],"",NA()))'
                self._put(place, formula, "result", num_format=value.format, **RULED)
                self.book.define(value.key, place)
            else:
                place = self._line(value.label, value.unit, value.note, "")
                self._put(place, value.formula, "number", num_format=value.format, **RULED)
                self.book.places.add(value.key, place)

    def inputs(self, title: str, inputs: Sequence[Input], note: str = "") -> None:
        """Named, marked, validated and checked cells, one to a row. `[NAME.ok]` is TRUE while that one is valid."""
        self._section(title, note, sum(self._line_height(item.kind.help) for item in inputs))
        for item in inputs:
            place = self._line(item.label, _unit(item.unit, item.name), item.kind.help, item.name)
            self.book.inputs[item.name] = value = self.book.given.get(item.name, item.value)
            if item.lines:
                place = self._text_box(value, item)
            else:
                self._put_entry(place, value, self.book.format("input", num_format=item.format))
                self._validate(place, item.kind, item.pick_from, item.suggestions)
            self.book.define(item.name, place)
            good = valid(item.kind, item.name, str(item.optional).upper())
            ok = self.book.tally(f"{item.name}.ok", f"{item.name} is valid", f"=IFERROR({good},FALSE)")
            fault = f"{item.label} ({item.name}, sheet {self.name}): {remedy(item.kind)}."
            self.book.check(f"NOT({ok})", quoted(fault))

    def mark(self, key: str, condition: str, width: int = 0, **look: object) -> None:
        """Gives a key's cells, or `width` columns from them, XlsxWriter's format `look` where `condition` holds.

        The condition may read defined names and this sheet's keys; `[@table.column]` is the cell in each row.
        """

        def write() -> None:
            place = self.book.places[key]
            fixed = re.sub(r"(?<![$\w])(?=[A-Z]{1,3}\d+\b(?!\())", "$", self.book.places.resolve(condition, self.name))
            self._mark(replace(place, width=width or place.width), fixed, **look)

        self.book.later(write)

    def charts(self, title: str, charts: Sequence[Chart], note: str = "", height: int = 340) -> None:
        """Charts two abreast; an odd one at the end takes the whole width."""
        half = min(range(len(self.widths)), key=lambda n: abs(2 * sum(self.widths[:n]) - sum(self.widths)))
        for first in range(0, len(charts), 2):
            pair = [self._with_unit(chart) for chart in charts[first : first + 2]]
            captioned = any(chart.caption for chart in pair)
            self._section(*((title, note) if first == 0 else ("", "")), height + ROW_HEIGHT * captioned)
            top = self._rows(height=ROW_HEIGHT if captioned else 4)
            # Many rows, not one tall one, so that the sheet scrolls smoothly.
            area = self._rows(height // 20, 20)
            edges = (0, half, len(self.widths)) if len(pair) == 2 else (0, len(self.widths))
            for chart, left, right in zip(pair, edges, edges[1:], strict=False):
                if chart.caption:
                    self._put(replace(top, column=left, width=right - left), chart.caption, "caption")
                self.book.later(partial(self._draw, chart, area.cell(0, left), sum(self.widths[left:right]), height))

    def _text_box(self, text: Entry, item: Input) -> Place:
        box = self._rows(height=ROW_HEIGHT + LINE_HEIGHT * (item.lines - 1))
        look = self.book.format("input", num_format="@", align="left", text_wrap=True, shrink=False)
        self.worksheet.merge_range(*box.corners, "", look)
        self._put_entry(box, text, look)
        self.worksheet.data_validation(*box.cell().corners, {"validate": "any", "input_message": item.kind.help})
        return box.cell()

    def _with_unit(self, chart: Chart) -> Chart:
        """Links axis titles that name the unit of time to cells. Calc leaves them as they were, so a caption tells."""
        if UNIT not in chart.x.title + chart.y.title:
            return chart
        x, y = (replace(a, title=f"={self.book.text(a.title)}") if UNIT in a.title else a for a in (chart.x, chart.y))
        first = quoted(str(self.book.given.get("time_unit", self.book.inputs.get("time_unit", "h"))))
        changed = f'IF(time_unit={first},"","Times are in {UNIT}. ")'
        caption = chart.caption[1:] if chart.caption.startswith("=") else quoted(chart.caption)
        return replace(chart, x=x, y=y, caption=f"={changed}&{caption}")

    def _draw(self, chart: Chart, corner: Place, width: int, height: int) -> None:
        drawn = draw(chart, self.book.workbook, self.book.places, width - 8, height - 4)
        options = {"x_offset": 3, "y_offset": 1, "description": chart.title}
        self.worksheet.insert_chart(corner.row, corner.column, drawn, options)

    def _line_height(self, note: str) -> int:
        return self._height(note, slice(3, -2))

    def _line(self, label: str, unit: str, note: str, name: str) -> Place:
        """A row of label, value, unit, note and defined name. Returns the value's cell."""
        row = self._rows(height=self._line_height(note))
        self._put(row.cell(), label, "text", **RULED)
        self._put(row.cell(0, 2), unit, "text", indent=1, **RULED)
        self._put(replace(row, column=3, width=row.width - 5), note, "note", **RULED)
        self._put(replace(row, column=row.width - 2, width=2), name, "name", **RULED)
        return row.cell(0, 1)


def _unit(unit: str, key: str) -> str:
    """What stands beside a figure. A long time is also given in days or years."""
    return f'=time_unit&IFERROR({in_calendar(key)},"")' if unit == UNIT else unit
