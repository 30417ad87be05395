"""The Kaplan–Meier table, and its steps beside the fitted curve."""

from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Series, Sheet, Value, rows_of
from xlreliability.templates.kit.style import ANY_SIZE, PERCENT, TEXT, WHOLE
from xlreliability.templates.kit.words import amount
from xlreliability.templates.life_data.data import LOG

_STEPS, _CURVE_POINTS = 80, 41
_KEYS = ("time", "at_risk", "failures", "survival", "lower", "upper")
_HEADINGS = (f"Time, {UNIT}", "Units at risk", "Failures", "Still working", "Lower bound", "Upper bound")
_FORMATS = (ANY_SIZE, WHOLE, WHOLE, PERCENT, PERCENT, PERCENT)
_SINCE = f'IF([start]>0,"Of the units that reached "&{amount("[start]")}&" {UNIT}, the earliest entry. ","")'
_THINNED = f'IF([step_count]={_STEPS},"At most {_STEPS} steps are shown; KAPLAN_MEIER gives them all.","")'
CHART = Chart(
    "The data beside the fit",
    Axis(f"Time, {UNIT}", low=0),
    Axis("Share still working", "0.0##%", high=1),
    [Series("", "steps.t", "steps.survival"), Series("", "curve.t", "curve.survival")],
    caption=f"={_SINCE}&{_THINNED}",
)


def _fitted(time: str) -> str:
    """The fit's share still working, among the units that reached the earliest entry."""
    return f"EXP(MIN(0,([start]/[scale])^[shape]-EXP(MIN(6,[shape]*LN(MAX({time},1E-300)/[scale])))))"


def add(book: Book) -> None:
    about = "The share of units still working after each failure, with no distribution assumed."
    sheet = book.sheet("Kaplan-Meier", "=[estimator]", about, (120, *[148] * 6))
    fields = [
        Field(key, heading, f"=[@estimate.{key}]", form)
        for key, heading, form in zip(_KEYS, _HEADINGS, _FORMATS, strict=True)
    ]
    fields.append(Field("law", "=[law_name]", f"={_fitted('[@time]')}", PERCENT))
    sheet.table("km", "", _STEPS, fields, CHART.caption, when="AND([ready],[#]<=[step_count])")


def add_workings(sheet: Sheet) -> None:
    call = rows_of(f"KAPLAN_MEIER({LOG},confidence_level,entry,last_good,{_STEPS})", _STEPS, "[usable]=1")
    sheet.table("estimate", "What KAPLAN_MEIER gives", _STEPS, [Field("all", _KEYS, call, _FORMATS, columns=_KEYS)])
    start = "=IF(AND([usable]=1,N([late])=N([failures])+N([running])),MIN(entry),0)"
    sheet.values(
        "The Kaplan–Meier chart",
        [
            Value("estimator", "The estimate", '=IF(N([inspected])>0,"Turnbull\'s estimate","Kaplan–Meier")', TEXT),
            Value("step_count", "Its steps", "=IF([ready],COUNT([estimate.time]),0)", WHOLE),
            Value("start", "It starts at", start, ANY_SIZE, UNIT),
        ],
    )
    time = f"=IF([ready],1.1*[longest]*(([#]-1)/{_CURVE_POINTS - 1})^1.5,0)"
    survival = Field("survival", "=[law_name]", f"=IF([ready],{_fitted('[@t]')},1)", PERCENT)
    sheet.table("curve", "The curve", _CURVE_POINTS, [Field("t", f"Time, {UNIT}", time, ANY_SIZE), survival])

    # Two corners for each step. Rows to spare stay where the last unit was seen.
    end = "IF([ready],[longest],0)"

    def time_of(step: int) -> str:
        return f"=IF({step}>[step_count],{end},[estimate.time:{step}])"

    def level_after(step: int) -> str:
        return f"=IF({step}>[step_count],[^survival],[estimate.survival:{step}])"

    steps = range(1, _STEPS + 1)
    times = ["=0", *(time_of(step) for step in steps for _ in range(2)), f"={end}"]
    levels = ["=1", *(level for step in steps for level in ("=[^survival]", level_after(step))), "=[^survival]"]
    fields = [Field("t", f"Time, {UNIT}", times, ANY_SIZE), Field("survival", "=[estimator]", levels, PERCENT)]
    sheet.table("steps", "The steps", len(times), fields)
