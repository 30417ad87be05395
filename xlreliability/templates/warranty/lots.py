"""Each lot beside the others."""

from xlreliability.templates.kit import Book, Field
from xlreliability.templates.kit.style import RED, TEXT, WHOLE
from xlreliability.templates.warranty.data import LOT_FORMAT


def add(book: Book, room: int) -> None:
    about = "Each lot's returns under warranty, beside what the lots in line gave at the same ages."
    sheet = book.sheet("Lots", "Lots compared", about, (150, 130, 130, 130, 130, 230))
    fields = [
        Field("lot", "Lot", "=IF(ISBLANK(INDEX(lots,[#])),[#],INDEX(lots,[#]))", LOT_FORMAT),
        Field("shipped", "Shipped", "=INDEX([compared.shipped],[#])", WHOLE),
        Field("returns", "Returns", "=INDEX([compared.returns],[#])", WHOLE),
        Field("expected", "Expected", "=INDEX([compared.expected],[#])", "#,##0.0"),
        Field("ratio", "Times expected", '=IF([@expected]>0,[@returns]/[@expected],"")', "0.00"),
        Field("verdict", "Verdict", '=INDEX([compared.verdict],[#])&""', TEXT),
    ]
    note = "If all the lots are alike, the chance that any is marked high or low is at most 5%."
    sheet.table("lot", "", room, fields, note, when='AND([problem]="",[#]<=[lot_count])')
    sheet.mark("lot.lot", '[@lot.verdict]="high"', width=len(fields), font_color=RED, bold=True)
