"""The mean cumulative function, and what it says of the trend."""

from xlreliability.templates.kit import Axis, Chart, Field, Series, Sheet, Value
from xlreliability.templates.kit.style import BLUE, GREY, ORANGE, WHOLE
from xlreliability.templates.work_orders.calls import BAND, DATED, SHOWN, figure, whole

_POINTS = 150

VERDICT = (
    f'IF({figure("trend")}="unknown","Too few failures to judge a trend",'
    f'IF({figure("trend")}="none","The rate of failures shows no trend",'
    f'"Failures are becoming "&IF({figure("trend")}="rising","more","less")&" frequent"&IF({DATED},""," with age")))'
)
QUALIFIER = (
    f'IF(OR({figure("trend")}="none",N({figure("trend_clustered_p_value")})<0.05),"",'
    '", though clusters of failures could explain that")'
)
_SHAPE = (
    f'": shape "&FIXED({figure("trend_shape")},2)&" ("&FIXED({figure("trend_shape_lower")},2)&" to "&'
    f'FIXED({figure("trend_shape_upper")},2)&"), p "&'
    f'IF({figure("trend_p_value")}<0.001,"< "&FIXED(0.001,3),"= "&FIXED({figure("trend_p_value")},3))'
)
CHART = Chart(
    "Mean cumulative failures",
    Axis("Years from the start, or else age or reading", low=0),
    Axis("Failures of an asset", low=0),
    [
        Series("Mean", "curve.x", "curve.y", colour=BLUE),
        Series("", "curve.x", "curve.low", "dashes", GREY),
        Series("", "curve.x", "curve.high", "dashes", GREY, "nowhere"),
        Series("A steady rate", "steady.x", "steady.y", "dashes", ORANGE),
    ],
    caption=f'=IF({SHOWN},{VERDICT}&IF({figure("trend")}="unknown","",{_SHAPE}),"")',
)


def _across(time: str) -> str:
    """A date as years from the start, since an axis cannot change its format."""
    return f"IF({DATED},({time}-{figure('start')})/365.25,{time})"


def add_workings(sheet: Sheet) -> None:
    sheet.table("mcf", "The mean cumulative function", _POINTS, [whole("ORDERS_MCF", _POINTS)])
    sheet.values("How many points", [Value("steps", "Steps", f"=IF({SHOWN},COUNT([mcf.time]),0)", WHOLE)])

    def height(column: str, otherwise: str) -> str:
        cell = f"INDEX([mcf.{column}],[@row])"
        return f"=IF([@row]=0,0,IF(ISNUMBER({cell}),{cell},{otherwise}))"

    time = f"IF([@row]=0,N({figure('start')}),IF([#]>[steps]+1,{figure('end')},INDEX([mcf.time],[@row])))"
    fields = [
        Field("row", "Row", "=MIN([#]-1,[steps])", WHOLE),
        Field("x", "Across", f"=IF([steps]=0,0,{_across(time)})"),
        Field("y", "Mean", height("mcf", "0")),
        Field("low", BAND, height("lower", "[@y]")),
        Field("high", BAND, height("upper", "[@y]")),
    ]
    sheet.table("curve", "Its curve", _POINTS + 2, fields)
    ends = [Field(key, key, [f"=[curve.{key}:1]", f"=[curve.{key}:{_POINTS + 2}]"]) for key in "xy"]
    sheet.table("steady", "A steady rate", 2, ends)
