"""The first sheet: the answer for the string and for one part, and the inputs."""

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.domains import NON_NEGATIVE, OPEN_PROBABILITY, POSITIVE
from xlreliability.templates.kit import TIME_UNIT, UNIT, Axis, Book, Chart, Input, Series, Value
from xlreliability.templates.kit.style import PERCENT, TIME
from xlreliability.templates.kit.words import amount, duration, percent, typed_percent

_ANSWER = (
    f'"In the long run the string is down "&{percent("result_downtime")}&" of the time. From new, it runs "'
    f'&{duration("result_first_failure")}&" on average before a part fails. The part that costs the most is "'
    f'&result_worst_part&", with "&ROUND(100*result_worst_share,0)&"% of the downtime. For "&[part]&" alone to be down '
    f'at most "&{typed_percent("downtime_target")}&" of the time, its repairs may average "'
    f'&{amount("result_longest_repair")}&" [time_unit]; they take "&{amount("[part_repair]")}&" [time_unit]."'
)


def _of_part(column: str) -> str:
    return f"=INDEX([downtime.{column}],[part_row])"


_STRING = (
    Value(
        "result_downtime",
        "Downtime in the long run",
        "=[string_downtime]",
        PERCENT,
        "of the time",
        "The string stops while any part is repaired",
    ),
    Value(
        "result_first_failure", "Mean time to the first failure", "=[string_mean]", TIME, UNIT, "All parts start as new"
    ),
    Value("result_worst_part", "Costliest part", "=[ranked.name:1]", "General"),
    Value("result_worst_share", "Its share of the downtime", "=[ranked.share:1]", PERCENT),
)
_PART = (
    Value(
        "result_part_downtime", "Downtime in the long run", _of_part("steady"), PERCENT, "of the time", "Equation (1)"
    ),
    Value(
        "result_paper_downtime",
        "Early downtime, by the paper",
        _of_part("paper"),
        PERCENT,
        "chance",
        "Equation (5), at the age that the survival level gives",
    ),
    Value(
        "result_exact_downtime",
        "Early downtime, exact",
        _of_part("exact"),
        PERCENT,
        "chance",
        "At the same age. Equation (5) overstates it under wear-out",
    ),
    Value(
        "result_cycle_downtime",
        "Downtime over the duty cycle",
        _of_part("cycle"),
        PERCENT,
        "of the time",
        "Repairs and the planned stop together",
    ),
    Value("result_longest_repair", "Longest repair for the target", _of_part("limit"), TIME, UNIT, "In the long run"),
)
_CHARTS = (
    Chart(
        "Where the string's downtime comes from",
        Axis("Part"),
        Axis("Share of the downtime", "0%", low=0),
        [Series("Share", "ranked.name", "ranked.share")],
        "bar",
        '=IF(COUNT([downtime.share])>ROWS([ranked.share]),"The "&ROWS([ranked.share])&" costliest parts","All parts")',
    ),
    Chart(
        "The paper's downtime beside the exact one",
        Axis("Time from new, [time_unit]", low=0),
        Axis("Chance of being under repair", "0.0%", low=0),
        [
            Series("Exact", "course.t", "course.exact"),
            Series("Equations (4) and (5)", "course.t", "course.paper", "dashes"),
        ],
        caption="=[part]",
    ),
)
_INPUTS = (
    TIME_UNIT,
    Input(
        "chosen_part",
        "Part to look at",
        None,
        Labels("A name from the Parts sheet. Empty: the costliest"),
        "name",
        optional=True,
        pick_from="part_names",
    ),
    Input(
        "survival",
        "Survival level",
        0.9,
        Number("Early downtime is read at the age that this share survives", OPEN_PROBABILITY),
        "of parts",
        "0.0##%",
    ),
    Input(
        "downtime_target",
        "Downtime target",
        0.05,
        Number("The most that one part may be down", OPEN_PROBABILITY),
        "of the time",
        "0.0##%",
    ),
    Input("run_time", "Run of a duty cycle", 100, Number("From rigging up to rigging down", POSITIVE), UNIT),
    Input(
        "planned_time",
        "Planned stop",
        12,
        Number("Moving and servicing, which leaves parts as new", NON_NEGATIVE),
        UNIT,
    ),
)


def add(book: Book, example: bool) -> None:
    sheet = book.sheet(
        "Summary",
        "Downtime of a drill's power supply",
        "A string of parts in series, each with a Weibull life, and repaired to as new. List yours on the Parts sheet. "
        "Equation numbers are those of the electric drill paper: see Paper check.",
    )
    sheet.answer(_ANSWER, lines=4)
    examples = "The repair times on the Parts sheet, the target" if example else "The target"
    sheet.inputs("Inputs", _INPUTS, f"Type in the yellow cells. {examples} and the duty cycle start as examples.")
    sheet.values("The whole string", _STRING)
    sheet.charts("", _CHARTS)
    sheet.values('="One part on its own: "&[part]', _PART)
