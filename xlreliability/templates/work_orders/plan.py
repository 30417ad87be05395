"""The plan for each part, and the costs and lead times that the user adds for it."""

from dataclasses import replace

from xlreliability.cells.arguments import Labels, Number
from xlreliability.cells.domains import POSITIVE
from xlreliability.functions.orders.planning import LEAD_TIME
from xlreliability.models.plant.plan import Pattern
from xlreliability.templates.kit import UNIT, Book, Column, DataTable, Field, Rows, Sheet
from xlreliability.templates.kit.style import GREEN, TEXT, WHOLE
from xlreliability.templates.kit.words import quoted
from xlreliability.templates.work_orders import example as simulated
from xlreliability.templates.work_orders.calls import FIGURE, LIFE, PART_SHOWN, PRICED, SHOWN, Size, whole
from xlreliability.templates.work_orders.lives import in_words

_PLANNED_COST = Number("Whole cost of replacing one before it fails, in any currency", POSITIVE)
_FAILURE_COST = Number("Whole cost of one failure: the part, the work, the damage and the lost output", POSITIVE)
_COSTS = DataTable(
    "terms",
    (
        Column("part_names", "Part", Labels("As the orders name it")),
        Column("part_planned_costs", "Planned cost", _PLANNED_COST, "each", optional=True),
        Column("part_failure_costs", "Failure cost", _FAILURE_COST, "each", optional=True),
        Column("part_lead_times", "Lead time", Number("From order to delivery", LEAD_TIME), "days", optional=True),
    ),
    room=0,
    rules=(("SUMPRODUCT(--(TRIM(part_names)=TRIM([@part_names])))>1", "This part is listed twice: keep one row"),),
)
_EXAMPLE: Rows = [(name, p.planned_cost, p.failure_cost, p.lead_time) for name, p in simulated.PARTS.items()]
_WITHOUT_AN_AGE = {
    Pattern.WEAR_OUT: "Run to failure: an age saves too little",
    Pattern.RANDOM: "No age: no wear-out shown",
    Pattern.EARLY: "Run to failure: new is no better",
    Pattern.TOO_FEW: "No age: too few failures",
    Pattern.COARSE: "No age: the times are too coarse",
    Pattern.TREND: "No age: find the trend's cause",
    Pattern.NO_PART: "No age: the orders name no part",
}
_SAVING = "#,##0;-#,##0"
_COLUMNS = {
    "age": (f"Replace at, {UNIT}", LIFE),
    "saving": ("Likeliest", _SAVING),
    "saving_at_lower": ("At shape's lower bound", _SAVING),
    "saving_at_upper": ("At its upper bound", _SAVING),
    "units": ("Units", WHOLE),
    "last_year": ("Failed last year", WHOLE),
    "failures": ("Failures", FIGURE),
    "failures_lower": ("From", WHOLE),
    "failures_upper": ("To", WHOLE),
    "spares": ("Spares", WHOLE),
    "overdue": ("Overdue today", WHOLE),
    "planned_replacements": ("Planned", FIGURE),
    "failures_with_plan": ("Failures", FIGURE),
    "spares_with_plan": ("Spares", WHOLE),
}


def sheet(book: Book) -> Sheet:
    about = "What to do about each part. Replacement ages need its two costs, and spares its lead time, on sheet Costs."
    return book.sheet("Plan", "The plan", about, (140, 236, 66, 66, 86, 80, 48, 66, 62, 48, 48, 56, 68, 64, 62, 56))


def costs_sheet(book: Book) -> Sheet:
    about = "What the orders cannot tell. A failure's cost includes the damage and the lost output."
    return book.sheet("Costs", "Costs and lead times", about, (200, 100, 100, 90, 240, 280))


def add(sheet: Sheet, workings: Sheet, size: Size) -> None:
    advice = (
        f'=IF([@advice]="replace by age","Replace by age",IF([@advice]="give its costs","Wears out: give its costs",'
        f"{in_words('[@pattern]', _WITHOUT_AN_AGE)}))"
    )
    fields = [
        whole("ORDERS_PLAN", size.part_rows, ",[terms.body]", PRICED),
        Field("row", "Row", "=[#]", WHOLE),
        Field("words", "What to do", advice, TEXT),
    ]
    workings.table("plan", "The plan", size.part_rows, fields)
    fields = [Field("part", "Part", "=[@plan.part]", TEXT), Field("words", "What to do", "=[@plan.words]", TEXT)]
    fields += [Field(key, heading, f"=[@plan.{key}]", shown) for key, (heading, shown) in _COLUMNS.items()]
    note = (
        "An age is advised only where the shape's lower bound is above 1. It counts from when the part was fitted. The "
        "saving is against running to failure, as the average of many years, and is also shown for that same age at "
        "each bound of the shape. Next year starts from each unit's age at the end of the record, and counts the "
        "failures of replacements too. Spares cover the failures during one delivery: order one for each that is used, "
        "and order those on sheet Due besides."
    )
    bands = [
        ("", 3),
        ("Saving a year", 3),
        ("", 2),
        ("Next year, run to failure", 4),
        ("Next year, replaced by age", 4),
    ]
    sheet.table("advised", "", size.part_rows, fields, note, PART_SHOWN, bands)
    sheet.mark("advised.part", "ISNUMBER([@advised.age])", 3, bold=True, font_color=GREEN)


def add_costs(sheet: Sheet, size: Size, part_names: str, example: bool) -> None:
    names, *numbers = _COSTS.columns
    rows = _EXAMPLE if example else [(name, None, None, None) for name in size.parts]
    table = replace(_COSTS, columns=(replace(names, pick_from=part_names), *numbers), room=size.part_rows)
    row = "SUMPRODUCT((TRIM([plan.part])=TRIM([@part_names]))*[plan.row])"
    outcome = f'=IF({SHOWN},IF({row}=0,"No order names this part",INDEX([plan.words],{row})),"")'
    note = "These rows go with the simulated orders: clear them when you paste your own. " * example
    note += "Pick each part from the list in its cell. Leave empty what you do not know."
    sheet.data_table(table, rows, "Parts", note, [Field("outcome", "What to do", outcome, TEXT)])
    if example:
        left = "+".join(
            f"COUNTIFS(part_names,{quoted(str(name))},part_planned_costs,{planned},part_failure_costs,{failure})"
            f"*COUNTIF([parts.name],{quoted(str(name))})"
            for name, planned, failure, _ in rows
        )
        sheet.book.warn(
            f"AND([orders.examples]=0,{left}>0)", '"sheet Costs still has costs of the example: replace them."'
        )
