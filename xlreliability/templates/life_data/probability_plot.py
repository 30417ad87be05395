"""The Weibull probability plot: the pooled fit with its band, and each mode and group with its own line."""

from xlreliability.functions.life_subsets import MOST_RANKED
from xlreliability.templates.kit import UNIT, Field, Series, Sheet, array, rows_of
from xlreliability.templates.kit.style import ANY_SIZE, BLUE, GREY, MANY_COLOURS, NUMBER, ORANGE, PERCENT
from xlreliability.templates.kit.weibull_paper import OFF_THE_CHART, across, add_axes, chart, log_hazard, up
from xlreliability.templates.kit.words import typed_percent
from xlreliability.templates.life_data.data import LOG, WHOLE_LOG
from xlreliability.templates.life_data.fit import WITH_BOUNDS
from xlreliability.templates.life_data.ranking import mixed_share_failed

_BAND_POINTS, _MOST_POINTS, _POINTS_EACH = 21, 100, 25
# With more than this, the band is the same to a pixel by any method, and the quickest is used.
_MANY_FAILURES = 20_000
_PLOTTED = len(MANY_COLOURS)
_KEYS = ("name", "time", "share", "scale", "shape")

_POINTS = (
    f'IF([inspected]>0,"Turnbull\'s estimates",IF([failures]>{MOST_RANKED},"Kaplan–Meier estimates","Median ranks"))'
)
_WHOLE = (
    f'IF([failures]>{_MOST_POINTS},": at most {_MOST_POINTS} are plotted","")'
    '&IF([mixed]=1,". The blue curve is the mixture of two populations.",'
    'IF([fitted]=1,". The distribution suits the data if the points follow its line.",""))'
)
_EACH = (
    f'", at most {_POINTS_EACH} for each mode or group, with its own fit"'
    f'&IF([mode_count]+[group_count]>{_PLOTTED},". These {_PLOTTED} have the most failures.",".")'
)
CHART = chart(
    "Weibull probability plot",
    [
        Series("Failures", "points.x", "points.y", "points", BLUE),
        Series("", "band.x", "band.line", colour=ORANGE),
        Series("", "band.x", "band.low", "dashes", GREY),
        Series("", "band.x", "band.high", "dashes", GREY, named="nowhere"),
        Series("", "band.x", "band.both", colour=BLUE, named="nowhere"),
        *(
            series
            for n, colour in enumerate(MANY_COLOURS)
            for series in (
                Series("", f"spots{n}.x", f"spots{n}.y", "points", colour, named="nowhere"),
                Series("", f"line{n}.x", f"line{n}.y", colour=colour, named="at its end"),
            )
        ),
    ],
    caption=f'=IF([ready],IF([failures]=0,"No failures to plot",{_POINTS}&IF([split]=1,{_EACH},{_WHOLE})),"")',
)


def add_workings(sheet: Sheet) -> None:
    # Only one of the two calls is made.
    for key, title, rows, call, when in (
        ("all", "The whole log", _MOST_POINTS, f"{LOG},entry,last_good,,,{_MOST_POINTS}", "[usable]>[split]"),
        ("each", "Each", _PLOTTED * _POINTS_EACH, f"{WHOLE_LOG},{_POINTS_EACH},{_PLOTTED}", "[split]=1"),
    ):
        points = Field("points", _KEYS, rows_of(f"PLOT_POINTS({call})", rows, when), NUMBER, columns=_KEYS)
        sheet.table(key, f"{title}, as PLOT_POINTS gives it", rows, [points])
    times = ("MIN([all.time],[each.time],[b10])", "MAX([longest],IF([fitted]=1,0,[scale]))")
    add_axes(sheet, "[drawn]=1", times, ("MIN([all.share],[each.share],1)", "MAX([all.share],[each.share],0)"))
    _band(sheet)
    sheet.table("points", "The points", _MOST_POINTS, _spots("[@all.time]", "[@all.share]"))
    for n in range(_PLOTTED):
        _subset(sheet, n)


def _shown(when: str, formula: str) -> str:
    return f"=IF(AND([ready],{when}),{formula},{OFF_THE_CHART})"


def _spots(time: str, share: str) -> list[Field]:
    exists = f"ISNUMBER({time})"
    return [Field("x", "Across", _shown(exists, across(time))), Field("y", "Up", _shown(exists, up(log_hazard(share))))]


def _subset(sheet: Sheet, n: int) -> None:
    """Its points, and the stretch of its line that lies within the chart, so that the name at its end does too."""
    first = n * _POINTS_EACH
    time, share = (f"INDEX([each.{key}],{first}+[#])" for key in ("time", "share"))
    sheet.table(f"spots{n}", f"Points of mode or group {n + 1}", _POINTS_EACH, _spots(time, share))
    name, scale, shape = (f"[each.{key}:{first + 1}]" for key in ("name", "scale", "shape"))
    span = "LN([right]/[left])"

    def at(height: float) -> str:
        return f"(([bottom]+{height}*([top]-[bottom]))/{shape}+LN({scale}/[left]))/{span}"

    fitted = f"ISNUMBER({scale})"
    ends = [_shown(fitted, f"MAX(0,{at(0)})"), _shown(fitted, f"MIN(0.9999,{at(0.96 - 0.04 * (n % 4))})")]
    height = up(f"{shape}*([@x]*{span}-LN({scale}/[left]))")
    heading = f'=IF(AND([ready],{fitted}),"  "&{name}," ")'
    sheet.table(
        f"line{n}",
        f"Line of mode or group {n + 1}",
        2,
        [Field("x", "Across", ends), Field("y", heading, _shown(fitted, height))],
    )


def _band(sheet: Sheet) -> None:
    banded = "[fitted]>[overturned]"

    def edge(key: str, name: str, survival: str) -> Field:
        height = up(f"LN(-LN(MAX(1E-300,MIN(1-1E-15,{survival}))))")
        return Field(key, name, _shown(f"{banded},ISNUMBER({survival})", height))

    quickest = WITH_BOUNDS.replace("[method]", f'IF([failures]>{_MANY_FAILURES},"fisher",[method])')
    bounds = array(f"LIFE_P_BOUNDS([band.t],{quickest})", banded)
    mixed = "[mixed]>[split],ISNUMBER([mixture.estimate:1])"
    height = up(log_hazard(f"MAX(1E-12,MIN(1-1E-12,{mixed_share_failed('[@t]')}))"))
    fields = [
        Field("x", "Across", f"=([#]-1)/{_BAND_POINTS - 1}"),
        Field("t", f"Time, {UNIT}", "=[left]*([right]/[left])^[@x]", ANY_SIZE),
        Field("all", ("Working", "At least", "At most"), bounds, PERCENT, columns=("working", "least", "most")),
        Field("line", '=[law_name]&IF([split]=1,", all together","")', _shown("TRUE", up("[shape]*LN([@t]/[scale])"))),
        edge("low", f'=IF({banded},{typed_percent("confidence_level")}&" band","No band")', "[@most]"),
        edge("high", "Its upper end", "[@least]"),
        Field("both", "Two populations", _shown(mixed, height), NUMBER),
    ]
    sheet.table("band", "Its line and band", _BAND_POINTS, fields)
