"""B10 against one stress, with its band. The other stress is held at its level in use."""

from xlreliability.templates.accelerated_test.fit import MODEL, MOST_LEVELS
from xlreliability.templates.accelerated_test.stresses import BOTH, FIRST, SECOND, name_pair
from xlreliability.templates.kit import UNIT, Axis, Chart, Field, Series, Sheet, Value, array
from xlreliability.templates.kit.style import ANY_SIZE, BLUE, GREY, ORANGE, RED, WHOLE
from xlreliability.templates.kit.words import typed_percent

_POINTS = 17
_BOUNDS = ("life", "lower", "upper")


def _charted(first: str, second: str) -> str:
    return f"IF([charted]=1,{first},{second})"


_NAME = _charted(*(f'"{each.title}"&IF(ISBLANK({each.unit}),""," in "&{each.unit})' for each in BOTH))
_HELD = _charted(SECOND.told(SECOND.use), FIRST.told(FIRST.use))
CHART = Chart(
    "Life against stress",
    Axis("Stress"),
    Axis(f"B10, {UNIT}", "[>=1]#,##0;General", log=True),
    [
        Series("Each level on its own", "dots.x", "dots.y", "points", BLUE),
        Series("Fitted B10", "curve.x", "curve.middle", colour=ORANGE),
        Series("", "curve.x", "curve.low", "dashes", GREY),
        Series("", "curve.x", "curve.high", "dashes", GREY, named="nowhere"),
        Series("In use", "in_use.x", "in_use.y", "points", RED),
    ],
    caption=f'=IF([ready],{_NAME}&IF([two]=1,". The line is for "&{_HELD}&", and the points are moved there.",""),"")',
)


def _drawn(formula: str) -> str:
    """1 stands in where there is nothing to draw, since the axis is logarithmic."""
    return f"=IF([ready],{formula},1)"


def add_workings(sheet: Sheet) -> None:
    def end(pick: str) -> str:
        ends = (f"{pick}([levels.stress{stress.number}],{stress.use})" for stress in BOTH)
        return f"=IF([tabled]=1,{_charted(*ends)},0)"

    sheet.values(
        "The stress on the chart",
        [
            Value("charted", "Which", "=IF([charted_stress.ok],MIN(charted_stress,1+[two]),1)", WHOLE),
            Value("least_stress", "From", end("MIN")),
            Value("most_stress", "To", end("MAX")),
            Value(
                "first_failing", "A level with failures", "=IFERROR(MATCH(MIN([levels.own_b10]),[levels.own_b10],0),1)"
            ),
        ],
    )
    band = f'=IFERROR({typed_percent("confidence_level")}&" bounds","Bounds")'
    lives = array(f"LIFE_REGRESSION_AT(0.9,[curve.both],{MODEL},confidence_level)", "[tabled]=1")
    fields = [
        Field("x", "Stress", f"=[least_stress]+([most_stress]-[least_stress])*([#]-1)/{_POINTS - 1}"),
        Field("stress1", FIRST.title, f"={_charted('[@x]', FIRST.use)}"),
        Field("stress2", SECOND.title, f"={_charted(SECOND.use, '[@x]')}"),
        Field("all", _BOUNDS, lives, ANY_SIZE, columns=_BOUNDS),
        *(
            Field(key, heading, _drawn(f"IF(N([@{bound}])>0,[@{bound}],[lives.estimate:1])"), ANY_SIZE)
            for key, heading, bound in (
                ("middle", "B10", "life"),
                ("low", band, "lower"),
                ("high", "Upper", "upper"),
            )
        ),
    ]
    sheet.table("curve", "B10 and its band", _POINTS, fields)
    name_pair(sheet.book, "curve.both", "curve.stress1")

    # A level with no failures, and each spare row, repeats a point.
    def of_level(key: str) -> str:
        return f"INDEX([levels.{key}],[@level])"

    first, second = (
        f"[fit.estimate:{each.number + 1}]*({each.x(each.use)}-{each.x(of_level(f'stress{each.number}'))})"
        for each in BOTH
    )
    fields = [
        Field("level", "Level", "=IF(ISNUMBER([@levels.own_b10]),[#],[first_failing])", WHOLE),
        Field("x", "Stress", _drawn(_charted(of_level("stress1"), of_level("stress2")))),
        Field("y", "B10", _drawn(f"{of_level('own_b10')}*IF([two]=1,EXP({_charted(second, first)}),1)"), ANY_SIZE),
    ]
    sheet.table("dots", "Each level's own B10", MOST_LEVELS, fields)
    fields = [
        Field("x", "Stress", _drawn(_charted(FIRST.use, SECOND.use))),
        Field("y", "B10", _drawn("[lives.estimate:1]"), ANY_SIZE),
    ]
    sheet.table("in_use", "In use", 1, fields)
