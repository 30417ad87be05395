"""The data table: groups of equipment, each with its own spares and crews."""

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.domains import POSITIVE, whole_numbers
from xlreliability.templates.kit import (
    UNIT,
    Book,
    Column,
    DataTable,
    Field,
    Rows,
    Sheet,
    arguments,
    array,
    pairs_across,
)
from xlreliability.templates.kit.style import PERCENT, WHOLE
from xlreliability.templates.kit.words import counted, typed_percent

NAME = Labels("What the units are")
UNITS = Number("Like units in service, one for each line (n)", whole_numbers(1, 100_000))
SPARES = Number("Spares held now; they do not fail on the shelf (m)", whole_numbers(0, 100_000))
MTBF = Number("Mean running time of one unit between failures (1/λ)", POSITIVE)
REPAIR_TIME = Number("Mean time to repair a unit, without waiting for a crew (1/μ)", POSITIVE)
CREWS = Number("How many units can be under repair at once", whole_numbers(1))
SPARE_COST = Number("Of holding one spare, in any currency; optional", POSITIVE)
IDLE_COST = Number("Of one line standing idle all year; optional", POSITIVE)

TABLE = DataTable(
    "groups",
    (
        Column("group_names", "Equipment", NAME),
        Column("group_units", "Units", UNITS),
        Column("group_spares", "Spares", SPARES),
        Column("group_mtbfs", "MTBF", MTBF, UNIT),
        Column("group_repair_times", "Repair time", REPAIR_TIME, UNIT),
        Column("group_crews", "Crews", CREWS, optional=True),
        Column("group_spare_costs", "Spare cost", SPARE_COST, "per year", optional=True),
        Column("group_idle_costs", "Idle cost", IDLE_COST, "per year", optional=True),
    ),
    room=20,
    rules=(("COUNT([@group_spare_costs],[@group_idle_costs])=1", "Give both costs, or neither"),),
)
# The three cases of the paper's Table 1. It gives only their ratio of repair time to MTBF, and no costs.
EXAMPLE: Rows = [
    (name, 24, 2, mtbf, 20, 1, 120, 9000)
    for name, mtbf in (("Fan drives", 2000), ("Pump drives", 1000), ("Mixer drives", 500))
]


def spares_needed(size: str, units: str, ratio: str, crews: str) -> str:
    """The spares that meet the target, from RESERVE_SIZE's `size` or "". Only overloaded crews excuse its lack."""
    return f'=IF(ISNUMBER({size}),{size},IF({units}*{ratio}>={crews},"out of reach",NA()))'


def add(book: Book, workings: Sheet, rows: Rows) -> None:
    sheet = book.sheet(
        "Groups",
        "Every group of equipment",
        "The Summary looks at one group in depth. This sheet answers for many at once, against the same target.",
        (150, 56, 60, 64, 64, 56, 72, 72, 72, 84, 64, 76, 250),
    )
    count, met = 'COUNTIF([groups.check],"OK")', "COUNTIF([groups.to_buy],0)"
    extra = "SUM([groups.to_buy])"
    hopeless = 'COUNTIF([groups.needed],"out of reach")'
    sheet.answer(
        f'IF({count}=0,"The table below is empty.","Groups that meet the "&{typed_percent("target")}&" target: "'
        f'&{met}&" of "&{count}&"."&IF({extra}>0," Spares to add: "&FIXED({extra},0)&".","")'
        f'&IF({hopeless}>0," No stock is enough for "&{counted(hopeless, "group")}&": add a crew.",""))',
        lines=1,
        name="result_groups",
    )
    to_buy = '=IF(ISTEXT([@needed]),"",MAX(0,[@needed]-[@group_spares]))'
    needed = spares_needed("[@fleet.size]", "[@fleet.lines]", "[@fleet.load]", "[@fleet.repairers]")
    fields = [
        Field("no_idle", "No line idle", "=[@fleet.no_idle]", PERCENT),
        Field("needed", "Spares for the target", needed, WHOLE),
        Field("to_buy", "Spares to add", to_buy, WHOLE),
        Field("cheapest", "Cheapest stock", '=IF(ISBLANK([@group_idle_costs]),"",[@fleet.optimum])', WHOLE),
    ]
    note = "Type in the yellow cells. Groups share neither spares nor crews. Empty crews means one; costs are optional."
    sheet.data_table(TABLE, rows, "One row for each group", note, fields)
    _add_workings(workings, TABLE.room_for(rows))


def _add_workings(sheet: Sheet, room: int) -> None:
    good = '[@groups.check]="OK"'
    ratio, crews = "[@group_repair_times]/[@group_mtbfs]", "MAX(1,[@group_crews])"
    optimum = "RESERVE_OPTIMUM([lines],[load],[holding],[idling],[repairers])"
    fields = [
        *arguments(good, lines="[@group_units]", held="[@group_spares]", load=ratio, repairers=crews),
        *arguments(
            f"AND({good},ISNUMBER([@group_idle_costs]))", holding="[@group_spare_costs]", idling="[@group_idle_costs]"
        ),
        Field("no_idle", "No line idle", "{=RESERVE_PROB([lines],[held],[load],[repairers])}", PERCENT),
        Field("size", "Spares for the target", array("RESERVE_SIZE(target,[lines],[load],[repairers])"), WHOLE),
        Field("all", ("Cheapest stock", "Cost", "No line idle"), pairs_across(optimum, room), columns=("optimum",)),
    ]
    sheet.table("fleet", "The groups, as the functions take them", room, fields)
