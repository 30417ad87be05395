"""The probabilities of the states, in the long run and in time."""

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import COUNT, POSITIVE
from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Input, Series, Sheet, Value
from xlreliability.templates.kit.style import PROBABILITY, TIME, WHOLE

_LISTED, _FOLLOWED, _STEPS = 31, 5, 20
_STEADY = "RESERVE_STATES(units,spares,[ratio],crews)"
_IN_TIME = "RESERVE_STATES_AT([t],units,spares,mtbf,repair_time,failed_at_start,crews)"
_SMALL = "[=0]0;[<0.0001]0.0E+00;0.0000"

_INPUTS = (
    Input("failed_at_start", "Failed at the start", 0, Number("Units already failed at time 0 (j)", COUNT), "units"),
    Input("horizon", "Time to follow", None, Number("Empty: ten repair times", POSITIVE), UNIT, optional=True),
)
_CHARTS = (
    Chart(
        "States in the long run",
        Axis("Failed units"),
        Axis("Probability", low=0),
        [Series("", "steady.failed", "steady.covered"), Series("", "steady.failed", "steady.short")],
        "column",
    ),
    Chart(
        "The likeliest states in time",
        Axis("Time, [time_unit]", low=0),
        Axis("Probability", low=0),
        [Series("", "course.t", "course.states")],
    ),
)
_STEADY_TABLE = (
    Field("failed", "Failed units", "=[first_listed]+[#]-1", WHOLE),
    Field("idle", "Idle lines", "=MAX(0,[@failed]-spares)", WHOLE),
    Field("p", "Probability", f"{{=TABLE_ROWS({_STEADY},[first_listed]+1,{_LISTED})}}", _SMALL),
    Field("covered", "No line idle", '=IF([@idle]=0,[@p],"")', _SMALL),
    Field("short", "Lines idle", '=IF([@idle]>0,[@p],"")', _SMALL),
)


def _around_likeliest(states: int) -> str:
    """The first of this many states."""
    return f"=MAX(0,MIN([likeliest]-{states // 2},units+spares-{states - 1}))"


def _followed() -> Field:
    """The states in time, from one call: its result can be vast. A fleet with too few has its last one repeated."""
    headings = tuple(f'=MIN([first_followed]+{n},units+spares)&" failed"' for n in range(_FOLLOWED))
    return Field("states", headings, f"{{=TRANSPOSE(TABLE_ROWS({_IN_TIME},[followed.row]))}}", PROBABILITY)


def add(book: Book, workings: Sheet) -> None:
    sheet = book.sheet("States", "How many units are down", "For the equipment on the Summary.")
    sheet.inputs("Inputs", _INPUTS)
    sheet.charts("", _CHARTS, height=320)
    book.check("failed_at_start>units+spares", '"failed_at_start (sheet States) is more than units plus spares."')
    times = Field("t", "Time, [time_unit]", f"=IF(ISBLANK(horizon),10*repair_time,horizon)*(([#]-1)/{_STEPS})^2", TIME)
    sheet.table("course", "In time, equations (1) to (3)", _STEPS + 1, [times, _followed()])
    exists = "[first_listed]+[#]-1<=units+spares"
    unlisted = '="The chance of a state that is not listed is "&FIXED(MAX(0,1-SUM([steady.p])),4)&"."'
    sheet.table("steady", "In the long run, equations (6) to (10)", _LISTED, _STEADY_TABLE, unlisted, when=exists)
    values = [
        Value("likeliest", "Likeliest state", f"=MATCH(MAX({_STEADY}),{_STEADY},0)-1", WHOLE, "failed"),
        Value("first_listed", "First state listed", _around_likeliest(_LISTED), WHOLE, "failed"),
        Value("first_followed", "First state followed in time", _around_likeliest(_FOLLOWED), WHOLE, "failed"),
    ]
    workings.values("The states shown", values)
    row = Field("row", "Row of the result", "=MIN([first_followed]+[#]-1,units+spares)+1", WHOLE)
    workings.table("followed", "The states followed in time", _FOLLOWED, [row])
