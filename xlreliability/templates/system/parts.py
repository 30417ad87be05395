"""The data table: each part's life distribution and repair time."""

from xlreliability.cells.arguments import Labels, Number, Numbers
from xlreliability.cells.domains import NON_NEGATIVE, POSITIVE
from xlreliability.templates.kit import UNIT, Book, Column, DataTable, Field, Rows
from xlreliability.templates.kit.style import TIME

_SHAPE = "IF(ISBLANK([@part_shapes]),1,[@part_shapes])"
_MEAN_OVER_SCALE = f"EXP(GAMMALN(1+1/{_SHAPE}))"

TABLE = DataTable(
    "parts",
    (
        Column("part_names", "Part", Labels("The part's name, as the structure spells it")),
        Column("part_mtbfs", "MTBF", Number("Mean life. Give this or the scale", POSITIVE), UNIT, optional=True),
        Column(
            "part_scales", "Scale (η)", Number("Weibull scale. Give this or the MTBF", POSITIVE), UNIT, optional=True
        ),
        Column("part_shapes", "Shape (β)", Number("Weibull shape. Empty: 1, a constant rate", POSITIVE), optional=True),
        Column(
            "part_repair_times",
            "Repair time",
            Numbers("Mean time from a failure until the part runs again", NON_NEGATIVE),
            UNIT,
            optional=True,
        ),
    ),
    room=40,
    rules=(
        ('TRIM([@part_names])=""', "Part: type a name"),
        ("SUMPRODUCT(1*(TRIM(part_names)=TRIM([@part_names])))>1", "Part: another row has this name"),
        ("COUNT([@part_mtbfs],[@part_scales])=0", "Give the MTBF or the scale"),
        (f"{_SHAPE}<0.05", "Shape: type 0.05 or more"),
        (
            f"IF(COUNT([@part_mtbfs],[@part_scales])=2,ABS([@part_scales]*{_MEAN_OVER_SCALE}/[@part_mtbfs]-1)>0.02,FALSE)",
            "The MTBF is not that scale's mean: clear one of them",
        ),
    ),
)
# A made-up cooling water station.
STRUCTURE = "Supply AND Strainer AND 2 OF (Pump1 AND FeederA, Pump2 AND FeederA, Pump3 AND FeederB) AND (Fan1 OR Fan2)"
EXAMPLE = [
    ("Supply", 90000, None, None, 4),
    ("Strainer", None, 30000, 2.5, 6),
    ("Pump1", None, 14000, 1.8, 72),
    ("Pump2", None, 14000, 1.8, 72),
    ("Pump3", None, 14000, 1.8, 72),
    ("FeederA", 60000, None, None, 24),
    ("FeederB", 60000, None, None, 24),
    ("Fan1", None, 20000, 1.4, 48),
    ("Fan2", None, 20000, 1.4, 48),
]


def add(book: Book, rows: Rows, example: bool) -> None:
    about = "One row for each part. Two pumps of one type are two parts, each with its own name."
    sheet = book.sheet("Parts", "The parts", about, (170, 90, 90, 76, 90, 90, 90, 310))
    scale = f"=IF(ISBLANK([@part_scales]),[@part_mtbfs]/{_MEAN_OVER_SCALE},[@part_scales])"
    fields = [
        Field("scale", f"Scale used, {UNIT}", scale, TIME),
        Field("mean", f"Mean life, {UNIT}", f"=[@scale]*{_MEAN_OVER_SCALE}", TIME),
    ]
    note = (
        "Give each part's MTBF, or the scale and shape of its Weibull distribution. Without a shape, its failure rate "
        "is constant. Leave all the repair times empty for a system that is not repaired."
    )
    sheet.data_table(TABLE, rows, "Lives and repairs", note + " The rows here are a made-up example." * example, fields)
    book.ask_for_data("COUNTA([parts.body])=0", "There are no parts yet: list them on the Parts sheet.")
    book.check(
        f"ROWS(part_names)<{TABLE.room_for(rows)}", '"Rows of sheet Parts were deleted: undo that, and clear them."'
    )
