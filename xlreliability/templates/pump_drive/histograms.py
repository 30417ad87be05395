"""The outlier test, the paper's Table 1 and its four histograms. All of them need every unit to have failed."""

from xlreliability.cells.arguments import Number
from xlreliability.cells.domains import whole_numbers
from xlreliability.templates.kit import Axis, Book, Chart, Field, Input, Series, Sheet, Value
from xlreliability.templates.kit.style import NUMBER, PROBABILITY, RATE, TIME, WHOLE
from xlreliability.templates.pump_drive.data import MOST_INTERVALS, units_where

_WIDTH = "([longest]-[shortest])/[intervals]"
_SPAN = "([@upper]-[@lower])"
# The margin keeps a time on a boundary in the earlier interval, whatever the rounding.
_THROUGH = units_where("times", f'"<="&([@upper]+{_SPAN}*1E-9)')
# Written out, since LIFE_TABLE's height varies with the data and an array formula's cannot.
_TABLE_1 = (
    Field("lower", "From, [time_unit]", "=IF([raw],IF([#]=1,[shortest],[^upper]),[@interval_starts])", TIME),
    Field(
        "upper",
        "To, [time_unit]",
        f"=IF([raw],IF([#]=[intervals],[longest],[shortest]+[#]*{_WIDTH}),[@interval_ends])",
        TIME,
    ),
    Field("count", "Failures m", "=[@through]-[@before]", WHOLE),
    Field("before", "Before", "=IF([#]=1,0,[^through])", WHOLE),
    Field(
        "through",
        "Through",
        f"=IF([raw],{_THROUGH},[@before]+[@interval_counts])",
        WHOLE,
    ),
    Field("density", "Density, 1/[time_unit] (3)", f"=[@count]/[lives]/{_SPAN}", RATE),
    Field(
        "hazard",
        "Failure rate, 1/[time_unit] (4)",
        f'=IF([@before]<[lives],[@count]/([lives]-[@before])/{_SPAN},"")',
        RATE,
    ),
    Field("cdf", "F (5)", "=[@through]/[lives]", PROBABILITY),
    Field("survival", "P (6)", "=1-[@cdf]", PROBABILITY),
)
_FIGURES = {
    "density": ("Figure 1. Density", Axis("Density f, 1/[time_unit]", "0.0E+00", low=0)),
    "hazard": ("Figure 2. Failure rate", Axis("Failure rate λ, 1/[time_unit]", "0.0E+00", low=0)),
    "cdf": ("Figure 3. Distribution function", Axis("Share failed F", "0%", 0, 1)),
    "survival": ("Figure 4. Probability of no failure", Axis("Share still working P", "0%", 0, 1)),
}


def add(book: Book) -> None:
    sheet = book.sheet(
        "Table 1",
        "Screening, Table 1 and the histograms",
        '=IF([running]>0,"Left empty: some units still run, and these methods would count them as failures. The fit '
        'allows for them.","From the "&IF([raw],"raw times.","counts.")'
        '&IF([plain],""," The outlier test needs raw times, with a row for each unit."))',
    )
    bins = Number("For raw times. Empty: 1 + 3.3·lg N, equation (1)", whole_numbers(2, MOST_INTERVALS))
    sheet.inputs("Inputs", [Input("bins", "Intervals", None, bins, "intervals", optional=True)])
    outliers = [("u_low", "U of the shortest"), ("u_high", "U of the longest"), ("critical", "Critical U")]
    test = "[outliers.value:{}]"
    values = [Value(key, label, f"={test.format(row)}", NUMBER) for row, (key, label) in enumerate(outliers, 1)]
    note = "It assumes normal data, and long lives are ordinary: check a flagged record, but do not drop it for that."
    sheet.values(f'="Smirnov\'s outlier test: "&{test.format(4)}', values, note)
    charts = [
        Chart(title, Axis("Time, [time_unit]", low=0), axis, [Series("Data", "bars.t", f"bars.{key}"), _fitted(key)])
        for key, (title, axis) in _FIGURES.items()
    ]
    sheet.charts("", charts, height=260)
    sheet.table("table_1", "Table 1. Statistical parameters", MOST_INTERVALS, _TABLE_1, when="[#]<=[intervals]")


def _fitted(key: str) -> Series:
    return Series("Fitted distribution", "curves.t", f"curves.{key}", "dashes")


def add_workings(sheet: Sheet) -> None:
    rule = f"MIN({MOST_INTERVALS},ROUND(1+3.3*LOG10([lives]),0))"
    intervals = f"=IF([running]>0,0,IF([raw],IF(ISBLANK(bins),{rule},bins),COUNT(interval_counts)))"
    sheet.values("The histograms' outlines", [Value("intervals", "Intervals", intervals, WHOLE)])
    test = '{=IF(AND([plain],[lives]>2),OUTLIER_TEST(times,significance),"not made")}'
    sheet.table(
        "outliers", "The outlier test", 4, [Field("all", ("Statistic", "Value"), test, columns=("label", "value"))]
    )
    # Four corners for each bar. Rows to spare go over the last bar again.
    bars = range(1, MOST_INTERVALS + 1)

    def corners(*columns: str | None) -> list[str | float]:
        cell = "=IF([intervals]=0,0,N(INDEX([table_1.{}],MIN({},[intervals]))))"
        return [cell.format(column, bar) if column else 0 for bar in bars for column in columns]

    fields = [Field("t", "Time, [time_unit]", corners("lower", "lower", "upper", "upper"), TIME)]
    fields += [Field(key, axis.title, corners(None, key, key, None), RATE) for key, (_, axis) in _FIGURES.items()]
    sheet.table("bars", "", 4 * MOST_INTERVALS, fields)
