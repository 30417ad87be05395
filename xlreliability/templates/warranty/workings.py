"""The calls of the warranty functions, the test of the fit, and the charts' points."""

from xlreliability.templates.kit import Book, Field, Sheet, Value, rows_of
from xlreliability.templates.kit.style import TEXT, WHOLE
from xlreliability.templates.kit.words import counted
from xlreliability.templates.warranty.forecast import PERIODS

_DATA = "shipped,returns"
_OPTIONS = '"weibull",confidence_level,warranty_length'
_LEAST_EXPECTED = 5


def add(book: Book, periods: int, lots: int) -> None:
    sheet = book.workings((220, 116, *[84] * 10))
    column = "COLUMN(returns)-MIN(COLUMN(returns))+1"
    odd = 'IFERROR(MATCH("high",[lot.verdict],0),IFERROR(MATCH("low",[lot.verdict],0),0))'
    sheet.values(
        "The record",
        [
            Value("lot_count", "Lots", '=SUMPRODUCT(MAX((shipped<>"")*(ROW(shipped)-MIN(ROW(shipped))+1)))', WHOLE),
            Value("seen", "Periods of returns", f"=SUMPRODUCT(MAX(ISNUMBER(returns)*({column})))", WHOLE),
            Value("ready", "It can be read", "=AND([triangle.readable]=1,[warranty_length.ok])", TEXT),
            Value("asked", "It can be fitted", "=AND([ready],[confidence_level.ok])", TEXT),
            Value("horizon", "Periods to come", "=MAX(1,N(warranty_length)+[lot_count]-[seen]-1)", WHOLE),
            Value("shape", "Shape", f'=IF([asked],INDEX(WARRANTY_FIT({_DATA},{_OPTIONS}),3,2),"")'),
            Value("fitted", "There is a fit", "=ISNUMBER([shape])", TEXT),
            Value("total", "Returns to come", f'=IF([fitted],INDEX({_forecast("TRUE")},[horizon]+1,2),"")'),
            Value("odd", "First lot out of line", f"={odd}", WHOLE),
            Value("cells", "Ages in the test of fit", "=COUNT([ages.term])", WHOLE),
            Value("misfit", "Its p", "=IF([cells]>2,CHIDIST(SUM([ages.term]),[cells]-2),1)"),
        ],
    )
    for key, function, when in (("shape", "WARRANTY_FIT", "[asked]"), ("total", "WARRANTY_FORECAST", "[fitted]")):
        refused = f"AND({when},ISERROR([{key}]))"
        book.check(refused, f'"Sheet Data: "&{book.reason(key, function, refused, f"[{key}]")}&"."')
    late = "(SUM(returns)-SUM([ages.returns]))"
    book.warn(
        f"AND([fitted],{late}>0)",
        f'{counted(late, "return")}&" came after the warranty\'s length, and are left out: check that length."',
    )
    book.warn(
        "[misfit]<0.01",
        '"the returns do not follow a Weibull distribution (see the chart by age), so the forecast is in doubt."',
    )
    _add_calls(sheet, periods, lots)
    _add_points(sheet, periods, lots)


def _forecast(cumulative: str) -> str:
    return f"WARRANTY_FORECAST([horizon],{_DATA},{_OPTIONS},{cumulative})"


def _table(columns: tuple[str, ...], formula: str) -> Field:
    return Field("all", columns, formula, columns=columns)


def _add_calls(sheet: Sheet, periods: int, lots: int) -> None:
    fit = ("parameter", "estimate", "std_error", "lower", "upper")
    sheet.table("fit", "The fit", 2, [_table(fit, rows_of(f"WARRANTY_FIT({_DATA},{_OPTIONS})", 2, "[fitted]"))])
    forecast = ("period", "expected", "lower", "upper")
    for key, title, rows, formula in (
        ("single", "Each period", PERIODS, rows_of(_forecast("FALSE"), PERIODS, "[fitted]")),
        ("running", "Up to its end", PERIODS, rows_of(_forecast("TRUE"), PERIODS, "[fitted]")),
        ("whole", "To the warranty's end", 1, rows_of(_forecast("TRUE"), "[horizon]+1", "[fitted]")),
    ):
        sheet.table(key, title, rows, [_table(forecast, formula)])
    compared = rows_of(f"WARRANTY_LOTS({_DATA},0.05,warranty_length)", lots, "[ready]")
    sheet.table("compared", "The lots", lots, [_table(("lot", "shipped", "returns", "expected", "verdict"), compared)])
    hazard = "1-EXP((([@age]-1)/[fit.estimate:1])^[shape]-([@age]/[fit.estimate:1])^[shape])"
    term = f'=IF(N([@due])>={_LEAST_EXPECTED},IFERROR(([@returns]-[@due])^2/([@due]*(1-[@hazard])),""),"")'
    by_age = rows_of(f"WARRANTY_TABLE({_DATA},warranty_length)", periods, "[ready]")
    sheet.table(
        "ages",
        "Returns by age",
        periods,
        [
            _table(("age", "at_risk", "returns", "cdf"), by_age),
            Field("hazard", "Fitted chance", f'=IFERROR({hazard},"")'),
            Field("due", "Fitted returns", '=IFERROR([@hazard]*[@at_risk],"")'),
            Field("term", "Pearson's term", term),
        ],
    )


def _add_points(sheet: Sheet, periods: int, lots: int) -> None:
    """A scatter chart takes no blanks, so each series repeats its last point."""

    def points(key: str, rows: int, count: str, **columns: str) -> None:
        fields = [Field(name, name, f'=IF([problem]="",IFERROR(N({x}),0),0)') for name, x in columns.items()]
        sheet.table(key, "", rows, [Field("row", "Row", f"=MAX(1,MIN([#],{count}))", WHOLE), *fields])

    points("past", periods, "[seen]", x="[@row]", y="SUM(INDEX(returns,0,[@row]))")
    future = {key: f"INDEX([single.{key}],[@row])" for key in ("expected", "lower", "upper")}
    points("future", PERIODS, "[horizon]", x="[seen]+[@row]", **future)
    points("observed", periods, "COUNT([ages.age])", x="[@row]", y="INDEX([ages.cdf],[@row])")
    points("line", 41, "41", x="([#]-1)/40*warranty_length", y="1-EXP(-(([@x]/[fit.estimate:1])^[shape]))")
    lot = {key: f"INDEX([compared.{key}],[@row])/INDEX(shipped,[@row])" for key in ("returns", "expected")}
    points("rates", lots, "[lot_count]", x="[@row]", **lot)
