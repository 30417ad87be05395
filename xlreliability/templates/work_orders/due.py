"""Which units to replace, and when."""

from xlreliability.templates.kit import UNIT, Book, Field, Sheet
from xlreliability.templates.kit.style import RED, TEXT
from xlreliability.templates.work_orders import settings
from xlreliability.templates.work_orders.calls import LIFE, PRICED, Size, call, labels

_LEAST_ROWS, _PRINTED = 150, 50


def sheet(book: Book) -> Sheet:
    about = "The units of the parts that the plan replaces by age, as they stood at the end of the record."
    return book.sheet("Due", "Replacements due", about, (240, 240, 100, 100, 100, 100, 120))


def add(sheet: Sheet, size: Size) -> None:
    columns = {
        "Asset": TEXT,
        "Part": TEXT,
        f"Age, {UNIT}": LIFE,
        "Its age is": '[=1]"known";"or more"',
        f"Replace at, {UNIT}": LIFE,
        f"Left, {UNIT}": "[>=100]#,##0;[<=-100]-#,##0;0.0",
        "Due": settings.moment_format(sheet),
    }
    rows = max(_LEAST_ROWS, size.assets)
    content = call("ORDERS_DUE", rows, ",[terms.body]", PRICED)
    table = Field("all", tuple(columns), content, tuple(columns.values()), columns=labels("ORDERS_DUE"))
    note = (
        f"Up to {rows:,} are listed and {_PRINTED} printed. The overdue are red. A part that was never renewed within "
        "the record may be older, and due sooner."
    )
    title = '=IF(COUNT([due.age])=0,"None yet: sheet Plan has no replacement age","The most urgent first")'
    sheet.table("due", title, rows, [table], note, printed=_PRINTED)
    settings.show_dates(sheet, "due.due")
    sheet.mark("due.asset", "N([@due.left])<0", len(columns) - 1, font_color=RED)
