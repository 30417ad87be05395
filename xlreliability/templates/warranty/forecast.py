"""The returns to come, period by period."""

from xlreliability.templates.kit import Book, Field
from xlreliability.templates.kit.style import MONEY, WHOLE

PERIODS = 60


def add(book: Book) -> None:
    about = "First returns under warranty from the lots on the Data sheet. Period 1 follows its last column of returns."
    sheet = book.sheet("Forecast", "Returns to come", about, (90, *[116] * 7))
    columns = [("expected", "Expected", "#,##0.0"), ("lower", "Lower bound", WHOLE), ("upper", "Upper bound", WHOLE)]
    fields = [
        Field("period", "Period", "=[#]", WHOLE),
        *(
            Field(f"{table}_{key}", heading, f"=INDEX([{table}.{key}],[#])", number_format)
            for table in ("single", "running")
            for key, heading, number_format in columns
        ),
        Field("cost", "Expected cost", '=IF(ISBLANK(return_cost),"",return_cost*[@running_expected])', MONEY),
    ]
    note = f"The bounds allow for chance and for the fit's uncertainty. At most {PERIODS} periods are listed."
    bands = (("", 1), ("In that period", 3), ("Up to its end", 4))
    sheet.table("coming", "", PERIODS, fields, note, when='AND([problem]="",[#]<=[horizon])', bands=bands)
