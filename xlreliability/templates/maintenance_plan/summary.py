"""The first sheet: the totals, and where the money goes."""

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import OPEN_PROBABILITY, POSITIVE, PROBABILITY
from xlreliability.templates.kit import TIME_UNIT, Axis, Book, Chart, Field, Input, Series, Sheet, Value
from xlreliability.templates.kit.style import ANY_SIZE, BLUE, GREEN, MONEY, TEXT, WHOLE
from xlreliability.templates.kit.words import amount, counted, money, typed_percent
from xlreliability.templates.maintenance_plan.plan import AVAILABILITY, EVENTS
from xlreliability.templates.maintenance_plan.register import YEAR

_RANKED = 10
_ANSWER = (
    f'"Run to failure, these parts fail about "&{amount("result_failures")}&" times next year, at a cost of "'
    f'&{money("result_failure_cost")}&". "&IF([planned]=0,"No planned replacement saves enough to be worth it. ",'
    '"Replacing "&IF([planned]=[types],"them",[planned]&" of the "&[types]&" types")'
    f'&" by age saves "&{money("result_saving")}'
    '&" a year in the long run, "&ROUND(100*result_saving/result_unplanned_cost,0)&"% of the cost. ")'
    '&IF([types]=1,"","The most money goes on "&result_costliest_part'
    f'&IF([tied]>0,", level with "&{counted("[tied]", "other")},"")&". ")'
    f'&"For a "&{typed_percent("service_level")}&" chance that each stock outlasts a delivery, hold "'
    f'&{counted("result_spares", "spare")}&IF(result_order=0,"; nothing needs ordering now.",'
    f'". Order "&{counted("result_order", "part")}&" now"'
    '&IF(SUM([spares.due])>0,", planned replacements included.","."))'
)


def _availability(column: str) -> str:
    return f"=SUMPRODUCT(part_units,[plan.{column}])/SUM(part_units)"


_OF_UNITS = "The average of all units, not that of the plant"
_UNPLANNED = (
    Value("result_failures", "Failures next year", "=SUM([plan.next])", EVENTS, "failures", "From today's ages"),
    Value("result_failure_cost", "Their cost", "=SUM([plan.next_cost])", MONEY, "next year"),
    Value("result_unplanned_cost", "Cost in the long run", "=SUM([plan.bare_cost])", MONEY, "a year"),
    Value("result_unplanned_availability", "Availability", _availability("bare_up"), AVAILABILITY, "", _OF_UNITS),
)
_PLANNED = (
    Value("result_planned_failures", "Failures in the long run", "=SUM([plan.failures])", EVENTS, "a year"),
    Value("result_planned_cost", "Cost in the long run", "=SUM([plan.cost])", MONEY, "a year", "Planned work included"),
    Value("result_saving", "Saving", "=SUM([plan.saving])", MONEY, "a year", "Before the cost of holding spares"),
    Value("result_availability", "Availability", _availability("up"), AVAILABILITY, "", "Planned stops included"),
    Value("result_spares", "Spares to hold", "=SUM([spares.hold])", WHOLE, "parts", "The Spares sheet has the rule"),
    Value(
        "result_order", "To order now", "=SUM([spares.order])", WHOLE, "parts", "Spares and planned work, less stock"
    ),
)
_CHART = Chart(
    "Where the money goes",
    Axis("Part"),
    Axis("Cost a year in the long run; the whole bar is the cost of running to failure", "[>=10]#,##0;General", low=0),
    [
        Series("Cost with the plan", "bars.name", "bars.cost", colour=BLUE),
        Series("Saved by the plan", "bars.name", "bars.saving", colour=GREEN),
    ],
    "bar",
)
_INPUTS = (
    TIME_UNIT,
    Input(
        "hours_per_year",
        "Running",
        YEAR,
        Number("Of each unit; 8,760 h is round the clock", POSITIVE),
        "[time_unit] a year",
    ),
    Input(
        "service_level",
        "Service level",
        0.95,
        Number("That a part's spares outlast one delivery", OPEN_PROBABILITY),
        "chance",
        "0.0##%",
    ),
    Input(
        "least_saving",
        "Least saving",
        0.01,
        Number("A part that would save less is left to run to failure", PROBABILITY),
        "of its cost",
        "0.0##%",
    ),
)


def _of(column: str) -> str:
    return f"=INDEX([{column}],[@order.row])"


def add(book: Book, example: bool) -> None:
    about = "List your parts on the Register sheet. Money is in any one currency. Scales and shapes are taken as known."
    sheet = book.sheet("Summary", "Maintenance plan", about)
    sheet.answer('IF([register.examples]=[types],"Made-up example. ","")&' * example + _ANSWER, lines=4)
    sheet.inputs("Inputs", _INPUTS)
    costliest = Value("result_costliest_part", "Costliest part", "=[ranked.name:1]", "General", "", "In the long run")
    sheet.values("If every part runs to failure", [*_UNPLANNED, costliest])
    sheet.values("With the plan", _PLANNED)
    sheet.charts("", [_CHART], height=360)
    fields = [
        Field("name", "Part", _of("plan.name"), TEXT),
        Field("age", "Replace at, [time_unit]", _of("plan.age"), ANY_SIZE),
        Field("next", "Failures, next year", _of("plan.next"), EVENTS),
        Field("bare_cost", "Cost a year, long run", _of("plan.bare_cost"), MONEY),
        Field("failures", "Failures a year", _of("plan.failures"), EVENTS),
        Field("cost", "Cost a year", _of("plan.cost"), MONEY),
        Field("saving", "Saving a year", _of("plan.saving"), MONEY),
        Field("up", "Availability", _of("plan.up"), AVAILABILITY),
        Field("hold", "Spares to hold", _of("spares.hold"), WHOLE),
        Field("order", "Order now", _of("spares.order"), WHOLE),
    ]
    title = f'=IF([types]>{_RANKED},"The {_RANKED} costliest parts; the Plan sheet has them all","The parts, by cost")'
    bands = [("", 2), ("Run to failure", 2), ("With the plan: long run", 4), ("Spares for the plan", 2)]
    sheet.table("ranked", title, _RANKED, fields, when="[#]<=[types]", bands=bands)


def add_workings(sheet: Sheet) -> None:
    costs = "[plan.bare_cost]"
    sheet.values(
        "Counts",
        [
            Value("types", "Types of part", f"=COUNT({costs})", WHOLE),
            Value("planned", "Those replaced by age", "=COUNT([plan.age])", WHOLE),
            Value("tied", "Level with the costliest", f"=SUMPRODUCT(--({costs}=MAX({costs})))-1", WHOLE),
        ],
    )
    # Of parts that cost the same, each is looked for below the one before.
    rest = f"INDEX({costs},[@after]+1):INDEX({costs},ROWS({costs}))"
    order = [
        Field("cost", "Cost a year", f"=LARGE({costs},[#])", MONEY),
        Field("after", "Is below place", "=IF([@cost]=[^cost],[^row],0)", WHOLE),
        Field("row", "Place", f"=[@after]+MATCH([@cost],{rest},0)", WHOLE),
    ]
    sheet.table("order", "The order of cost", _RANKED, order, when="[#]<=[types]")

    def bars(key: str, rest: str) -> list[str]:
        return [*[f"=[@ranked.{key}]"] * _RANKED, f'=IF([types]>{_RANKED},{rest},"")']

    fields = [Field("name", "Part", bars("name", counted(f"[types]-{_RANKED}", "other")), TEXT)]
    fields += [
        Field(key, heading, bars(key, f"SUM([plan.{key}])-SUM([ranked.{key}])"), MONEY)
        for key, heading in (("cost", "Cost with the plan"), ("saving", "Saving"))
    ]
    sheet.table("bars", "The chart's bars", _RANKED + 1, fields)
