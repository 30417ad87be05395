"""The Kaplan–Meier table, and its steps beside the fitted curve."""

from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Series, Sheet, Value, rows_of
from xlreliability.templates.kit.style import ANY_SIZE, PERCENT, WHOLE
from xlreliability.templates.life_data.data import LOG

MOST_POINTS = 100
_CURVE_POINTS = 41
_TABLE = f"KAPLAN_MEIER({LOG},confidence_level)"
CHART = Chart(
    "Kaplan–Meier beside the law",
    Axis(f"Time, {UNIT}", low=0),
    Axis("Share still working", "0.0##%", high=1),
    [
        Series("Kaplan–Meier: no law assumed", "steps.t", "steps.survival"),
        Series("", "curve.t", "curve.survival"),
    ],
    caption=f'=IF([step_count]>{MOST_POINTS},"Drawn through {MOST_POINTS} of "&FIXED([step_count],0)&" steps","")',
)


def chosen(total: str) -> str:
    """The formula for which of `total` things a row shows: all that fit, or else the ends and a spread of the rest."""
    early, late = "([#]-1)^3", f"({MOST_POINTS}-[#])^3"
    return f"=MAX(1,MIN({total},[#]+ROUND(MAX(0,{total}-{MOST_POINTS})*{early}/({early}+{late}),0)))"


def add(book: Book) -> None:
    about = "The share of units still working after each failure, with no law assumed. It allows for suspensions."
    sheet = book.sheet("Kaplan-Meier", "Kaplan–Meier", about, (120, *[148] * 6))
    keys = ("time", "at_risk", "failures", "survival", "lower", "upper")
    headings = (f"Time, {UNIT}", "Units at risk", "Failures", "Still working", "Lower bound", "Upper bound")
    table = rows_of(_TABLE, "[picks.step]+1", "[ready]")
    fields = [
        Field("all", headings, table, (ANY_SIZE, WHOLE, WHOLE, PERCENT, PERCENT, PERCENT), columns=keys),
        Field("law", "=[law_name]", "=EXP(-MIN(700,([@time]/[scale])^[shape]))", PERCENT),
    ]
    note = f"Of more than {MOST_POINTS} failure times, {MOST_POINTS} are shown. KAPLAN_MEIER gives them all."
    sheet.table("km", "", MOST_POINTS, fields, note, when="[#]<=[step_count]")


def add_workings(sheet: Sheet) -> None:
    sheet.values(
        "The Kaplan–Meier chart",
        [
            Value("step_count", "Failure times", f"=IF([ready],ROWS({_TABLE})-1,0)", WHOLE),
            Value("steps_shown", "Those shown", f"=MIN([step_count],{MOST_POINTS})", WHOLE),
        ],
    )
    time = f"=IF([ready],1.1*[longest]*(([#]-1)/{_CURVE_POINTS - 1})^1.5,0)"
    survival = "{=IF([ready],WEIBULL_P([curve.t],[scale],[shape]),1)}"
    fields = [Field("t", "Time, h", time, ANY_SIZE), Field("survival", "=[law_name]", survival, PERCENT)]
    sheet.table("curve", "The curve", _CURVE_POINTS, fields)

    # Two corners for each step. Rows to spare stay where the last unit was seen.
    def time_of(step: int) -> str:
        return f"=IF({step}>[steps_shown],N([longest]),[km.time:{step}])"

    def level_after(step: int) -> str:
        return f"=IF({step}>[steps_shown],[^survival],[km.survival:{step}])"

    steps = range(1, MOST_POINTS + 1)
    times = ["=0", *(time_of(step) for step in steps for _ in range(2)), "=N([longest])"]
    levels = ["=1", *(level for step in steps for level in ("=[^survival]", level_after(step))), "=[^survival]"]
    fields = [Field("t", "Time, h", times, ANY_SIZE), Field("survival", "Kaplan–Meier", levels, PERCENT)]
    sheet.table("steps", "The steps", len(times), fields)
