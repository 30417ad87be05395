"""The asset register: a row for each type of part."""

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.domains import COUNT, NON_NEGATIVE, POSITIVE, POSITIVE_COUNT
from xlreliability.functions.common import SCALE
from xlreliability.functions.renewal import SOLVABLE_SHAPE
from xlreliability.templates.kit import UNIT, Book, Column, DataTable, Rows

YEAR = 8760
_LEAP_YEAR = 8784

_AGE = Number("Running time of these units so far; 0 if new. Give units of another age their own row", NON_NEGATIVE)
_REPAIR = Number("Mean time that a failure stops a unit, with a spare at hand", NON_NEGATIVE)
_LEAD = Number("Calendar hours from order to delivery: a week is 168, a month 730", NON_NEGATIVE)
_PLANNED_COST = Number("Whole cost of replacing one before it fails, in any currency", POSITIVE)
_FAILURE_COST = Number("Whole cost of one failure: the part, the work, the damage and the lost output", POSITIVE)
_STOP = Number("Time that a planned replacement stops a unit. Empty: the repair time", NON_NEGATIVE)
_HOURS = Number("Running of each unit in a year. Empty: as on the Summary", POSITIVE)

TABLE = DataTable(
    "register",
    (
        Column("part_names", "Part", Labels("The type of part")),
        Column("part_scales", "Scale (η)", SCALE, UNIT),
        Column("part_shapes", "Shape (β)", SOLVABLE_SHAPE),
        Column("part_units", "Units", Number("How many are in service", POSITIVE_COUNT)),
        Column("part_ages", "Age", _AGE, UNIT),
        Column("part_repair_times", "Repair time", _REPAIR, "h"),
        Column("part_lead_times", "Lead time", _LEAD, "h"),
        Column("part_planned_costs", "Planned cost", _PLANNED_COST, "each"),
        Column("part_failure_costs", "Failure cost", _FAILURE_COST, "each"),
        Column("part_stocks", "In stock", Number("Spares held or on order. Empty: none", COUNT), optional=True),
        Column("part_planned_times", "Planned stop", _STOP, "h", optional=True),
        Column("part_hours", "Running", _HOURS, f"{UNIT} a year", optional=True),
    ),
    room=50,
)
EXAMPLE: Rows = [
    ("Pump seal", 9000, 2.2, 24, 2000, 10, 1000, 450, 3800, 4, 3, None),
    ("Motor bearing", 38000, 1.8, 48, 9000, 16, 340, 600, 5200, 6, 4, None),
    ("Drive belt", 5200, 3.5, 16, 1500, 3, 170, 120, 900, 8, 1, None),
    ("Impeller", 30000, 3.0, 12, 21000, 36, 2200, 4200, 14000, 1, 12, None),
    ("Gearbox", 70000, 2.5, 6, 20000, 72, 2900, 15000, 42000, 0, 24, None),
    ("Control valve", 42000, 1.2, 30, 12000, 8, 670, 1500, 2600, 2, 4, None),
    ("Pressure sensor", 55000, 1.0, 60, 9000, 2, 340, 380, 700, 5, 1, None),
    ("Drive inverter", 120000, 0.8, 12, 4000, 12, 1340, 5000, 7500, 0, 4, None),
]
# A row of another sheet follows the register's row, and is empty unless that and every input is good.
IN_USE = 'AND([problem]="",[@register.check]="OK")'


def add(book: Book, rows: Rows | None) -> None:
    about = "One row for each type of part. The life-data template gives a part's scale and shape from its failures."
    sheet = book.sheet("Register", "The asset register", about, (170, 76, 60, 56, 76, 60, 60, 72, 72, 56, 68, 80, 240))
    note = (
        "The grey rows are a made-up example: clear them all before you enter your own. "
        * (rows is None)
        + "Scale and age count only running. Stops and the lead time are calendar hours (a month is 730). A "
        "failure's cost includes the part. The last three columns are optional. To drop a part, clear its cells."
    )
    shown = EXAMPLE if rows is None else rows
    sheet.data_table(TABLE, shown, "Parts", note, example=rows is None)
    book.ask_for_data("COUNTA(part_names)=0", "There are no parts yet: list them on the Register sheet.")
    book.check(
        f"MAX(hours_per_year,part_hours)*[hours_in_unit]>{_LEAP_YEAR}",
        '"The running in a year (hours_per_year, or part_hours on the Register) is more than a year: give it in "'
        '&time_unit&"."',
    )
    book.warn(
        f"AND([hours_in_unit]=0,hours_per_year={YEAR},COUNT(part_hours)<COUNTA(part_names))",
        f'"the running (hours_per_year) is still {YEAR:,}, the hours in a year: give it in {UNIT} a year."',
    )
    book.check(
        f"ROWS(part_names)<{TABLE.room_for(shown)}", '"Rows of sheet Register were deleted: undo that, and clear them."'
    )
