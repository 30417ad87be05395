"""The first sheet: what the log shows, and what it cannot."""

from collections.abc import Callable

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import POSITIVE, Domain
from xlreliability.models.life.laws import LAWS
from xlreliability.templates.kit import TIME_UNIT, Book, Field, Input, Sheet, Value
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, PERCENT, TEXT
from xlreliability.templates.kit.words import amount, counted, percent, typed_percent
from xlreliability.templates.life_data import kaplan_meier, probability_plot
from xlreliability.templates.life_data.fit import LEVELS

_B10 = LEVELS.index(0.9) + 1
_CONFIDENCE = typed_percent("confidence_level")
# Bounds on the shape that hold 1 mean random failure only if they are this close to it, as a factor.
_NEAR_ONE = 1.5
# With fewer failures than this, the bounds miss the true shape far more often than they claim.
_FEWEST_TO_JUDGE = 3
_CLEARLY_BETTER = 4  # a lead in AICc; the exponential law is a Weibull law, so its lead casts no doubt
# Without TRIM, Calc finds no text of a function's result equal to any other.
_WEIBULL_BEHIND = 'SUMPRODUCT(--(TRIM([laws.law])="weibull"),[laws.delta])'

_PATTERN = (
    f'IF(OR([failures]<{_FEWEST_TO_JUDGE},COUNT([fit.lower:3],[fit.upper:3])<2),"too few data to tell",'
    'IF([fit.lower:3]>1,"wear-out",IF([fit.upper:3]<1,"early failures",'
    f'IF(AND([fit.lower:3]>=1/{_NEAR_ONE},[fit.upper:3]<={_NEAR_ONE}),"random","too few data to tell"))))'
)
_MEANING = (
    'IF(result_pattern="wear-out","The units wear out, so replacing them before they fail may pay.",'
    'IF(result_pattern="early failures","These are early failures: look at quality and fitting, since replacing by age '
    'would add to them.",IF(result_pattern="random","Failures are random, or nearly so: age matters little.",'
    '"There are too few data to tell early failures, random failures and wear-out apart.")))'
)
_SOURCE = (
    'IF(COUNTA(failed)=0,{units}&", all taken as failed since none has a status",{failures}&" and "&{running})'
).format(
    units=counted("[failures]", "unit"),
    failures=counted("[failures]", "failure"),
    running=counted("[running]", "suspension"),
)


def _span(table: str, row: int, words: Callable[[str], str] = amount) -> str:
    """Such as `1.52 to 2.90`. A bound that no cell can hold is said to be missing."""
    ends = [f"[{table}.{side}:{row}]" for side in ("lower", "upper")]
    return '&" to "&'.join(f'IF(ISNUMBER({end}),{words(end)},"no limit")' for end in ends)


_FITTED = (
    f'": a Weibull law with scale "&{amount("[scale]")}&" h and shape "&{amount("[shape]")}&" ("&{_CONFIDENCE}'
    f'&" bounds "&{_span("fit", 3)}&"). "&{_MEANING}&" One unit in ten fails by "&{amount("[b10]")}&" h (B10; "'
    f'&{_span("lives", _B10)}&"), and the mean life is "&{amount("result_mean_life")}&" h."'
    '&IF([failures]<10," So few failures give only a rough law.","")'
    '&IF(MAX([b10],result_mean_life)>[longest]," Lives beyond the longest time seen are extrapolated.","")'
    f'&IF(AND({_WEIBULL_BEHIND}>{_CLEARLY_BETTER},TRIM(result_best_law)<>"exponential"),'
    '" The "&result_best_law&" law fits clearly better: check the plot before you rely on these figures.","")'
)
_UNFITTED = (
    '": too few data to fit a law or to tell its shape"&IF([failures]>0,", since no unit outlived a failure","")'
    f'&". If the shape is "&assumed_shape&", as assumed below, then with "&{_CONFIDENCE}&" confidence the scale is at '
    f'least "&{amount("[scale]")}&" h, and nine units in ten last at least "&{amount("[b10]")}&" h (Weibayes)."'
)
_ANSWER = f'"From "&{_SOURCE}&IF([fitted],{_FITTED},{_UNFITTED})'


def _of_fit(formula: str) -> str:
    return f'=IF([fitted],{formula},"no fit")'


def _bounds(span: str, when: str = "[fitted]") -> str:
    return f'=IF({when},{_CONFIDENCE}&" confidence: "&{span},"")'


def _of_weibayes(formula: str) -> str:
    """Where the data tell the shape, a bound that assumes another would only mislead."""
    return f'=IF(result_pattern="too few data to tell",{formula},"not needed")'


_ASSUMING = (
    f'=IF(ISNUMBER(result_weibayes_scale),"With "&{_CONFIDENCE}&" confidence, one-sided, if the shape is "'
    '&assumed_shape,"")'
)
_RESULTS = (
    Value("result_scale", "Scale", _of_fit("[scale]"), ANY_SIZE, "h", _bounds(_span("fit", 2))),
    Value("result_shape", "Shape", _of_fit("[shape]"), NUMBER, "", _bounds(_span("fit", 3))),
    Value("result_pattern", "What the shape means", f"={_PATTERN}", "General", "", "Judged from its bounds"),
    Value("result_b10", "B10 life", _of_fit("[b10]"), ANY_SIZE, "h", _bounds(_span("lives", _B10))),
    Value("result_mean_life", "Mean life", _of_fit("WEIBULL_MEAN([scale],[shape])"), ANY_SIZE, "h"),
    Value(
        "result_mission_survival",
        "Chance to last the mission",
        _of_fit('IF(ISBLANK(mission_time),"no mission",[mission.estimate])'),
        PERCENT,
        "from new",
        _bounds(_span("mission", 1, percent), "ISNUMBER([mission.estimate])"),
    ),
    Value(
        "result_best_law",
        "Best law",
        _of_fit('IF(COUNT([laws.aicc])>1,[laws.law:2],"too few units")'),
        "General",
        "",
        "The other results are for the Weibull law",
    ),
    Value("result_weibayes_scale", "Weibayes: scale at least", _of_weibayes("[weibayes]"), ANY_SIZE, "h", _ASSUMING),
    Value(
        "result_weibayes_b10",
        "Weibayes: B10 at least",
        _of_weibayes("WEIBULL_LIFE(0.9,[weibayes],assumed_shape)"),
        ANY_SIZE,
        "h",
        "For logs with few failures or none",
    ),
)


def add(book: Book, example: bool) -> None:
    about = "A Weibull law by maximum likelihood, with likelihood bounds. Put your own log on the Data sheet."
    sheet = book.sheet("Summary", "Life data analysis", about)
    sheet.answer('IF([log.examples]=COUNTA(times),"Simulated example. ","")&' * example + _ANSWER, lines=5)
    sheet.values("Key results", _RESULTS)
    sheet.charts("", [probability_plot.CHART], height=480)
    confidence = Number("Two-sided for the fit's bounds, one-sided for Weibayes", Domain("50% to 99.99%", 0.5, 0.9999))
    shape = Number("For Weibayes only: take it from like parts. 1 is random failure", Domain("0.1 to 100", 0.1, 100))
    mission = Number("A running time to get through; optional", POSITIVE)
    inputs = [
        TIME_UNIT,
        Input("confidence_level", "Confidence", 0.9, confidence, "chance", "0.0##%"),
        Input("assumed_shape", "Assumed shape", 1.5, shape, "no unit"),
        Input("mission_time", "Mission", 4000 if example else None, mission, "h", optional=True),
    ]
    sheet.inputs("Inputs", inputs, "Type in the yellow cells.")
    sheet.charts("", [kaplan_meier.CHART], height=400)
    _estimates(sheet)
    _ranked_laws(sheet)


def _estimates(sheet: Sheet) -> None:
    names = ["Scale, h", "Shape", *(f"B{round(100 * (1 - level))} life, h" for level in LEVELS)]
    cells = [("fit", 2), ("fit", 3), *(("lives", row) for row in range(1, len(LEVELS) + 1))]
    fields = [Field("name", "Quantity", names, TEXT)]
    fields += [
        Field(key, heading, [f"=[{table}.{key}:{row}]" for table, row in cells], ANY_SIZE)
        for key, heading in (("estimate", "Estimate"), ("lower", "Lower bound"), ("upper", "Upper bound"))
    ]
    note = "By the B10 life, 10% of units have failed. The bounds are two-sided, at the confidence set above."
    sheet.table("estimates", "The Weibull law with its bounds", len(names), fields, note)


def _ranked_laws(sheet: Sheet) -> None:
    def column(key: str) -> str:
        return f"INDEX([laws.{key}],[#]+1)"

    verdict = (
        'IF(ISTEXT([@delta]),IF(ISTEXT([@loglik]),"no fit to these data","too few units to rank it"),'
        'IF([#]=1,"best",IF([@delta]<=2,"about as good",'
        f'IF([@delta]<={_CLEARLY_BETTER},"somewhat worse","clearly worse"))))'
    )
    fields = [
        Field("law", "Law", f"={column('law')}", TEXT),
        Field("loglik", "Log-likelihood", f"={column('loglik')}", "#,##0.00"),
        Field("aicc", "AICc", f"={column('aicc')}", "#,##0.00"),
        Field("delta", "Behind by", f"={column('delta')}", "#,##0.00"),
        Field("verdict", "Verdict", f"={verdict}", TEXT, span=6),
    ]
    note = "A lower AICc is better. Even the best law may fit badly: the plots show that, and LIFE_GOODNESS tests it."
    sheet.table("ranking", "The laws, ranked", len(LAWS), fields, note, when="[fitted]")
