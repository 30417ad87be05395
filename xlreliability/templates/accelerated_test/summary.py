"""The first sheet: the answer, its inputs, the key results, the charts and the levels."""

from xlreliability.cells.arguments import Choice, Number
from xlreliability.cells.domains import Domain, whole_numbers
from xlreliability.functions.stress_tests import LAW
from xlreliability.templates.accelerated_test import life_stress_plot, probability_plot
from xlreliability.templates.accelerated_test.stresses import BOTH, FIRST, SECOND, Stress
from xlreliability.templates.kit import TIME_UNIT, UNIT, Book, Field, Input, Sheet, Value
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, TEXT, WHOLE
from xlreliability.templates.kit.words import amount, counted, duration, typed_percent

_CONFIDENCE = typed_percent("confidence_level")
_B10, _SHAPE_P, _RELATION_P = "[lives.estimate:1]", "[tests.value:3]", "[tests.value:6]"
_HARSHEST = "INDEX([levels.name],[harshest])"
_SIGNIFICANCE = 0.05
_FEW_FAILURES = 30
_LISTED = 12


def _signed(x: str) -> str:
    return f'IF({x}<0,"−","")&{amount(f"ABS({x})")}'


def _span(lower: str, upper: str) -> str:
    ends = (f'IF(ISNUMBER({end}),{_signed(end)},"no limit")' for end in (lower, upper))
    return f'{_CONFIDENCE}&" bounds "&' + '&" to "&'.join(ends)


def _life_span(row: int) -> str:
    return _span(f"[lives.lower:{row}]", f"[lives.upper:{row}]")


def _parameter_span(row: str) -> str:
    return _span(f"INDEX([fit.lower],{row})", f"INDEX([fit.upper],{row})")


def _p(value: str) -> str:
    return f'IF({value}<0.001,"p < "&FIXED(0.001,3),"p = "&FIXED({value},IF({value}<0.1,3,2)))'


def _note(text: str, when: str = "TRUE") -> str:
    return f'=IF(AND([ready],{when}),{text},"")'


_ASSUMED = "OR(ISBLANK(use_stress),AND([two]=1,ISBLANK(second_use_stress)))"
_LIFE = (
    f'IF({_ASSUMED},"Type the stress in use below; until then it is that of the mildest level. ","")'
    f'&"At "&[use_name]&", one unit in ten fails by "&{duration(_B10)}&" (B10; "&{_life_span(1)}&"). "'
    f'&"The acceleration factor at "&{_HARSHEST}&" is "&{amount("result_acceleration")}&". "'
)
_BEYOND = (
    f'IF([gap1]+[gap2]>0,"The stress in use lies "&IF([gap1]>0,{FIRST.told("[gap1]")},"")'
    f'&IF([gap1]*[gap2]>0," and ","")&IF([gap2]>0,{SECOND.told("[gap2]")},"")&" beyond the levels with failures"'
    '&IF(result_extrapolation>1,", and ",""),"")'
    f'&IF(result_extrapolation>1,"B10 is "&{amount("result_extrapolation")}&" times the longest time on test","")'
    '&IF(OR([gap1]+[gap2]>0,result_extrapolation>1),": this holds only if units fail there as they did on test. ",'
    '"This lies within the stresses and the times of the test. ")'
)
_TRUST = (
    f'IF(ISNUMBER({_SHAPE_P}),IF({_SHAPE_P}<{_SIGNIFICANCE},"","The levels agree with one shape. "),'
    '"Too few levels have two failures to test their common shape. ")'
    f'&IF(ISNUMBER({_RELATION_P}),"","There are too few levels with failures to test the relation. ")'
    f'&IF([failure_count]<{_FEW_FAILURES},"With only "&{counted("[failure_count]", "failure")}'
    '&", the bounds are somewhat too narrow.","")'
)


def _stress_results(stress: Stress) -> tuple[Value, Value]:
    row = stress.number + 1

    def if_present(formula: str) -> str:
        return f'=IF({stress.present},{formula},"none")'

    meaning = _note(f'{stress.coefficient_name}&"; "&{_parameter_span(str(row))}', stress.present)
    return (
        Value(
            f"result_{stress.prefix}coefficient",
            f"{stress.title}: coefficient",
            if_present(f"[fit.estimate:{row}]"),
            "[>=0.01]0.000;[<=-0.01]-0.000;0.00E+00",
            note=meaning,
        ),
        Value(
            f"result_{stress.prefix}stress_gap",
            f"{stress.title} beyond the data",
            if_present(f"[gap{stress.number}]"),
            "General",
            _note(stress.unit + '&""', stress.present),
            _note('"From the stress in use to the levels with failures"', stress.present),
        ),
    )


def _test(name: str, label: str, p: str, against: str) -> Value:
    note = f"Below {_SIGNIFICANCE} speaks against {against}"
    return Value(f"result_{name}_p", label, f'=IF(ISNUMBER({p}),{p},"too few data")', NUMBER, "p-value", note)


def _results() -> list[Value]:
    coefficients, gaps = zip(*map(_stress_results, BOTH), strict=True)
    acceleration = f"={_B10}/MIN([levels.fitted_b10])"
    return [
        Value("result_b10", "B10 life in use", f"={_B10}", ANY_SIZE, UNIT, _note(_life_span(1))),
        Value("result_b10_lower", "Its lower bound", "=N([lives.lower:1])", ANY_SIZE, UNIT, "A likelihood bound"),
        Value("result_median_life", "Median life in use", "=[lives.estimate:2]", ANY_SIZE, UNIT, _note(_life_span(2))),
        Value(
            "result_acceleration",
            "Acceleration factor",
            acceleration,
            ANY_SIZE,
            "times",
            _note(f'"Life in use over life at "&{_HARSHEST}'),
        ),
        Value("result_extrapolation", "B10 over the longest test time", f"={_B10}/[longest]", ANY_SIZE, "times"),
        *gaps,
        *coefficients,
        Value(
            "result_shape",
            '=IF([lognormal]=1,"Sigma (σ)","Shape (β)")',
            "=[spread]",
            note=_note(_parameter_span("3+[two]")),
        ),
        _test("shape", "Test of the common shape", _SHAPE_P, "one shape for all levels"),
        _test("relation", "Test of the relation", _RELATION_P, "the chosen relation"),
    ]


def add(book: Book, example: bool) -> None:
    about = "Life against stress by maximum likelihood, with likelihood bounds. Put your own log on the Data sheet."
    sheet = book.sheet("Summary", "Accelerated life test", about)
    source = 'IF([log.examples]=COUNTA(times),"Simulated example. ","")&' * example
    sheet.answer(f"{source}TRIM({_LIFE}&{_BEYOND}&{_TRUST})", lines=5)
    confidence = Number("Two-sided", Domain("50% to 99.99%", 0.5, 0.9999))
    charted = Number("Which stress the second chart shows: 1 or 2", whole_numbers(1, 2))
    inputs = [
        *FIRST.inputs("°C", "arrhenius", 55 if example else None),
        *SECOND.inputs(None, "power", None),
        Input(
            "distribution",
            "Distribution",
            "weibull",
            Choice("weibull, lognormal or loglogistic", LAW.options),
            "choice",
        ),
        Input("confidence_level", "Confidence", 0.9, confidence, "chance", "0.0##%"),
        TIME_UNIT,
        Input("charted_stress", "Stress on the chart", 1, charted, "choice"),
    ]
    sheet.inputs("Inputs", inputs, "Type in the yellow cells.")
    sheet.values("Key results", _results())
    sheet.charts("", [probability_plot.CHART], height=440)
    sheet.charts("", [life_stress_plot.CHART], height=380)
    _levels(sheet)
    for stress in BOTH:
        stress.check(book)
    _warn(book)


def _warn(book: Book) -> None:
    book.warn(
        f"AND(ISNUMBER({_SHAPE_P}),{_SHAPE_P}<{_SIGNIFICANCE})",
        f'"the levels differ in shape ("&{_p(_SHAPE_P)}&"), so they may fail in different ways. Look at the plot, and '
        'try leaving out the level that stands apart."',
    )
    book.warn(
        f"AND(ISNUMBER({_RELATION_P}),{_RELATION_P}<{_SIGNIFICANCE})",
        f'"the levels do not follow the chosen relation ("&{_p(_RELATION_P)}&"). Try another, or leave out the level '
        'that stands apart."',
    )
    for stress in BOTH:
        row = stress.number + 1
        book.warn(
            f"AND([tabled]=1,{stress.present},N([fit.lower:{row}])*N([fit.upper:{row}])<=0)",
            f'"the data do not show that the {stress.title.lower()} changes life at all."',
        )
    book.warn(
        "AND([tabled]=1,[two]=0,ISNUMBER(second_use_stress))",
        '"a second stress in use is given, but the log has none, so it has no effect here."',
    )


def _levels(sheet: Sheet) -> None:
    def column(key: str, heading: str, form: str) -> Field:
        return Field(key, heading, f"=[@levels.{key}]", form)

    fields = [
        column("name", "Level", TEXT),
        column("failures", "Failures", WHOLE),
        column("running", "Suspended", WHOLE),
        column("shape", '=IF([lognormal]=1,"Own sigma","Own shape")', NUMBER),
        Field("own", f"Own B10, {UNIT}", "=[@levels.own_b10]", ANY_SIZE, span=2),
        Field("fitted", f"Fitted B10, {UNIT}", "=[@levels.fitted_b10]", ANY_SIZE, span=2),
        Field("factor", "Acceleration factor", f"={_B10}/[@levels.fitted_b10]", ANY_SIZE, span=2),
    ]
    note = (
        f"The first {_LISTED} at most. A level's own B10 has its own scale and the common shape. The acceleration "
        "factor is the life in use over the fitted life at that level."
    )
    sheet.table("shown", "The levels", _LISTED, fields, note, when="AND([ready],[#]<=[level_count])")
