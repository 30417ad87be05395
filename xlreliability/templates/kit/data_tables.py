"""The table that takes a user's rows, and its checks."""

from collections.abc import Sequence
from dataclasses import replace
from textwrap import shorten

from xlreliability.cells.arguments import Labels
from xlreliability.templates.kit.content import Field
from xlreliability.templates.kit.inputs import Column, DataTable, Kind, Rows, validation
from xlreliability.templates.kit.log_checks import check_room, check_whole
from xlreliability.templates.kit.long_logs import Log
from xlreliability.templates.kit.places import Place
from xlreliability.templates.kit.style import GREY, RED, ROW_HEIGHT, RULE, TEXT, YELLOW
from xlreliability.templates.kit.tables import Tables
from xlreliability.templates.kit.words import counted, quoted

_LONGEST_NOTES = 900
_MARKED = {"bg_color": YELLOW, "border": 1, "border_color": RULE}
# Fewer cells than this may well equal the example's by chance.
_TELLING_MATCHES = 4


class DataTables(Tables):
    """The part of a `Sheet` that takes a user's rows."""

    def data_table(
        self,
        table: DataTable,
        rows: Rows,
        title: str,
        note: str,
        fields: Sequence[Field] = (),
        example: bool = False,
        beside: Tables | None = None,
    ) -> None:
        """The user's rows, with `fields` beside each good one, and then its check. It must end the sheet.

        With `example`, the rows are ours: they show in grey, and any left among a user's raise a warning.
        `[KEY.examples]` counts those that are left. `[KEY.readable]` is 1 if the table passes its own checks.
        A long table would print its formulas' empty rows, so they can stand on another sheet, `beside`.
        """
        headings = [str(text) for column in table.columns for text in column.headings or [column.heading]]
        width = len(headings)
        headings += [str(field.heading) for field in fields if not beside]
        self._section(title, note, 6 * ROW_HEIGHT)
        if notes := self.book.notes.get(table.key):
            self._put_notes(notes)
        self.worksheet.repeat_rows(self._rows(height=self._header_height([(text, 1) for text in headings])).row)
        body = replace(self._rows(table.room_for(rows)), width=width)
        self.book.places.add(f"{table.key}.body", body)
        self._open_ended = bool(table.reader or beside)
        self._spare = None if self._open_ended else body
        written = rows
        if self._open_ended and not example:
            written = rows[:1]
            self.book.logs.append(Log(self.worksheet.index + 1, body.row, rows[1:]))
        place = replace(body, width=0)
        for column in table.columns:
            place = replace(place, column=place.column + place.width, width=column.width)
            self._column(column, place, written)
        check_room(self.book, table, body, example)
        if table.reader:
            check_whole(self.book, table, body)
        else:
            self._check_rows(table, body, fields, beside)
        # The colour keeps one row ahead of the entries. Rows that had it for good would all be printed.
        above, last = body.cell(-1).relative(self.name), body.cell(0, body.width - 1).relative(self.name)
        self._plain_looks.append((body, f"COUNTA(${above}:${last})>0", _MARKED))
        if example:
            self._watch_example(table, body, rows)

    def _put_notes(self, notes: Sequence[str]) -> None:
        """They quote the user's file, so they are written as a constant."""
        text = shorten(f"Read from a file. {' '.join(notes)}", _LONGEST_NOTES, placeholder="…")
        row, look = self._rows(height=self._height(text)), self.book.format("prose", italic=True)
        self.worksheet.merge_range(*row.corners, "", look)
        self._put_entry(row, text, look)

    def _column(self, column: Column, place: Place, rows: Rows) -> None:
        align = (
            {"align": "left", "indent": min(place.column, 1)} if isinstance(column.kind, Labels) else {"align": "right"}
        )
        look = self.book.format("input", num_format=column.format, **align)
        unfilled = self.book.format("entry", num_format=column.format, **align)
        for across, heading in enumerate(column.headings or [column.heading]):
            top = place.cell(0, across)
            self._put(top.cell(-1), heading, "header", **align, num_format=column.heading_format)
            self.worksheet.set_column_pixels(top.column, top.column, self.widths[top.column], unfilled)
            self._put_entry(top, None, look)
            for down, row in enumerate(rows):
                if top.column < len(row) and row[top.column] is not None:
                    self._put_entry(top.cell(down), row[top.column], look)
        self._validate(place, column.kind, column.pick_from)
        self.book.define(column.name, place)

    def _check_rows(self, table: DataTable, body: Place, fields: Sequence[Field], beside: Tables | None) -> None:
        for column in table.columns:
            if table.all_or_none(column):
                self.book.tally(
                    f"{column.name}.filled", f"Cells filled under {column.label}", f"=COUNTA({column.name})"
                )
        check, good = Field("check", "Check", table.row_check(), TEXT), f'[@{table.key}.check]="OK"'
        if beside:
            fields = [replace(field, content=f'=IF({good},{str(field.content)[1:]},"")') for field in fields]
            beside.table(table.key, f"The rows of sheet {self.name}", body.height, [*fields, check])
        else:
            taken = body.width + len(fields)
            self._fill(table.key, replace(body, column=body.width), fields, when=good)
            self._fill(table.key, replace(body, column=taken), [replace(check, span=len(self.widths) - taken)])
            place = self.book.places[f"{table.key}.check"]
            cell = place.relative(self.name)
            self._mark(place, f'AND({cell}<>"",{cell}<>"OK")', font_color=RED, bold=True)
        checks = f"[{table.key}.check]"
        first = f'{{=IFERROR(MATCH(1,({checks}<>"")*({checks}<>"OK"),0),0)}}'
        bad = self.book.tally(f"{table.key}.first_fault", f"First entry at fault on sheet {self.name}", first)
        self.book.tally(f"{table.key}.readable", "They can be read (1 is yes)", f"=IF({bad}=0,1,0)")
        self.book.check(f"{bad}>0", f'"Sheet {self.name}, row "&({bad}+{body.row})&". "&INDEX({checks},{bad})&"."')

    def _watch_example(self, table: DataTable, body: Place, rows: Rows) -> None:
        """Keeps a copy of the example in folded columns, by which its cells are known."""
        copy = self._folded(body)
        for down, row in enumerate(rows):
            for across, entry in enumerate(row):
                self._put_entry(copy.cell(down, across), entry, self.book.format("text"))
        places = [self.book.places[column.name] for column in table.columns]
        kept = [replace(place, column=copy.column + place.column).address() for place in places]
        first = table.columns[0].name
        same = f'({first}={kept[0]})*({first}<>"")'
        left = self.book.tally(f"{table.key}.examples", "Rows of the example", f"=IFERROR(SUMPRODUCT({same}),0)")
        top = self.book.tally(
            f"{table.key}.example", "The first of them", f"{{=IFERROR(MATCH(1,{same},0)+{body.row},0)}}"
        )
        self.book.warn(
            f"AND({left}>0,COUNTA({first})>{left})",
            f'"your data are mixed with "&{counted(left, "row")}&" of the example. Clear the grey rows of sheet '
            f'{self.name}, from row "&{top}&"."',
        )
        # A paste of fewer columns than the table has leaves the others as they were.
        for across, column in enumerate(table.columns[1:], 1):
            cells = slice(places[across].column, places[across].column + column.width)
            if sum(entry is not None for row in rows for entry in row[cells]) >= _TELLING_MATCHES:
                both = f'({column.name}<>"")*({kept[across]}<>"")'
                self.book.warn(
                    f"AND({left}=0,SUMPRODUCT({both}*({column.name}={kept[across]}))"
                    f">=MAX({_TELLING_MATCHES},SUMPRODUCT({both})))",
                    quoted(f"the column {column.label} of sheet {self.name} is still the example's: replace it."),
                )
        entry, ours = body.relative(self.name), copy.relative(self.name)
        self._mark(replace(body, height=len(rows)), f'AND(${entry}<>"",${entry}=${ours})', font_color=GREY, italic=True)

    def _validate(
        self, place: Place, kind: Kind, pick_from: str | None = None, suggestions: Sequence[str] = ()
    ) -> None:
        rule = validation(kind, place.relative(self.name), pick_from, suggestions)
        self.worksheet.data_validation(*place.corners, rule)
