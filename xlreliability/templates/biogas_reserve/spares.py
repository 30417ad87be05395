"""The paper's Table 1, and its indicators and the costs against the stock of spares."""

from xlreliability.templates.biogas_reserve.groups import spares_needed
from xlreliability.templates.kit import Axis, Book, Chart, Field, Series, Sheet, Value
from xlreliability.templates.kit.style import MONEY, NUMBER, PERCENT, PROBABILITY, TEXT, TIME, WHOLE

_STEPS = 12
_STOCK = "units,[stock.spares],[ratio],crews"
_OPTION = "units,[options.spares],[ratio],[options.crews]"


def add(book: Book, workings: Sheet) -> None:
    sheet = book.sheet("Spares", "What each spare buys", "For the equipment on the Summary.")
    _options(sheet)
    _indicators(sheet)
    _costs(sheet)
    _table_1(sheet)
    cheapest = '=IF([priced],INDEX(RESERVE_OPTIMUM(units,[ratio],spare_cost,idle_cost,crews),1,2),"no costs")'
    step = f"=MAX(1,ROUNDUP((MAX(spares,[needed],[cheapest])+1)/{_STEPS},0))"
    workings.values(
        "The equipment on the Summary",
        [
            Value("ratio", "Repair time over MTBF (α)", "=repair_time/mtbf", "General"),
            Value("size", "What RESERVE_SIZE gives", '=IFERROR(RESERVE_SIZE(target,units,[ratio],crews),"")', WHOLE),
            Value(
                "needed", "Spares for the target", spares_needed("[size]", "units", "[ratio]", "crews"), WHOLE, "spares"
            ),
            Value(
                "idle_each",
                "Idle time for each failure",
                "=RESERVE_IDLE_TIME(units,spares,mtbf,repair_time,usage,crews)",
            ),
            Value("repair_load", "Repair load", "=RESERVE_LOAD(units,spares,[ratio],crews)"),
            Value("priced", "Both costs are given", "=COUNT(spare_cost,idle_cost)=2", "General"),
            Value("cheapest", "Cheapest stock", cheapest, WHOLE, "spares", "The least of every stock, listed or not"),
            Value("step", "Step of the tables", step, WHOLE, "spares"),
        ],
    )


def _options(sheet: Sheet) -> None:
    fields = [
        Field("name", "Option", ["As now", "One more spare", "One more crew", "Both"], TEXT),
        Field("spares", "Spares", ["=spares", "=spares+1"] * 2, WHOLE),
        Field("crews", "Crews", ["=crews"] * 2 + ["=crews+1"] * 2, WHOLE),
        Field("no_idle", "No line idle", f"{{=RESERVE_PROB({_OPTION})}}", PERCENT),
        Field("idle", "Mean idle lines", f"{{=RESERVE_IDLE({_OPTION})}}", PROBABILITY),
        Field("availability", "Availability", f"{{=RESERVE_AVAILABILITY({_OPTION})}}", PERCENT),
        Field("cost", "Idle cost per year", '=IF([priced],[@idle]*idle_cost,"")', MONEY),
        Field("saved", "Saved per year", '=IF([priced],MAX(0,[cost:1]-[@cost]),"")', MONEY),
    ]
    note = "The saving is in idle lines alone, so it is the most that the spare or the crew is worth in a year."
    sheet.table("options", "One more spare, or one more crew", 4, fields, note)


def _indicators(sheet: Sheet) -> None:
    idle_time = "{=RESERVE_IDLE_TIME(units,[stock.spares],mtbf,repair_time,usage,crews)}"
    fields = [
        Field("spares", "Spares", "=([#]-1)*[step]", WHOLE),
        Field("idle", "Mean idle lines (11)", f"{{=RESERVE_IDLE({_STOCK})}}", PROBABILITY),
        Field("no_idle", "No line idle (12)", f"{{=RESERVE_PROB({_STOCK})}}", PERCENT),
        Field("downtime", "Downtime ratio (13)", f"{{=RESERVE_DOWNTIME_K({_STOCK})}}", "0.000%"),
        Field("availability", "Availability (14)", f"{{=RESERVE_AVAILABILITY({_STOCK})}}", "0.000%"),
        Field("idle_time", "Idle time, [time_unit] (15)", idle_time, TIME),
        Field("load", "Load (16)", f"{{=RESERVE_LOAD({_STOCK})}}", NUMBER),
        Field("met", "Target", '=IF([@no_idle]>=target,"met","")', TEXT),
    ]
    note = "The paper holds that with one crew and a load above 0.6, more spares hardly help."
    sheet.table("stock", "Indicators (11) to (16) against spares", _STEPS + 1, fields, note)
    spares = Axis("Spares", WHOLE, low=0)
    charts = [
        Chart(title, spares, Axis(axis, low=0), [Series(axis, "stock.spares", key, "marked line")])
        for title, axis, key in (
            ("Mean idle lines (11)", "Lines", "stock.idle"),
            ("Idle time of a line for each failure (15)", "Idle time, [time_unit]", "stock.idle_time"),
        )
    ]
    sheet.charts("", charts, height=300)


def _costs(sheet: Sheet) -> None:
    fields = [
        Field("spares", "Spares", "=[@stock.spares]", WHOLE),
        Field("holding", "Holding spares", '=IF([priced],[@spares]*spare_cost,"")', MONEY),
        Field("idle", "Idle lines", '=IF([priced],[@stock.idle]*idle_cost,"")', MONEY),
        Field("total", "Total", '=IF([priced],[@holding]+[@idle],"")', MONEY),
        Field("least", "Cost", '=IF([@spares]=[cheapest],"least","")', TEXT),
        Field("no_idle", "One more crew: no line idle", f"{{=RESERVE_PROB({_STOCK}+1)}}", PERCENT),
        Field("lines", "One more crew: idle lines", f"{{=RESERVE_IDLE({_STOCK}+1)}}", PROBABILITY),
        Field("more", "One more crew: total", '=IF([priced],[@holding]+[@lines]*idle_cost,"")', MONEY),
    ]
    sheet.table("costs", "Cost per year against spares", _STEPS + 1, fields, "The crews' own pay is not included.")


def _table_1(sheet: Sheet) -> None:
    fields = [Field("spares", "Spares", [1, 2, 3, 4], WHOLE)] + [
        Field(key, f'="α = "&ROUND({ratio},6)', f"{{=RESERVE_PROB(units,[table_1.spares],{ratio},crews)}}", PROBABILITY)
        for key, ratio in (("half", "[ratio]/2"), ("same", "[ratio]"), ("twice", "[ratio]*2"))
    ]
    note = "At half, once and twice your α. The paper prints other figures for its own case: see Paper check."
    sheet.table("table_1", "Table 1. Probability that no line is idle", 4, fields, note)
