"""The stock of each part: enough for the failures in the busiest lead time of the coming year."""

from xlreliability.templates.kit import Book, Field, Sheet
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, TEXT, WHOLE
from xlreliability.templates.maintenance_plan.plan import LAW, NAME
from xlreliability.templates.maintenance_plan.register import IN_USE, YEAR

_RULE = (
    "Order one part each time that one is used. The spares then cover the failures while an order is on its way, with "
    "the chance set on the Summary. They are sized for the busiest lead time of the coming year, from the units' age "
    "and the plan; until parts ordered today can arrive, the plan is not counted on. Parts for planned replacements "
    "come on top: order them one lead time ahead."
)


def _hazard_to(age: str) -> str:
    return f"(({age})/[@part.scale])^[@part.shape]"


def _months(running: str) -> str:
    return f"FIXED(({running})/[@part.running]*12,1)"


def add(book: Book, room: int) -> None:
    about = "With the plan. If you will not follow it, set the least saving on the Summary to 100%."
    sheet = book.sheet("Spares", "Spares and the order", about, (170, 130, 100, 130, 90, 90, 298))
    wait = "MAX(0,[@plan.age]-[@part_ages])"
    due = f"=IF([@life.pays],[@part_units]*MAX(0,1+INT(([@window.lead]-{wait})/[@plan.age])),0)"
    later = f'IF([@due]=0,"; order for it in "&{_months(f"{wait}-[@window.lead]")},"")'
    remark = (
        '=IF([@life.pays],IF([@part_ages]>=[@plan.age],"Past its replacement age: replace now",'
        f'"Replace in "&{_months(wait)}&" months"&{later}),'
        'IF([@part_shapes]<1,"Early failures come in bursts: allowed for",""))'
    )
    fields = [
        NAME,
        Field("failures", "Failures in the busiest lead time", "=[@demand.failures]", "#,##0.00"),
        Field("hold", "Spares to hold", "=MAX([@demand.poisson],[@demand.widened])", WHOLE),
        Field("due", "Planned within a lead time", due, WHOLE),
        Field("stock", "In stock", "=N([@part_stocks])", WHOLE),
        Field("order", "Order now", "=MAX(0,[@hold]+[@due]-[@stock])", WHOLE),
        Field("remark", "Remark", remark, TEXT),
    ]
    sheet.table("spares", "", room, fields, _RULE, when=IN_USE)


def add_workings(sheet: Sheet, room: int) -> None:
    _windows(sheet, room)
    # Under the plan no unit is older than the planned age, so none meets more hazard than in the time just before it.
    lead, age = "[@window.lead]", "[@life.age]"
    cycles = f"(INT({lead}/{age})+1)"
    capped = f"{cycles}*{_hazard_to(age)}-{_hazard_to(f'MAX(0,{cycles}*{age}-{lead})')}"
    unplanned = "MAX([@peak],[@last])"
    # In a steady state, variance over mean is 1 + 2·(the mean of M(t) − t/mean life over the lead time).
    excess = f"[@window.by_half]-{lead}/2/[@life.mean]"
    poisson = "{=SPARES_POISSON(IF([service_level.ok],service_level,0.5),1,1,[demand.failures])}"
    # Bursts also skew the demand, so a margin that they widen is rounded up, unless by next to nothing.
    widened = "[@failures]+SQRT([@spread])*([@poisson]-[@failures])"
    fields = [
        NAME,
        Field("first", "Failures from today", "=[@window.by_lead]", NUMBER),
        Field("peak", "At the peak", "=[@window.by_end]-[@window.by_start]", NUMBER),
        Field("last", "A year from now", "=[@window.by_later]-[@window.by_year]", NUMBER),
        Field("capped", "With the plan, at most", f"=IF([@life.pays],{capped},{unplanned})", NUMBER),
        Field("busiest", "Busiest", f"=MAX([@first],MIN([@capped],{unplanned}))", NUMBER),
        Field("failures", "Of all units", "=[@part.units]*[@busiest]", NUMBER),
        Field("spread", "Variance over mean", f"=IF([@part.shape]<1,1+2*({excess}),1)", NUMBER),
        Field("poisson", "Poisson stock", poisson, WHOLE),
        Field("widened", "Widened for bursts", f"=INT({widened}+0.8)", WHOLE),
    ]
    sheet.table("demand", "One unit's failures in a lead time, and the stock for all", room, fields)


def _windows(sheet: Sheet, room: int) -> None:
    """Where the three lead times start and end, and a unit's expected failures by each of those times, with no plan."""
    # Units of one age fail the most often around the mode of their life.
    mode = "[@part.scale]*MAX(0,1-1/[@part.shape])^(1/[@part.shape])"
    times = {
        "lead": ("A lead time", f"=[@part.lead_time]*[@part.running]/{YEAR}"),
        "start": ("The peak's start", f"=MAX(0,MIN([@year],{mode}-[@part.age]-[@lead]/2))"),
        "end": ("Its end", "=[@start]+[@lead]"),
        "year": ("A year", "=[@part.running]"),
        "later": ("A lead time later", "=[@year]+[@lead]"),
    }
    failures = f"{{=WEIBULL_RENEWALS([window.lead:1]:[window.later:{room}],{LAW},[part.age])}}"
    half = f"{{=WEIBULL_RENEWALS([window.half],{LAW})}}"
    fields = [
        NAME,
        *(Field(key, heading, formula, ANY_SIZE) for key, (heading, formula) in times.items()),
        Field("by", ("Failures by then",) * len(times), failures, NUMBER, columns=tuple(f"by_{key}" for key in times)),
        Field("half", "Half a lead time, if bursts matter", "=IF([@part.shape]<1,[@lead]/2,0)", ANY_SIZE),
        Field("by_half", "Failures by then, from new", half, NUMBER),
    ]
    sheet.table("window", "Running from today, in [time_unit]", room, fields)
