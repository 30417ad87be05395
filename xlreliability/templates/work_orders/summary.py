"""The first sheet: the answer, the main inputs, the key figures and charts, and what was assumed."""

from xlreliability.templates.kit import Book, Sheet, Value
from xlreliability.templates.kit.style import TEXT, WHOLE
from xlreliability.templates.kit.words import amount, in_calendar
from xlreliability.templates.work_orders import answer, assumptions, bad_actors, lives, settings, trend
from xlreliability.templates.work_orders.calls import FIGURE, LIFE, SHOWN, figure

_HOURS = figure("unit_hours")


def sheet(book: Book, example: bool) -> Sheet:
    about = "Bad actors, the trend and a plan, from the work orders on sheet Orders."
    return book.sheet("Summary", "Work orders", about + " Those are simulated: paste your own over them." * example)


def _given(cell: str, factor: str = "") -> str:
    return f'=IF(ISNUMBER({cell}),{cell}{factor},"not known")'


def _in_hours(key: str, label: str, name: str) -> Value:
    """A life in hours wherever its unit is one of time, with its bounds beside it."""
    factor = f"*IF(ISNUMBER({_HOURS}),{_HOURS},1)"
    lower, upper = (amount(f"({figure(f'{name}_{side}')}{factor})") for side in ("lower", "upper"))
    again = f'IF({_HOURS}>1," ("&{amount(figure(name))}&" "&time_unit&")",{in_calendar(figure(name))})'
    unit = f'=IF(ISNUMBER({_HOURS}),"h"&IFERROR({again},""),time_unit)'
    return Value(key, label, _given(figure(name), factor), LIFE, unit, _bounds(lower, upper))


def _bounds(lower: str, upper: str) -> str:
    return f'=IF({SHOWN},IFERROR("Bounds "&{lower}&" to "&{upper},""),"")'


def add(front: Sheet, workings: Sheet, part_names: str) -> None:
    answer.add_workings(workings)
    mean_stop = f"{figure('downtime')}/{figure('timed_failures')}"
    ratio = f'=IF(ISNUMBER({figure("downtime_ratio")}),DOWNTIME_K({mean_stop},{figure("mtbf")}*{_HOURS}),"")'
    workings.values("The downtime ratio", [Value("ratio", "Of a mean asset", ratio)])
    front.answer(answer.SENTENCE, 6)
    settings.add_main(front, part_names)
    worst = f'=IF({figure("failures")}>0,[assets.asset:1],"none")'
    saving = '=IF(COUNT([plan.saving])>0,SUM([plan.saving]),"none")'
    front.values(
        "The plant",
        [
            Value("result_assets", "Assets", f"={figure('assets')}", WHOLE),
            Value(
                "result_failures", "Failures", f"={figure('failures')}", WHOLE, note="Orders that overlap count once"
            ),
            Value("result_worst_asset", "Most failures", worst, TEXT),
            _in_hours("result_mtbf", "MTBF of an asset", "mtbf"),
            Value("result_mttr", "MTTR", _given(figure("mttr")), FIGURE, "h", "The mean length of a failure's stop"),
            Value(
                "result_downtime_ratio",
                "Downtime ratio",
                _given("[ratio]"),
                "0.00%",
                note="The share of time under repair. A stop that parts share counts once",
            ),
            Value(
                "result_next_year",
                "Failures next year",
                _given("[expected_failures]"),
                FIGURE,
                note="If parts run to failure",
            ),
            Value(
                "result_saving",
                "Saving from the plan",
                saving,
                WHOLE,
                "a year",
                "By replacing parts at the ages on sheet Plan",
            ),
        ],
    )
    front.charts("", [bad_actors.pareto("assets", "failures"), bad_actors.pareto("parts", "failures")], height=300)
    front.charts("", [trend.CHART, lives.CHART], height=340)
    shape = _bounds(*(f"FIXED({figure(f'shape_{side}')}+0,2)" for side in ("lower", "upper")))
    front.values(
        "The plotted part",
        [
            Value("result_part", "Part", f"={figure('part')}", TEXT, note="Sheet Lives has every part's fit"),
            _in_hours("result_scale", "Weibull scale", "scale"),
            Value("result_shape", "Weibull shape", _given(figure("shape")), "0.00", note=shape),
        ],
    )
    assumptions.add(front)
    front.worksheet.fit_to_pages(1, 1)
