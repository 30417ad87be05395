"""The checks of a data table as a whole."""

from dataclasses import replace

from xlreliability.templates.kit.inputs import DataTable
from xlreliability.templates.kit.layout import Layout
from xlreliability.templates.kit.places import Place

_ROWS_WATCHED_BELOW, _COLUMNS_WATCHED_BESIDE = 1000, 100


def check_room(book: Layout, table: DataTable, body: Place, example: bool) -> None:
    """Refuses entries just outside the table, which no formula would read."""
    more_room = book.text("For more room, put the rows in a file and choose Reliability > Import a log.")
    below = replace(body, row=body.row + body.height, height=_ROWS_WATCHED_BELOW)
    book.check(
        f"OR(COUNTA({below.address()})>0,ROWS({table.columns[0].name})>{body.height})",
        f'"Sheet {body.sheet} has entries below its {body.height:,} rows, or inserted rows. "&{more_room}',
    )
    if table.columns[-1].width > 1:
        # The example's copy stands one column clear of the page.
        beside = replace(body, column=body.width, width=1 if example else _COLUMNS_WATCHED_BESIDE)
        told = f'"Sheet {body.sheet} has entries to the right of its last column. "&{more_room}'
        book.check(f"COUNTA({beside.address()})>0", told)


def check_whole(book: Layout, table: DataTable, body: Place) -> None:
    """Lets `table.reader` judge the rows, and quotes its reason with the row or the cell as the sheet numbers it."""
    key, cells = table.key, body.address()
    entries = book.tally(f"{key}.entries", f"Cells filled on sheet {body.sheet}", f"=COUNTA({cells})")
    read = f"=IF({entries}=0,0,IF(ISNUMBER({table.reader}),1,0))"
    readable = book.tally(f"{key}.readable", "They can be read (1 is yes)", read)
    refused = f"AND({entries}>0,{readable}=0)"
    # Calc never calls a function whose range holds an error, so there would be no reason to quote.
    find = f"=IF({refused},SUMPRODUCT(MAX(ISERROR({cells})*ROW({cells}))),0)"
    error = book.tally(f"{key}.error", "Last row that holds an error", find)
    reason = book.reason(key, table.read_by or table.reader.partition("(")[0], refused, readable)
    row = book.tally(f"{key}.row", "In which of the table's rows", _number_after(" row ", f'" "&{reason}'))
    told = f'SUBSTITUTE({reason},"row "&{row},"row "&({row}+{body.row}),1)'
    if (block := table.columns[-1]).width > 1:
        column = book.tally(f"{key}.column", "In which of its columns", _number_after(", column ", reason))
        cell = f"ADDRESS({row}+{body.row},{column}+{body.width - block.width},4)"
        in_cell = f'SUBSTITUTE({reason}," in row "&{row}&", column "&{column}&" "," in cell "&{cell}&" ",1)'
        told = f"IF({column}>0,{in_cell},{told})"
    book.check(f"{error}>0", f'"Sheet {body.sheet}, row "&{error}&" holds an error: correct it."')
    book.check(refused, f'"Sheet {body.sheet}: "&{told}&"."')


def _number_after(words: str, text: str) -> str:
    """The formula for the whole number that follows `words` in `text`, or 0."""
    rest = f'SUBSTITUTE(MID({text},FIND("{words}",{text})+{len(words)},9),","," ")'
    return f'=IFERROR(0+LEFT({rest},FIND(" ",{rest})-1),0)'
