"""The first sheet: the answer, the inputs and the charts."""

from dataclasses import replace

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.domains import NON_NEGATIVE, OPEN_PROBABILITY, whole_numbers
from xlreliability.templates.kit import TIME_UNIT, UNIT, Axis, Book, Chart, Input, Series, Value
from xlreliability.templates.kit.style import BLUE, GREY, MONEY, ORANGE, PERCENT, TEXT, TIME, WHOLE
from xlreliability.templates.kit.words import amount, counted, money, percent, typed_percent

_LEVEL = typed_percent("confidence_level")
_LOT = "INDEX([lot.lot],[odd])"
_LOT_NAME = f'IF(N({_LOT})>=20000,YEAR({_LOT})&"-"&RIGHT(100+MONTH({_LOT}),2),{_LOT}&"")'
_ODD_LOTS = '(COUNTIF([lot.verdict],"high")+COUNTIF([lot.verdict],"low"))'
_ANSWER = (
    f'"With a warranty of "&warranty_length&" {UNIT}, expect "&FIXED(result_returns,0)'
    '&" more returns from these lots ("'
    f'&{_LEVEL}&" bounds "&FIXED(result_returns_lower,0)&" to "&FIXED(result_returns_upper,0)&")"'
    f'&IF(ISBLANK(return_cost),"",", costing "&{money("result_cost")}&" ("&{money("result_cost_lower")}&" to "'
    f'&{money("result_cost_upper")}&")")&". Of all units, "&{percent("result_return_rate")}&" come back in that time. "'
    f'&IF([seen]<warranty_length,"No lot is older than "&[seen]&" {UNIT}: beyond that, this is extrapolation. ","")'
    f'&IF([odd]=0,"No lot is out of line.","Lot "&result_odd_lot&" is out of line, with "'
    f'&{counted("INDEX([lot.returns],[odd])", "return")}&" where "&{amount("INDEX([lot.expected],[odd])")}'
    f'&" were expected"&IF({_ODD_LOTS}>1,", and so are others (see Lots)","")&"; the forecast treats all lots alike.")'
)


def _cost(count: str) -> str:
    return f'=IF(ISBLANK(return_cost),"no cost given",return_cost*{count})'


def _bounds(row: int) -> str:
    return f'=IFERROR({_LEVEL}&" confidence: "&{amount(f"[fit.lower:{row}]")}&" to "&{amount(f"[fit.upper:{row}]")},"")'


_RATE = "=1-EXP(-((warranty_length/[fit.estimate:1])^[shape]))"
_RESULTS = (
    Value("result_returns", "Returns to come", "=[total]", WHOLE, "units", "Until every lot's warranty has run out"),
    Value("result_returns_lower", "   lower bound", "=[whole.lower:1]", WHOLE, "units"),
    Value("result_returns_upper", "   upper bound", "=[whole.upper:1]", WHOLE, "units"),
    Value("result_cost", "Cost to come", _cost("[total]"), MONEY, "money"),
    Value("result_cost_lower", "   lower bound", _cost("[whole.lower:1]"), MONEY, "money"),
    Value("result_cost_upper", "   upper bound", _cost("[whole.upper:1]"), MONEY, "money"),
    Value("result_return_rate", "Returned under warranty", _RATE, PERCENT, "of units"),
    Value("result_scale", "Weibull scale (η)", "=[fit.estimate:1]", TIME, UNIT, _bounds(1)),
    Value("result_shape", "Weibull shape (β)", "=[shape]", "0.000", "", _bounds(2)),
    Value(
        "result_odd_lot", "Lot out of line", f'=IF([odd]=0,"none",{_LOT_NAME})', TEXT, "", "The Lots sheet has them all"
    ),
)
_CHARTS = (
    Chart(
        "Share returned, by age",
        Axis(f"Age, {UNIT}", low=0),
        Axis("Share returned", "0.0%", low=0),
        [Series("Observed", "observed.x", "observed.y", "points"), Series("Weibull fit", "line.x", "line.y")],
    ),
    Chart(
        "Share returned so far, by lot",
        Axis("Lot, counted from the first", low=0),
        Axis("Share returned", "0.0%", low=0),
        [Series("Observed", "rates.x", "rates.returns", "points"), Series("Expected", "rates.x", "rates.expected")],
    ),
    Chart(
        "Returns so far, and to come",
        Axis(f"Time since the first shipment, {UNIT}", low=0),
        Axis("Returns", "#,##0", low=0),
        [
            Series("So far", "past.x", "past.y", "marked line", BLUE),
            Series("Expected", "future.x", "future.expected", colour=ORANGE),
            Series("Lower bound", "future.x", "future.lower", "dashes", GREY),
            Series("Upper bound", "future.x", "future.upper", "dashes", GREY),
        ],
    ),
)


def add(book: Book, example: bool) -> None:
    about = "A Weibull distribution fitted to returns by age. Put your own shipments and returns on the Data sheet."
    sheet = book.sheet("Summary", "Warranty returns", about)
    sheet.answer(f'IF([triangle.examples]>0,"Simulated example. ","")&{_ANSWER}' if example else _ANSWER, lines=4)
    length = Number("Later returns do not count", whole_numbers(1, 600))
    cost = Number("Parts, labour and freight; optional", NON_NEGATIVE)
    confidence = Number("Two-sided, for all the bounds", OPEN_PROBABILITY)
    period = Labels("What one row of the Data sheet covers. A label: nothing is converted")
    inputs = (
        Input("warranty_length", "Warranty's length", 12, length, UNIT),
        Input("return_cost", "Cost of a return", 150 if example else None, cost, "money", optional=True),
        Input("confidence_level", "Confidence", 0.9, confidence, "chance", "0.0##%"),
        replace(TIME_UNIT, value="months", kind=period, suggestions=("weeks", "months", "quarters", "years")),
    )
    sheet.inputs("Inputs", inputs)
    sheet.values("Key results", _RESULTS)
    sheet.charts("", _CHARTS, height=280)
