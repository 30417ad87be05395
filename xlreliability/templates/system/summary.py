"""The first sheet: the answer, the structure and the other inputs, and the charts."""

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.domains import POSITIVE, Domain
from xlreliability.templates.kit import TIME_UNIT, UNIT, Axis, Book, Chart, Input, Series, Value
from xlreliability.templates.kit.style import ANY_SIZE, ORANGE, PERCENT, TEXT, TIME
from xlreliability.templates.kit.words import amount, duration, percent
from xlreliability.templates.system.parts import STRUCTURE

_HOURS = Domain("a number of hours above 0 and at most 8,784", POSITIVE.low, 8784)
_ANSWER = (
    'IF(ISBLANK(structure),"With no structure given, every part is taken to be needed. ","")'
    f'&IF([repaired],"With its parts repaired, the system loses "&{amount("result_hours_lost")}&" of its "'
    '&FIXED(annual_hours,0)&" working hours a year. ","")'
    f'&"From new and with no repairs, it lasts "&{duration("result_mean_life")}&" on average, and gets through "'
    f'&{duration("mission_time")}&" with a chance of "&{percent("result_mission_survival")}&". "'
    '&IF([top.twin:1]>0,"A second "&result_worst_part&" in parallel would gain the most: it would remove "'
    f'&{percent("[top.twin:1]")}&IF([repaired]," of the downtime."," of the chance of failing."),"")'
)
_NO_REPAIRS = '=IF([repaired],{},"no repair times")'
_RESULTS = (
    Value(
        "result_availability",
        "Availability",
        _NO_REPAIRS.format("1-[down]"),
        "0.0000%",
        "of the time",
        "In the long run",
    ),
    Value("result_hours_lost", "Hours lost", _NO_REPAIRS.format("annual_hours*[down]"), ANY_SIZE, "a year"),
    Value("result_mean_life", "Mean life", "=[mean]", TIME, UNIT, "With no repairs, even of redundant parts"),
    Value("result_mission_survival", "Chance to last the mission", "=[lasts]", PERCENT, "from new", "With no repairs"),
    Value("result_worst_part", "Best part to double", "=[ranked.name:1]", TEXT, "", "The Ranking sheet has them all"),
)
_SAVED = '=IF([repaired],"Share of the downtime removed","Share of the chance of failing removed")'
_CHARTS = (
    Chart(
        "A second part in parallel",
        Axis("Part"),
        Axis("Share removed", "0%", low=0),
        [Series("Share", "top.name", "top.twin")],
        "bar",
        _SAVED,
    ),
    Chart(
        "A part with twice the life",
        Axis("Part"),
        Axis("Share removed", "0%", low=0),
        [Series("Share", "top.name", "top.life", colour=ORANGE)],
        "bar",
        _SAVED,
    ),
    Chart(
        "Reliability from new, with no repairs",
        Axis(f"Time, {UNIT}", "#,##0.##", low=0),
        Axis("Chance of no system failure", "0%", 0, 1),
        [Series("System", "curve.t", "curve.p")],
    ),
)


def add(book: Book, example: bool) -> None:
    about = (
        "Parts fail and are repaired independently, redundant ones run all the time, and no repair waits for another. "
        "List yours on the Parts sheet."
    )
    sheet = book.sheet("Summary", "Reliability of a system", about)
    sheet.answer(_ANSWER, lines=4)
    structure = Labels("When it works: AND, OR, 2 OF (a, b, c), [a name with spaces]. Empty: all parts are needed")
    inputs = (
        Input("structure", "Structure", STRUCTURE if example else None, structure, "", optional=True, lines=3),
        Input("mission_time", "Mission", 4380, Number("A running time to get through", POSITIVE), UNIT),
        Input("annual_hours", "Working hours", 8760, Number("When the system is wanted", _HOURS), "a year"),
        TIME_UNIT,
    )
    sheet.inputs("Inputs", inputs)
    sheet.values("Key results", _RESULTS)
    sheet.charts("", _CHARTS, height=280)
