"""The table that takes a user's rows, and its checks."""

from collections.abc import Sequence
from dataclasses import replace

from xlreliability.cells.arguments import Labels
from xlreliability.templates.kit.content import Field
from xlreliability.templates.kit.inputs import DataTable, Kind, Rows, validation
from xlreliability.templates.kit.places import Place
from xlreliability.templates.kit.style import GREY, RED, ROW_HEIGHT, RULE, TEXT, YELLOW
from xlreliability.templates.kit.tables import Tables
from xlreliability.templates.kit.words import counted, quoted

_MARKED = {"bg_color": YELLOW, "border": 1, "border_color": RULE}
_ROWS_WATCHED_BELOW = 1000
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
        headings = [column.heading for column in table.columns] + [str(f.heading) for f in fields if not beside]
        self._section(title, note, 6 * ROW_HEIGHT)
        self.worksheet.repeat_rows(self._rows(height=self._header_height([(text, 1) for text in headings])).row)
        body = replace(self._rows(table.room_for(rows)), width=len(table.columns))
        self.book.places.add(f"{table.key}.body", body)
        for across, column in enumerate(table.columns):
            place = replace(body, column=across, width=1)
            align = "left" if isinstance(column.kind, Labels) else "right"
            self._put(place.cell(-1), column.heading, "header", align=align)
            look = self.book.format("input", num_format=column.format, align=align)
            unfilled = self.book.format("entry", num_format=column.format, align=align)
            self.worksheet.set_column_pixels(across, across, self.widths[across], unfilled)
            self._put_entry(place.cell(), None, look)
            for down, row in enumerate(rows):
                if row[across] is not None:
                    self._put_entry(place.cell(down), row[across], look)
            self._validate(place, column.kind, column.pick_from)
            self.book.define(column.name, place)
        self._check_room(table, body)
        self._open_ended = bool(table.reader or beside)
        self._spare = None if self._open_ended else body
        if table.reader:
            self._check_whole(table, body)
        else:
            self._check_rows(table, body, fields, beside)
        if example:
            self._watch_example(table, body, rows)
        # The colour keeps one row ahead of the entries. Rows that had it for good would all be printed.
        above, last = body.cell(-1).relative(self.name), body.cell(0, body.width - 1).relative(self.name)
        self._mark(body, f"COUNTA(${above}:${last})>0", **_MARKED)

    def _check_room(self, table: DataTable, body: Place) -> None:
        more_room = self.book.text("For more room, put the rows in a file and choose Reliability > Import a log.")
        below = replace(body, row=body.row + body.height, height=_ROWS_WATCHED_BELOW)
        self.book.check(
            f"OR(COUNTA({below.address()})>0,ROWS({table.columns[0].name})>{body.height})",
            f'"Sheet {self.name} has entries below its {body.height:,} rows, or inserted rows. "&{more_room}',
        )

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
            self._mark(place, f'{place.relative(self.name)}<>"OK"', font_color=RED, bold=True)
        checks = f"[{table.key}.check]"
        first = f'{{=IFERROR(MATCH(1,({checks}<>"")*({checks}<>"OK"),0),0)}}'
        bad = self.book.tally(f"{table.key}.first_fault", f"First entry at fault on sheet {self.name}", first)
        self.book.tally(f"{table.key}.readable", "They can be read (1 is yes)", f"=IF({bad}=0,1,0)")
        self.book.check(f"{bad}>0", f'"Sheet {self.name}, row "&({bad}+{body.row})&". "&INDEX({checks},{bad})&"."')

    def _check_whole(self, table: DataTable, body: Place) -> None:
        """Lets `table.reader` judge the rows, and quotes its reason with the row as the sheet numbers it."""
        key, cells = table.key, body.address()
        entries = self.book.tally(f"{key}.entries", f"Cells filled on sheet {self.name}", f"=COUNTA({cells})")
        read = f"=IF({entries}=0,0,IF(ISNUMBER({table.reader}),1,0))"
        readable = self.book.tally(f"{key}.readable", "They can be read (1 is yes)", read)
        refused = f"AND({entries}>0,{readable}=0)"
        # Calc never calls a function whose range holds an error, so there would be no reason to quote.
        find = f"=IF({refused},SUMPRODUCT(MAX(ISERROR({cells})*ROW({cells}))),0)"
        error = self.book.tally(f"{key}.error", "Last row that holds an error", find)
        log, function = f"RELIABILITY_ERRORS({readable})", quoted(table.read_by or table.reader.partition("(")[0])
        quote = f"INDEX({log},MATCH({function},INDEX({log},0,1),0),3)"
        reason = self.book.tally(f"{key}.reason", "Why not", f'=IF({refused},IFERROR({quote},"it cannot be read"),"")')
        start = f'FIND(" in row ",{reason})+8'
        number = f'MID({reason},{start},FIND(" ",{reason},{start})-({start}))'
        row = self.book.tally(f"{key}.row", "In which of the marked rows", f"=IFERROR(0+{number},0)")
        told = f'SUBSTITUTE({reason}," in row "&{row}&" "," in row "&({row}+{body.row})&" ",1)'

        no_add_in = f"IF({refused},ISERROR(WEIBULL_MEAN({entries},1)),FALSE)"
        self.book.check(
            no_add_in, self.book.text("Install the xlreliability add-in, or save and run xlreliability recalc.")
        )
        self.book.check(f"{error}>0", f'"Sheet {self.name}, row "&{error}&" holds an error: correct it."')
        self.book.check(refused, f'"Sheet {self.name}: "&{told}&"."')

    def _watch_example(self, table: DataTable, body: Place, rows: Rows) -> None:
        """Keeps a copy of the example in folded columns, by which its cells are known."""
        copy = self._folded(body)
        for down, row in enumerate(rows):
            for across, entry in enumerate(row):
                self._put_entry(copy.cell(down, across), entry, self.book.format("text"))
        kept = [replace(copy, column=copy.column + across, width=1).address() for across in range(body.width)]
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
            if sum(row[across] is not None for row in rows) >= _TELLING_MATCHES:
                both = f'({column.name}<>"")*({kept[across]}<>"")'
                self.book.warn(
                    f"AND({left}=0,SUMPRODUCT({both}*({column.name}={kept[across]}))"
                    f">=MAX({_TELLING_MATCHES},SUMPRODUCT({both})))",
                    quoted(f"the column {column.label} of sheet {self.name} is still the example's: replace it."),
                )
        entry, ours = body.relative(self.name), copy.relative(self.name)
        grey = {"font_color": GREY, "italic": True, **_MARKED}  # Calc applies only the first rule that holds
        self._mark(replace(body, height=len(rows)), f'AND(${entry}<>"",${entry}=${ours})', **grey)

    def _validate(
        self, place: Place, kind: Kind, pick_from: str | None = None, suggestions: Sequence[str] = ()
    ) -> None:
        rule = validation(kind, place.relative(self.name), pick_from, suggestions)
        self.worksheet.data_validation(*place.corners, rule)
