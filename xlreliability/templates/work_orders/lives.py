"""Each part's Weibull fit, and the probability plot of the chosen one."""

from xlreliability.models.plant.plan import Pattern
from xlreliability.templates.kit import UNIT, Book, Field, Series, Sheet, Value, weibull_paper
from xlreliability.templates.kit.style import BLUE, GREY, ORANGE, TEXT, WHOLE
from xlreliability.templates.kit.weibull_paper import OFF_THE_CHART, across, up
from xlreliability.templates.kit.words import quoted, typed_percent
from xlreliability.templates.work_orders.calls import BAND, LIFE, PART_SHOWN, SHOWN, Size, figure, whole

_POINTS = 120
_MEANINGS = {
    Pattern.WEAR_OUT: "Wears out",
    Pattern.RANDOM: "No wear-out shown",
    Pattern.EARLY: "Fails early, or mostly on a few assets",
    Pattern.TOO_FEW: "Too few failures to say",
    Pattern.COARSE: "The times are too coarse to say",
    Pattern.TREND: "A trend: not the lives of one part",
    Pattern.NO_PART: "Mere gaps: not the lives of one part",
}


def in_words(cell: str, words: dict[Pattern, str]) -> str:
    """A formula that gives the words for the pattern in a cell."""
    return "".join(f'IF({cell}="{p.value}",{quoted(text)},' for p, text in words.items()) + '""' + ")" * len(words)


CHART = weibull_paper.chart(
    "Weibull probability plot",
    [
        Series("Failures", "points.x", "points.y", "points", BLUE),
        Series("Weibull fit", "points.x", "points.line", colour=ORANGE),
        Series("", "points.x", "points.low", "dashes", GREY),
        Series("", "points.x", "points.high", "dashes", GREY, "nowhere"),
    ],
    f'=IF({SHOWN},{figure("part")}&". "&{in_words(figure("pattern"), _MEANINGS)},"")',
)


def sheet(book: Book) -> Sheet:
    about = "A Weibull fit for each part, to the times from one replacement to the next on the same asset."
    return book.sheet("Lives", "The lives of the parts", about, (170, 60, 80, *[66] * 3, *[56] * 3, *[66] * 3, 250))


def add(sheet: Sheet, workings: Sheet, size: Size) -> None:
    fields = [
        Field("part", "Part", "=[@parts.part]", TEXT),
        Field("failed", "Failed", "=[@parts.failed_lives]", WHOLE),
        Field("suspended", "Suspended", "=[@parts.suspended_lives]", WHOLE),
    ]
    for name, shown in (("scale", LIFE), ("shape", "0.00"), ("b10", LIFE)):
        for suffix, heading in (("", "Estimate"), ("_lower", "Lower bound"), ("_upper", "Upper bound")):
            fields.append(Field(name + suffix, heading, f"=[@parts.{name}{suffix}]", shown))
    fields.append(Field("pattern", "What the lives show", f"={in_words('[@parts.pattern]', _MEANINGS)}", TEXT))
    note = (
        "A life is suspended if the part was replaced on purpose or still runs. 63% of parts fail by the scale, and "
        "10% by B10. A part wears out if the shape's lower bound is above 1. Where there is a trend, or no part is "
        "named, the gaps between failures are not the lives of one part: the fit only describes them."
    )
    bands = [("", 1), ("Lives", 2), (f"Scale, {UNIT}", 3), ("Shape", 3), (f"B10, {UNIT}", 3), ("", 1)]
    title = f'="With "&{typed_percent("confidence_level")}&" bounds"'
    sheet.table("fits", title, size.part_rows, fields, note, PART_SHOWN, bands)
    _add_plot(workings)


def _add_plot(sheet: Sheet) -> None:
    sheet.table("plot", "The probability plot", _POINTS, [whole("ORDERS_PLOT", _POINTS)])
    sheet.values("How many points", [Value("plotted", "Points", f"=IF({SHOWN},COUNT([plot.time]),0)", WHOLE)])
    times, shares = (("MIN([plot.time])", "1.01*MAX([plot.time])"), ("MIN([plot.cdf])", "MAX([plot.cdf])"))
    weibull_paper.add_axes(sheet, "[plotted]>0", times, shares)

    def placed(key: str, heading: str, column: str) -> Field:
        cell = f"INDEX([plot.{column}],MIN([#],[plotted]))"
        place = across(cell) if key == "x" else up(f"LN(-LN(1-MAX(1E-15,MIN(1-1E-15,N({cell})))))")
        return Field(key, heading, f"=IF([plotted]=0,{OFF_THE_CHART},{place})")

    fields = [
        placed("x", "Across", "time"),
        placed("y", "Up", "cdf"),
        placed("line", "Line", "fitted"),
        placed("low", BAND, "lower"),
        placed("high", BAND, "upper"),
    ]
    sheet.table("points", "Its points", _POINTS, fields)
