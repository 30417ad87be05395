"""Exponential and Weibull probability paper, with a least-squares line in place of the paper's ruler."""

from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Series, Sheet, Value, rows_of
from xlreliability.templates.kit.style import NUMBER, PROBABILITY, RATE, TIME, WHOLE
from xlreliability.templates.pump_drive.data import RAW

_MOST_POINTS = 40
_COLUMNS = {
    "t": ("Time, [time_unit]", TIME),
    "survival": ("Working P", PROBABILITY),
    "h": ("−ln P", NUMBER),
    "x": ("ln t", NUMBER),
    "y": ("ln(−ln P)", NUMBER),
}
_CHARTS = (
    Chart(
        "Exponential paper",
        Axis("Time, [time_unit]", low=0),
        Axis("−ln P: 1 is 63.2% failed", low=0),
        [Series("Data", "plotted.t", "plotted.h", "points"), Series("Line", "lines.t", "lines.h")],
    ),
    Chart(
        "Weibull paper",
        Axis("ln of the time in [time_unit]"),
        Axis("ln(−ln P): 0 is 63.2% failed"),
        [Series("Data", "plotted.x", "plotted.y", "points"), Series("Line", "lines.x", "lines.y")],
    ),
)
_READINGS = (
    Value(
        "exponential_632",
        "Exponential: time at 63.2% failed",
        "=SUMSQ([points.t])/SUMPRODUCT([points.t],[points.h])",
        TIME,
        UNIT,
    ),
    Value("exponential_rate", "Exponential: failure rate", "=1/[exponential_632]", RATE, "1/[time_unit]"),
    Value("life_632", "Weibull: time at 63.2% failed (η)", "=EXP(-[intercept]/[slope])", TIME, UNIT, "Equation (7)"),
    Value("life_934", "Weibull: time at 93.4% failed", "=EXP((1-[intercept])/[slope])", TIME, UNIT),
    Value("line_shape", "Weibull: shape (β)", "=WEIBULL_SHAPE([life_632],[life_934])", NUMBER, "", "Equation (8)"),
)


def add(book: Book) -> None:
    sheet = book.sheet(
        "Probability paper",
        "Probability paper",
        "A distribution suits the data if the points lie along a line on its paper.",
    )
    sheet.charts("", _CHARTS)
    sheet.values(
        "Read from the lines", _READINGS, "For comparison: the Summary uses maximum likelihood, which is more accurate."
    )
    # With no running units or counts the ranks are plain, which spares reading the whole log.
    time = "IF([plain],SMALL(times,[@place]),[@ranks.time])"
    failed = "IF([plain],([@place]-0.3)/([lives]+0.4),[@ranks.cdf])"
    formulas = {
        "t": f"=IF([raw],{time},INDEX([table_1.upper],[@place]))",
        "survival": f"=1-IF([raw],{failed},INDEX([table_1.cdf],[@place]))",
        "h": "=-LN([@survival])",
        "x": "=LN([@t])",
        "y": "=LN([@h])",
    }
    place = "=IF([raw],1+ROUND(([#]-1)*([available]-1)/MAX(1,[shown]-1),0),COUNTIF([table_1.cdf],0)+[#])"
    fields = [Field("place", '=IF([raw],"Failure, in order of time","Interval")', place, WHOLE)]
    fields += [Field(key, heading, formulas[key], form) for key, (heading, form) in _COLUMNS.items()]
    note = (
        "Counts are plotted at their intervals' ends. Raw times take median ranks that allow for running units; "
        f"of more than {_MOST_POINTS} failures, {_MOST_POINTS} evenly spread ones are plotted and give the lines."
    )
    sheet.table("points", "The points", _MOST_POINTS, fields, note, when="[#]<=[shown]")


def add_workings(sheet: Sheet) -> None:
    available = '=IF([raw],[failures],COUNTIF([table_1.cdf],"<1")-COUNTIF([table_1.cdf],0))'
    sheet.values(
        "Probability paper",
        [
            Value("available", "Points", available, WHOLE),
            Value("shown", "Points plotted", f"=MIN([available],{_MOST_POINTS})", WHOLE),
            Value("first_point", "Earliest", "=MIN([points.t])", TIME, UNIT),
            Value("last_point", "Latest", "=MAX([points.t])", TIME, UNIT),
            Value("slope", "Slope on Weibull paper", "=SLOPE([points.y],[points.x])"),
            Value("intercept", "Intercept", "=INTERCEPT([points.y],[points.x])"),
        ],
    )
    ranks = rows_of(f"PLOT_POSITIONS({RAW})", "[ranks.row]", "AND([raw],NOT([plain]))")
    fields = [
        Field("row", "Row", "=N([@points.place])+1", WHOLE),
        Field("all", ("Time, [time_unit]", "Rank", "Share failed", "x", "y"), ranks, columns=("time", "rank", "cdf")),
    ]
    sheet.table("ranks", "Median ranks", _MOST_POINTS, fields)
    lines = [
        Field("t", "Time, [time_unit]", [0, "=[last_point]"], TIME),
        Field("h", "−ln P", "=[@t]*[exponential_rate]"),
        Field("x", "ln t", ["=LN([first_point])", "=LN([last_point])"]),
        Field("y", "ln(−ln P)", "=[intercept]+[slope]*[@x]"),
    ]
    sheet.table("lines", "The ends of the lines", 2, lines)
    plotted = [
        Field(key, heading, f"=INDEX([points.{key}],MIN([#],[shown]))", form)
        for key, (heading, form) in _COLUMNS.items()
    ]
    sheet.table("plotted", "The points, with the last repeated", _MOST_POINTS, plotted)
