"""The first sheet: the verdict, which says what data it rests on."""

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import OPEN_PROBABILITY, POSITIVE
from xlreliability.templates.kit import TIME_UNIT, UNIT, Axis, Book, Chart, Input, Series, Value
from xlreliability.templates.kit.style import NUMBER, PERCENT, PROBABILITY, TIME
from xlreliability.templates.kit.words import amount, counted, duration, typed_percent
from xlreliability.templates.pump_drive.fit import BOUNDS, HAZARD, SURVIVAL

_SOURCE = (
    f'IF(NOT([raw]),"the counts of "&{counted("[failures]", "failure")},"the raw times of "&'
    f'IF(COUNTA(failed)=0,FIXED([lives],0)&" units, all taken as failed since none has a status",'
    f'{counted("[failures]", "failure")}&" and "&{counted("[running]", "unit")}&" still running"))'
)
_PATTERN = (
    'IF([law.lower:2]>1,"The units wear out.",IF([law.upper:2]<1,"Failures come early, and grow rarer with age.",'
    '"The data cannot tell wear-out from random failure."))'
)
_TEST = (
    'IF(ISTEXT([tests.fitted:6]),"The distribution is untested: Pearson\'s test needs "'
    '&IF([running]>0,"every unit to have failed.","at least four intervals."),'
    '"Pearson\'s test "&IF([tests.fitted:6]<significance,"REJECTS this distribution","does not reject it")'
    '&IF([tests.fitted:6]<0.001," (p under "&FIXED(0.001,3)," (p = "&FIXED([tests.fitted:6],3))'
    '&IF([tests.fitted:7]<5,"; rough, as some intervals expect under 5 failures).",")."))'
)
_ANSWER = (
    f'"From "&{_SOURCE}&": a Weibull distribution with scale (η) "&{amount("result_scale")}'
    '&" [time_unit] and shape (β) "&FIXED(result_shape,2)'
    f'&". "&{_PATTERN}&" The mean life is "&{duration("result_mean_life")}&", and "&{typed_percent("survival")}'
    f'&" of units last "&{duration("result_life")}&". "&{_TEST}'
    '&IF([failures]<10," So few failures give only a rough distribution.","")'
    '&IF(MAX(result_mean_life,result_life)>[longest]," Lives beyond the longest time seen are extrapolated.","")'
)


def _bounds(row: int) -> str:
    lower, upper = amount(f"[law.lower:{row}]"), amount(f"[law.upper:{row}]")
    return f'=IF([problem]="",{typed_percent("confidence_level")}&" "&{BOUNDS}&": "&{lower}&" to "&{upper},"")'


_RESULTS = (
    Value("result_scale", "Scale (η)", "=[law.estimate:1]", TIME, UNIT, _bounds(1)),
    Value("result_shape", "Shape (β)", "=[law.estimate:2]", NUMBER, "", _bounds(2)),
    Value("result_mean_life", "Mean life", "=[mean_life]", TIME, UNIT),
    Value(
        "result_life",
        "Life at the survival level",
        "=[gamma_life]",
        TIME,
        UNIT,
        "Equation (15)",
    ),
    Value(
        "result_mission_survival",
        "Chance to last the mission",
        "=[mission]",
        PERCENT,
        "from new",
        "Equation (13)",
    ),
    Value(
        "result_pearson_p",
        "Pearson's p",
        "=[tests.fitted:6]",
        PROBABILITY,
        "",
        "The distribution is rejected if this is below the significance",
    ),
    Value(
        "result_winding_life",
        "Winding's life to overhaul",
        "=[winding_life]",
        TIME,
        "h",
        "From the constants on the Winding sheet, not from the data",
    ),
    Value("result_winding_mean_time", "Winding's mean time to failure", "=[winding_mean_time]", TIME, "h", "Likewise"),
)
_SURVIVAL = Chart(
    "The distribution beside the data",
    Axis("Time, [time_unit]", low=0),
    Axis("Share still working", "0%", 0, 1),
    [*SURVIVAL.series, Series("Data", "plotted.t", "plotted.survival", "points")],
)


def add(book: Book, example: bool) -> None:
    sheet = book.sheet(
        "Summary",
        "Life of pump drive motors",
        "A Weibull distribution by maximum likelihood. Put your own data on the Times sheet or the Counts sheet. "
        "Equation numbers are those of the pump drive paper: see Paper check.",
    )
    sheet.answer(_ANSWER, lines=5)
    survival = Number("γ of the gamma-percent life: 90% gives B10", OPEN_PROBABILITY)
    mission = Number("A running time to get through; optional", POSITIVE)
    confidence = Number("Two-sided, for the bounds on scale and shape", OPEN_PROBABILITY)
    significance = Number("Chance of a false alarm in each test", OPEN_PROBABILITY)
    inputs = [
        TIME_UNIT,
        Input("survival", "Survival level", 0.9, survival, "of units", "0.0##%"),
        Input("mission_time", "Mission", 50000 if example else None, mission, UNIT, optional=True),
        Input("confidence_level", "Confidence", 0.9, confidence, "chance", "0.0##%"),
        Input("significance", "Significance", 0.05, significance, "chance", "0.0##%"),
    ]
    sheet.inputs(
        "Inputs", inputs, "Type in the yellow cells. The trial distribution of the charts is set on the Fit sheet."
    )
    sheet.values("Key results", _RESULTS)
    sheet.charts("", [_SURVIVAL, HAZARD], height=380)
