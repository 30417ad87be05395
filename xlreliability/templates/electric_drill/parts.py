"""The data table: the paper's Table 1, with a repair time for each part."""

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.domains import POSITIVE
from xlreliability.templates.kit import UNIT, Book, Column, DataTable, Field, Rows, Sheet, arguments
from xlreliability.templates.kit.style import TIME

# In built-in functions, since a call in each row would be a trip to Python for each.
_LAW_MEAN = "[@part_alphas]^(1/[@part_shapes])*EXP(GAMMALN(1+1/[@part_shapes]))"

TABLE = DataTable(
    "parts",
    (
        Column("part_names", "Part", Labels("The part's name")),
        Column(
            "part_alphas",
            "Alpha",
            Number("α in P(t) = exp(−t^β/α). From a scale, α = scale^shape", POSITIVE),
            "[time_unit]^β",
        ),
        Column("part_shapes", "Shape (β)", Number("Weibull shape β: above 1 is wear-out", POSITIVE)),
        Column(
            "part_mtbfs", "Mean time", Number("Between failures. Empty: the mean life", POSITIVE), UNIT, optional=True
        ),
        Column("part_repair_times", "Repair time", Number("Mean time that a repair takes", POSITIVE), UNIT),
    ),
    room=10,
    rules=(
        (
            f"IF(ISBLANK([@part_mtbfs]),FALSE,IFERROR(ABS({_LAW_MEAN}/[@part_mtbfs]-1)>0.2,FALSE))",
            "Mean time is over 20% from the mean life: alpha must be scale^shape",
        ),
    ),
)
# The paper gives no repair times: the last column is an example.
EXAMPLE = [
    ("Step-down transformer", 19729.2, 1.33, 1559, 24),
    ("Control station", 1039.3, 1.17, 358.198, 8),
    ("Current collector", 263.5, 1.05, 198.006, 4),
    ("Insulation monitor", 168.7, 1.35, 40.926, 1),
    ("Telemetry system", 115.0, 1.25, 41.465, 2),
    ("Electric drill", 132.06, 1.55, 21.016, 10),
    ("Cable sections", 151.8, 1.72, 16.53, 3),
]


def add(book: Book, rows: Rows, example: bool) -> None:
    sheet = book.sheet(
        "Parts",
        "The parts of the string",
        "Each life follows Gnedenko's form of the Weibull distribution, P(t) = exp(−t^β/α). Alpha is not the scale: "
        "the scale η is α^(1/β).",
        (180, 84, 60, 84, 84, 84, 84, 84, 84, 340),
    )
    fields = [
        Field("scale", "Scale (η), [time_unit]", "=[@each.scale]", TIME),
        Field("mean", "Mean life, [time_unit]", "=[@each.mean]", "#,##0.000"),
        Field("gap", "Against the mean time", "=[@mean]/[@mtbf]-1", "+0.00%;-0.00%;0.00%"),
        Field("mtbf", "Mean time used, [time_unit]", "=[@each.mtbf]", TIME),
    ]
    note = "Type in the yellow cells; to drop a part, clear its cells. An empty mean time is the mean life."
    note += " The paper gives no repair times: those here are examples." * example
    sheet.data_table(TABLE, rows, "Table 1. Life distributions, with the check of the mean", note, fields)
    book.check('COUNTIF([parts.check],"OK")=0', '"Sheet Parts is empty: give at least one part."')
    book.check(
        f"ROWS(part_names)<{TABLE.room_for(rows)}", '"Rows of sheet Parts were deleted: undo that, and clear them."'
    )


def add_workings(sheet: Sheet, room: int) -> None:
    good = '[@parts.check]="OK"'
    fields = [
        *arguments(good, alpha="[@part_alphas]", shape="[@part_shapes]", repair="[@part_repair_times]"),
        Field("scale", "Scale (η), [time_unit]", "{=WEIBULL_SCALE([each.alpha],[each.shape])}", TIME),
        Field("mean", "Mean life, [time_unit]", "{=WEIBULL_MEAN([each.scale],[each.shape])}", TIME),
        *arguments(good, mtbf="IF(ISBLANK([@part_mtbfs]),[@mean],[@part_mtbfs])"),
    ]
    sheet.table("each", "The parts, as the functions take them", room, fields)
