"""Each part's downtime and the string's, and the chosen part's curves."""

from dataclasses import replace

from xlreliability.templates.kit import UNIT, Axis, Book, Chart, Field, Series, Sheet, Value
from xlreliability.templates.kit.style import NUMBER, PERCENT, PROBABILITY, TEXT, TIME, WHOLE

_RANKED, _STEPS = 10, 40
_IS_PART = '[@parts.check]="OK"'
_REPAIR, _MTBF = "[@part_repair_times]", "[@parts.mtbf]"
_LAW = "[each.scale],[each.shape]"
_AT_SURVIVAL = "[each.mtbf],survival,[each.shape],[each.scale]"

_CALLS = (
    Field("steady", "Long run (1)", "{=DOWNTIME_K([each.repair],[each.mtbf])}", PERCENT),
    Field("age", "At the age of, [time_unit]", f"{{=WEIBULL_LIFE(survival,{_LAW})}}", TIME),
    Field("paper", "Then, by (5)", f"{{=DOWNTIME_K([each.repair],{_AT_SURVIVAL})}}", PERCENT),
    Field("exact", "Then, exact", f"{{=DOWNTIME_EXACT([calls.age],[each.repair],{_LAW})}}", PERCENT),
    Field("cycle", "Duty cycle", f"{{=DOWNTIME_CYCLE(run_time,planned_time,[each.repair],{_LAW})}}", PERCENT),
    Field("limit", "Longest repair by (1), [time_unit]", "{=REPAIR_TIME_LIMIT(downtime_target,[each.mtbf])}", TIME),
)
_EARLY_LIMIT = (
    # Equation (5) tends to 1 − exp(−age/T) as the repair time grows.
    Field("most", "The most by (5)", "=1-EXP(-[@age]/[@each.mtbf])", PERCENT),
    Field("target", "A target below that", "=IF([@most]>downtime_target,downtime_target,[@most]/2)", PERCENT),
    Field(
        "early_limit", "Its longest repair, [time_unit]", f"{{=REPAIR_TIME_LIMIT([calls.target],{_AT_SURVIVAL})}}", TIME
    ),
)
*_DOWNTIMES, _LIMIT = (replace(field, content=f"=[@calls.{field.key}]") for field in _CALLS)
_PARTS = (
    Field("name", "Part", '=[@part_names]&""', TEXT),
    Field("share", "Share of the string's downtime", f"={_REPAIR}/{_MTBF}/[down_per_up]", PERCENT),
    *_DOWNTIMES,
    Field("repair", "Repair time now, [time_unit]", f"={_REPAIR}", TIME),
    _LIMIT,
    Field(
        "early_limit",
        "Longest repair by (5), [time_unit]",
        '=IF([@calls.most]>downtime_target,[@calls.early_limit],"any")',
        TIME,
    ),
)
_REPAIR_TIME = Axis("Repair time, [time_unit]", low=0)
_CHARTS = (
    Chart(
        "The whole string, from new",
        Axis("Time, [time_unit]", low=0),
        Axis("Chance of no failure", "0%", 0, 1),
        [Series("String", "course.string_t", "course.string_p")],
        caption="All parts",
    ),
    Chart(
        "Equation (5) beside the exact curve",
        _REPAIR_TIME,
        Axis("Downtime at the survival level", "0.0%", low=0),
        [
            Series("Exact", "sweep.repair", "sweep.exact"),
            Series("Equation (5)", "sweep.repair", "sweep.paper", "dashes"),
        ],
        caption="=[part]",
    ),
    Chart(
        "The duty cycle",
        Axis("Run between planned stops, [time_unit]", low=0),
        Axis("Downtime, with the planned stop", "0%", low=0),
        [
            Series("Over the cycle", "sweep.run", "sweep.cycle"),
            Series("No planned stops (1)", "sweep.run", "sweep.never", "dashes"),
        ],
        caption="=[part]",
    ),
    Chart(
        "The longest repair that meets the target",
        _REPAIR_TIME,
        Axis("Downtime in the long run", "0.0%", low=0),
        [
            Series("Equation (1)", "sweep.repair", "sweep.steady"),
            Series("Target", "sweep.repair", "sweep.target", "dashes"),
        ],
        caption="=[part]",
    ),
)


def add(book: Book, room: int) -> None:
    sheet = book.sheet("Downtime", "Downtime, part by part", "The charts are of the part chosen on the Summary.")
    note = (
        "Apart from its share, each part is taken on its own. The age is that of the survival level. "
        "The longest repair is the one that meets the downtime "
        "target; “any” means that too few have failed by that age to miss it."
    )
    sheet.charts("", _CHARTS)
    sheet.table("downtime", "Downtime ratios", room, _PARTS, note, when=_IS_PART)


def add_workings(sheet: Sheet, room: int) -> None:
    sheet.table("calls", "Each part on its own", room, [*_CALLS, *_EARLY_LIMIT])
    row = '{=IF(ISBLANK(chosen_part),[ranked.row:1],MATCH(TRUE,[downtime.name]=chosen_part&"",0))}'
    sheet.values(
        "The string, and the part looked at",
        [
            Value("down_per_up", "Time down over time up", "=SUM([order.ratio])", NUMBER),
            Value("string_downtime", "Downtime", "=SERIES_DOWNTIME_K(part_repair_times,[parts.mtbf])", PERCENT),
            Value(
                "string_mean", "Mean time to the first failure", "=SERIES_MEAN([parts.scale],part_shapes)", TIME, UNIT
            ),
            Value("part_row", "Place of the part in the table", row, WHOLE),
            Value("part", "Part", "=INDEX([downtime.name],[part_row])", "General"),
            Value("scale", "Scale", "=INDEX([parts.scale],[part_row])", TIME, UNIT),
            Value("shape", "Shape", "=INDEX(part_shapes,[part_row])", NUMBER),
            Value("mtbf", "Mean time between failures", "=INDEX([parts.mtbf],[part_row])", TIME, UNIT),
            Value("part_repair", "Repair time", "=INDEX(part_repair_times,[part_row])", TIME, UNIT),
            Value("age", "Age at the survival level", "=INDEX([downtime.age],[part_row])", TIME, UNIT),
            Value("limit", "Longest repair", "=INDEX([downtime.limit],[part_row])", TIME, UNIT),
        ],
    )
    sheet.book.check(
        "AND(NOT(ISBLANK(chosen_part)),ISNA([part_row]))",
        '"Part to look at (chosen_part, sheet Summary): type a name from the Parts sheet, or clear the cell."',
    )
    ranked = [
        Field("name", "Part", "=INDEX([downtime.name],[@row])", TEXT),
        Field("row", "Place in the table", "=MATCH(LARGE([order.key],[#]),[order.key],0)", WHOLE),
        Field("share", "Share", "=INDEX([downtime.share],[@row])", PERCENT),
    ]
    sheet.table("ranked", "The costliest parts", _RANKED, ranked, when='[#]<=COUNTIF([parts.check],"OK")')
    sweep = [
        Field("repair", "Repair time, [time_unit]", "=2*MAX([part_repair],[limit])*([#]/16)^2", TIME),
        Field("steady", "Long run (1)", "{=DOWNTIME_K([sweep.repair],[mtbf])}", PERCENT),
        Field("target", "Target", "=downtime_target", PERCENT),
        Field("paper", "By (5)", "{=DOWNTIME_K([sweep.repair],[mtbf],survival,[shape],[scale])}", PERCENT),
        Field("exact", "Exact", "{=DOWNTIME_EXACT([age],[sweep.repair],[scale],[shape])}", PERCENT),
        Field("run", "Run, [time_unit]", "=2*run_time*([#]/16)^2", TIME),
        Field(
            "cycle",
            "Over the cycle",
            "{=DOWNTIME_CYCLE([sweep.run],planned_time,[part_repair],[scale],[shape])}",
            PERCENT,
        ),
        Field("never", "No planned stops", "=INDEX([downtime.steady],[part_row])", PERCENT),
    ]
    sheet.table("sweep", "The part, against its repair time and against the run", 16, sweep)
    course = [
        Field("t", "Time, [time_unit]", f"=3*[mtbf]*(([#]-1)/{_STEPS})^2", TIME),
        Field("paper", "By (4)", "{=DOWNTIME_AT([course.t],[part_repair],[mtbf])}", PERCENT),
        Field("exact", "Exact", "{=DOWNTIME_EXACT([course.t],[part_repair],[scale],[shape])}", PERCENT),
        Field("string_t", "String's time, [time_unit]", f"=4*[string_mean]*([#]-1)/{_STEPS}", TIME),
        Field("string_p", "No failure", "{=SERIES_P([course.string_t],[parts.scale],part_shapes)}", PROBABILITY),
    ]
    sheet.table("course", "The part and the string in time", _STEPS + 1, course)
    order = [
        Field("name", "Part", "=[@downtime.name]", TEXT),
        Field("ratio", "Repair over mean time", f"={_REPAIR}/{_MTBF}", PROBABILITY),
        Field("key", "Sort key", "=ROUND([@downtime.share]*1E7,0)*1E5-[#]", "0.00E+00"),
    ]
    sheet.table("order", "For the ranking", room, order, when=_IS_PART)
