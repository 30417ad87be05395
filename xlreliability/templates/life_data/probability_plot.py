"""Weibull paper. No spreadsheet has a probability axis, so the chart runs from 0 to 1 and cells rule and label it."""

from xlreliability.templates.kit import Field, Series, Sheet, Value
from xlreliability.templates.kit.style import ANY_SIZE, BLUE, GREY, ORANGE, PERCENT, WHOLE
from xlreliability.templates.kit.weibull_paper import OFF_THE_CHART, across, add_axes, chart, up
from xlreliability.templates.kit.words import typed_percent
from xlreliability.templates.life_data.data import LOG
from xlreliability.templates.life_data.fit import WITH_BOUNDS, array
from xlreliability.templates.life_data.kaplan_meier import MOST_POINTS, chosen

_TIME_MARKS, _LOW_MARKS, _BAND_POINTS = 10, 4, 21
_SHARES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.632, 0.9, 0.99)
# PLOT_POSITIONS gives a row for each failed unit. Beyond this many, Kaplan–Meier's far fewer rows differ little.
_MOST_RANKED = 5000

_POINTS = (
    f'IF([failures]=0,"No failures to plot",IF([ranked],"Median ranks","Kaplan–Meier estimates")'
    f'&IF([point_count]>{MOST_POINTS},": {MOST_POINTS} of "&FIXED([point_count],0)&" are plotted",""))'
)
CHART = chart(
    "Weibull probability plot",
    [
        Series("Failures", "points.x", "points.y", "points", BLUE),
        Series("", "band.x", "band.line", colour=ORANGE),
        Series("", "band.x", "band.low", "dashes", GREY),
        Series("", "band.x", "band.high", "dashes", GREY),
    ],
    caption=f'=IF([ready],{_POINTS}&IF([fitted],". The law suits the data if the points follow its line.",""),"")',
)


def add_workings(sheet: Sheet) -> None:
    times = ("MIN([km.time:1],[b10])", "MAX([longest],IF([fitted],0,[scale]))")
    shares = ("IF([point_count]=0,1,[points.share:1])", f"[points.share:{MOST_POINTS}]")
    add_axes(sheet, "[ready]", times, shares)
    _band(sheet)
    _points(sheet)


def _band(sheet: Sheet) -> None:
    def edge(key: str, side: str, survival: str) -> Field:
        name = f'=IF([fitted],"{side} end of the "&{typed_percent("confidence_level")}&" band","No band")'
        height = up(f"LN(-LN(MAX(1E-300,MIN(1-1E-15,{survival}))))")
        return Field(key, name, f"=IF(ISNUMBER({survival}),{height},{OFF_THE_CHART})")

    bounds = array("[fitted]", f"LIFE_P_BOUNDS([band.t],{WITH_BOUNDS})")
    fields = [
        Field("x", "Across", f"=([#]-1)/{_BAND_POINTS - 1}"),
        Field("t", "Time, h", "=[left]*([right]/[left])^[@x]", ANY_SIZE),
        Field("all", ("Working", "At least", "At most"), bounds, PERCENT, columns=("working", "least", "most")),
        Field("line", "=[law_name]", f"=IF([ready],{up('[shape]*LN([@t]/[scale])')},{OFF_THE_CHART})"),
        edge("low", "Lower", "[@most]"),
        edge("high", "Upper", "[@least]"),
    ]
    sheet.table("band", "Its line and band", _BAND_POINTS, fields)


def _points(sheet: Sheet) -> None:
    # A last step down to 0 has no place on this paper.
    steps = "[step_count]-(MIN([km.survival])=0)"
    sheet.values(
        "How many points",
        [
            Value("ranked", "Median ranks are used", f"=AND(N([failures])>0,N([failures])<={_MOST_RANKED})", "General"),
            Value("point_count", "Points", f"=IF(N([failures])=0,0,IF([ranked],[failures],{steps}))", WHOLE),
            Value("last_step", "Last step that can be plotted", '=COUNTIF([km.survival],">0")', WHOLE),
        ],
    )
    ranks = array("[ranked]", f"INDEX(PLOT_POSITIONS({LOG}),[picks.failure]+1,{{1,3}})")
    fields = [
        Field("step", "Kaplan–Meier step", chosen("[step_count]"), WHOLE),
        Field("failure", "Failure", chosen("N([failures])"), WHOLE),
        Field("all", ("Time, h", "Median rank"), ranks, (ANY_SIZE, PERCENT), columns=("time", "rank")),
    ]
    sheet.table("picks", "Which are shown", MOST_POINTS, fields)
    step = "MIN([#],[last_step])"
    time = f"IF([ranked],[@picks.time],INDEX([km.time],{step}))"
    share = f"=IF([point_count]=0,0,IF([ranked],[@picks.rank],1-INDEX([km.survival],{step})))"
    fields = [
        Field("share", "Share failed", share, PERCENT),
        Field("x", "Across", f"=IF([point_count]=0,{OFF_THE_CHART},{across(time)})"),
        Field("y", "Up", f"=IF([point_count]=0,{OFF_THE_CHART},{up('LN(-LN(1-[@share]))')})"),
    ]
    sheet.table("points", "The points", MOST_POINTS, fields)
