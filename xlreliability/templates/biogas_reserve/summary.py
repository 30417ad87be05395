"""The first sheet: the answer for one group of equipment, and its inputs."""

from collections.abc import Sequence

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import OPEN_PROBABILITY, POSITIVE_PROBABILITY
from xlreliability.templates.biogas_reserve import groups
from xlreliability.templates.kit import TIME_UNIT, UNIT, Axis, Book, Chart, Input, Series, Value
from xlreliability.templates.kit.inputs import Entry
from xlreliability.templates.kit.style import MONEY, NUMBER, PERCENT, TIME, WHOLE
from xlreliability.templates.kit.words import counted, money, percent, typed_percent

_ANSWER = (
    f'IF(ISBLANK(equipment),"With ",equipment&": with ")&'
    f'{counted("spares", "spare")}&" and "&{counted("crews", "crew")}&" for "'
    f'&{counted("units", "line")}&", no line is idle "&{percent("result_probability")}&" of the time. "'
    f'&IF(ISTEXT([needed]),"No stock of spares reaches "&{typed_percent("target")}&": the crews cannot keep up.",'
    f'"The "&{typed_percent("target")}&" target needs "&{counted("[needed]", "spare")}&".")'
    f'&IF([priced]," The cheapest stock is "&FIXED([cheapest],0)&". One more spare would save "'
    f'&{money("result_spare_worth")}&" a year in idle lines, and one more crew "&{money("result_crew_worth")}&".","")'
)


def _if_priced(formula: str) -> str:
    return f'=IF([priced],{formula},"no costs")'


_RESULTS = (
    Value("result_probability", "No line is idle", "=[options.no_idle:1]", PERCENT, "of the time", "Equation (12)"),
    Value("result_availability", "Availability of a line", "=[options.availability:1]", PERCENT, "", "Equation (14)"),
    Value("result_idle_lines", "Mean idle lines", "=[options.idle:1]", NUMBER, "lines", "Equation (11)"),
    Value(
        "result_idle_time",
        "Idle time of a line for each failure",
        "=[idle_each]",
        TIME,
        UNIT,
        "Equation (15)",
    ),
    Value("result_load", "Repair load", "=[repair_load]", NUMBER, "crews", "Equation (16)"),
    Value("result_spares_needed", "Spares for the target", "=[needed]", WHOLE, "spares"),
    Value("result_cheapest_spares", "Cheapest stock", _if_priced("[cheapest]"), WHOLE, "spares"),
    Value(
        "result_spare_worth",
        "Worth of one more spare",
        _if_priced("[options.saved:2]"),
        MONEY,
        "per year",
        "Idle cost saved. It pays if it costs less than this",
    ),
    Value(
        "result_crew_worth", "Worth of one more crew", _if_priced("[options.saved:3]"), MONEY, "per year", "Likewise"
    ),
)
_CHARTS = (
    Chart(
        "What spares and a further crew buy",
        Axis("Spares", WHOLE, low=0),
        Axis("Share of time with no line idle", "0%", 0, 1),
        [
            Series("Crews as now", "stock.spares", "stock.no_idle", "marked line"),
            Series("One more crew", "stock.spares", "costs.no_idle", "marked line"),
        ],
    ),
    Chart(
        "Cost against spares",
        Axis("Spares", WHOLE, low=0),
        Axis("Cost per year", low=0),
        [
            Series("Total", "stock.spares", "costs.total", "marked line"),
            Series("Idle lines", "stock.spares", "costs.idle", "dashes"),
            Series("Holding spares", "stock.spares", "costs.holding", "dashes"),
        ],
        caption='=IF([priced],"","Give both costs to fill this chart")',
    ),
)


def add(book: Book, group: Sequence[Entry]) -> None:
    """`group` is the row of the data table that the inputs start from."""
    name, units, spares, mtbf, repair_time, crews, spare_cost, idle_cost = group
    sheet = book.sheet(
        "Summary",
        "Spares for flow lines",
        "Each line stops when its unit fails and no spare is left. Lives and repair times are exponential, and a "
        "repaired unit becomes a spare. Equation numbers are those of the biogas paper: see Paper check.",
    )
    sheet.answer(_ANSWER, lines=3)
    target = Number("Share of the time that no line may be idle", OPEN_PROBABILITY)
    usage = Number("Share of the year in use (K); enters equation (15) only", POSITIVE_PROBABILITY)
    inputs = [
        Input("equipment", "Equipment", name, groups.NAME, "name", optional=True),
        Input("units", "Units in service", units, groups.UNITS, "units"),
        Input("spares", "Spares", spares, groups.SPARES, "units"),
        TIME_UNIT,
        Input("mtbf", "Mean time between failures", mtbf, groups.MTBF, UNIT),
        Input("repair_time", "Repair time", repair_time, groups.REPAIR_TIME, UNIT),
        Input("crews", "Repair crews", 1 if crews is None else crews, groups.CREWS, "crews"),
        Input("target", "Target", 0.99, target, "of the time", "0.0##%"),
        Input("usage", "Use", 1, usage, "of the year", "0.0##%"),
        Input("spare_cost", "Cost of a spare", spare_cost, groups.SPARE_COST, "per year", optional=True),
        Input("idle_cost", "Cost of an idle line", idle_cost, groups.IDLE_COST, "per year", optional=True),
    ]
    note = "Type in the yellow cells. They start as a copy of one row of the Groups sheet, and do not follow it."
    sheet.inputs("Inputs", inputs, note)
    sheet.values("Key results", _RESULTS)
    sheet.charts("", _CHARTS)
    book.check("COUNT(spare_cost,idle_cost)=1", '"Give both spare_cost and idle_cost on the Summary, or neither."')
