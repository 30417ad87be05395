"""Each level's failures on the probability paper of the chosen distribution, with the regression's parallel lines."""

from xlreliability.templates.kit import Field, Series, Sheet, Value, rows_of
from xlreliability.templates.kit.style import MANY_COLOURS, NAVY, NUMBER, WHOLE
from xlreliability.templates.kit.weibull_paper import OFF_THE_CHART, across, add_axes, chart, log_hazard, up

_POINTS_EACH, _PLOTTED = 25, len(MANY_COLOURS)
_KEYS = ("key", "time", "share", "scale", "shape")

CHART = chart(
    "Probability plot by level",
    [
        *(
            series
            for n, colour in enumerate(MANY_COLOURS)
            for series in (
                Series("", f"spots{n}.x", f"spots{n}.y", "points", colour, named="nowhere"),
                Series("", f"line{n}.x", f"line{n}.y", colour=colour, named="at its end"),
            )
        ),
        Series("", "use_line.x", "use_line.y", "dashes", NAVY, named="at its end"),
    ],
    caption='=IF([ready],"Median ranks on "&[law_name]&" paper. The model suits if each level follows its line."'
    f'&IF([level_count]>{_PLOTTED}," These {_PLOTTED} levels have the most failures.",""),"")',
)


def _height(share: str) -> str:
    return f"IF([lognormal]=1,NORMSINV({share}),IF([weibull]=1,{log_hazard(share)},LN({share}/(1-{share}))))"


def _shown(exists: str, formula: str) -> str:
    return f"=IF(AND([ready],ISNUMBER({exists})),{formula},{OFF_THE_CHART})"


def add_workings(sheet: Sheet) -> None:
    use_b10 = '=IF(SUMPRODUCT(--([plotted.name]=[use_name]))>0,"",[lives.estimate:1])'
    sheet.values(
        "The paper",
        [
            Value("weibull", "It is Weibull's (1 is yes)", '=IF(TRIM(distribution)="weibull",1,0)', WHOLE),
            Value("law_name", "Its name", '=IF([weibull]=1,"Weibull",IF([lognormal]=1,"lognormal","log-logistic"))'),
            Value("use_b10", "B10 in use, unless a level has that line", use_b10),
            Value("tenth", "The height of B10", f"={_height('0.1')}"),
        ],
    )
    groups = 'IF(stresses="","",stresses&"|"&second_stresses)'
    call = f"PLOT_POINTS(times,failed,counts,,,,{groups},{_POINTS_EACH},{_PLOTTED})"
    rows = _PLOTTED * _POINTS_EACH
    sheet.table("each", "The points", rows, [Field("all", _KEYS, rows_of(call, rows, "[tabled]=1"), columns=_KEYS)])
    times = ("MIN([each.time],[levels.fitted_b10],[lives.estimate:1])", "MAX([longest],2*[lives.estimate:1])")
    add_axes(sheet, "[ready]", times, ("MIN([each.share],1)", "MAX([each.share],0)"), _height)
    # Without TRIM, Calc finds no text of a function's result equal to any other.
    level = f'=IFERROR(MATCH(TRIM(INDEX([each.key],1+{_POINTS_EACH}*([#]-1))),[levels.key],0),"")'
    fields = [
        Field("level", "Level", level, WHOLE),
        *(
            Field(key, key, f'=IF(ISNUMBER([@level]),INDEX([levels.{key}],[@level]),"")')
            for key in ("name", "fitted_b10")
        ),
    ]
    sheet.table("plotted", "Their levels", _PLOTTED, fields)
    for n in range(_PLOTTED):
        time, share = (f"INDEX([each.{key}],{n * _POINTS_EACH}+[#])" for key in ("time", "share"))
        fields = [Field("x", "Across", _shown(time, across(time))), Field("y", "Up", _shown(time, up(_height(share))))]
        sheet.table(f"spots{n}", f"Level {n + 1}", _POINTS_EACH, fields)
        name, b10, number = (f"[plotted.{key}:{n + 1}]" for key in ("name", "fitted_b10", "level"))
        _line(sheet, f"line{n}", name, b10, f"0.98-0.04*MOD(N({number}),5)*([level_count]>4)")
    _line(sheet, "use_line", '"In use"', "[use_b10]", "0.98")


def _line(sheet: Sheet, key: str, name: str, b10: str, reach: str) -> None:
    """A line through B10 that ends inside the chart, at most `reach` of the way up, so that its name shows."""
    span = "LN([right]/[left])"

    def at(height: str) -> str:
        return f"{across(b10)}+([bottom]+({height})*([top]-[bottom])-[tenth])/[slope]/{span}"

    ends = [_shown(b10, f"MAX(0,{at('0')})"), _shown(b10, f"MIN(0.99,{at(reach)})")]
    height = up(f"[tenth]+[slope]*([@x]-{across(b10)})*{span}")
    heading = f'=IF(AND([ready],ISNUMBER({b10})),{name}," ")'
    sheet.table(key, "", 2, [Field("x", "Across", ends), Field("y", heading, _shown(b10, height), NUMBER)])
