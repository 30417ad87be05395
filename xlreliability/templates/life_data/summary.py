"""The first sheet: what the log shows, and what it cannot."""

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import POSITIVE, Domain
from xlreliability.templates.kit import TIME_UNIT, UNIT, Book, Field, Input, Sheet, Value
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, PERCENT, TEXT
from xlreliability.templates.kit.words import percent
from xlreliability.templates.life_data import kaplan_meier, probability_plot, ranking, subsets
from xlreliability.templates.life_data.fit import LEVELS, TOO_FEW
from xlreliability.templates.life_data.sentence import ANSWER, CONFIDENCE, span

_B10 = LEVELS.index(0.9) + 1
_METHOD = 'IF([method]="adjusted"," adjusted likelihood bounds"," likelihood bounds")'


def _of_fit(formula: str) -> str:
    return f'=IF([fitted]=1,{formula},"no fit")'


def _bounds(ends: str, when: str = "[fitted]=1") -> str:
    return f'=IF(AND([ready],{when}),{CONFIDENCE}&{_METHOD}&": "&{ends},"")'


def _of_weibayes(formula: str) -> str:
    """Where the data tell the shape, a bound that assumes another would only mislead."""
    return f'=IF([pattern]={TOO_FEW},IF(ISNUMBER([weibayes]),{formula},"no bound"),"not needed")'


_ASSUMING = (
    f'=IF(ISNUMBER(result_weibayes_scale),"With "&{CONFIDENCE}&" confidence, one-sided, if the shape is "'
    '&assumed_shape,"")'
)
_JUDGED = '=IF([overturned]=1,"Of the pooled fit, which misleads here: do not plan from it","Judged from its bounds")'
_RESULTS = (
    Value("result_scale", "Scale (η)", _of_fit("[scale]"), ANY_SIZE, UNIT, _bounds(span("fit", 2))),
    Value("result_shape", "Shape (β)", _of_fit("[shape]"), NUMBER, "", _bounds(span("fit", 3))),
    Value("result_pattern", "What the shape means", "=[pattern]", "General", "", _JUDGED),
    Value("result_b10", "B10 life", _of_fit("[b10]"), ANY_SIZE, UNIT, _bounds(span("lives", _B10))),
    Value("result_mean_life", "Mean life", _of_fit("[mean]"), ANY_SIZE, UNIT),
    Value(
        "result_mission_survival",
        "Chance to last the mission",
        _of_fit('IF(ISBLANK(mission_time),"no mission",[mission.estimate])'),
        PERCENT,
        "from new",
        _bounds(span("mission", 1, percent), "ISNUMBER([mission.estimate])"),
    ),
    Value(
        "result_best_law",
        "Best single distribution",
        _of_fit('IF(COUNT([laws.aicc])>1,[best_law],"too few units")'),
        "General",
        "",
        "The other results are for the Weibull distribution",
    ),
    Value("result_weibayes_scale", "Weibayes: scale at least", _of_weibayes("[weibayes]"), ANY_SIZE, UNIT, _ASSUMING),
    Value(
        "result_weibayes_b10",
        "Weibayes: B10 at least",
        _of_weibayes("[weibayes]*(-LN(0.9))^(1/assumed_shape)"),
        ANY_SIZE,
        UNIT,
        "For logs with few failures or none",
    ),
)


def add(book: Book, example: bool) -> None:
    about = "A Weibull distribution by maximum likelihood. Put your own log on the Data sheet."
    sheet = book.sheet("Summary", "Life data analysis", about)
    sheet.answer('IF([log.examples]=COUNTA(times),"Simulated example. ","")&' * example + ANSWER, lines=5)
    confidence = Number("Two-sided for the fit's bounds, one-sided for Weibayes", Domain("50% to 99.99%", 0.5, 0.9999))
    shape = Number("For Weibayes only: take it from like parts. 1 is random failure", Domain("0.1 to 100", 0.1, 100))
    mission = Number("A running time to get through; optional", POSITIVE)
    inputs = [
        TIME_UNIT,
        Input("confidence_level", "Confidence", 0.9, confidence, "chance", "0.0##%"),
        Input("mission_time", "Mission", 4000 if example else None, mission, UNIT, optional=True),
        Input("assumed_shape", "Assumed shape (β)", 1.5, shape, "no unit"),
    ]
    sheet.inputs("Inputs: type in the yellow cells", inputs)
    sheet.values('=IF([split]=1,"Key results, of all rows together","Key results")', _RESULTS)
    sheet.charts("", [probability_plot.CHART], height=600)
    sheet.charts("", [kaplan_meier.CHART], height=340)
    _estimates(sheet)
    ranking.add(sheet)
    subsets.add(sheet)


def _estimates(sheet: Sheet) -> None:
    names = [f"Scale (η), {UNIT}", "Shape (β)", *(f"B{round(100 * (1 - level))} life, {UNIT}" for level in LEVELS)]
    cells = [("fit", 2), ("fit", 3), *(("lives", row) for row in range(1, len(LEVELS) + 1))]
    fields = [Field("name", "Quantity", names, TEXT)]
    fields += [
        Field(key, heading, [f'=IF([ready],[{table}.{key}:{row}],"")' for table, row in cells], ANY_SIZE)
        for key, heading in (("estimate", "Estimate"), ("lower", "Lower bound"), ("upper", "Upper bound"))
    ]
    note = f'="By the B10 life, 10% of units have failed. These are two-sided "&{CONFIDENCE}&{_METHOD}&"."'
    sheet.table("estimates", "The Weibull fit with its bounds", len(names), fields, note)
