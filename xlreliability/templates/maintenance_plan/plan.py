"""Each part run to failure, beside the same part replaced at its best age."""

from xlreliability.templates.kit import Book, Field, Sheet, arguments, pairs_across
from xlreliability.templates.kit.style import ANY_SIZE, MONEY, NUMBER, TEXT
from xlreliability.templates.maintenance_plan.register import IN_USE, YEAR

LAW = "[part.scale],[part.shape]"
NAME = Field("name", "Part", '=[@part_names]&""', TEXT)
EVENTS = "[>=100]#,##0;[=0]0;0.00"
AVAILABILITY = "0.000%"
_CYCLES = "[@part_units]*[@part.running]/[@life.run]"


def add(book: Book, room: int) -> None:
    about = "What each part costs if it is left to fail, and if it is replaced at the age that costs the least."
    sheet = book.sheet("Plan", "The plan, part by part", about, (170, *[78] * 2, 84, 84, 110, *[78] * 4, 84))
    stop = "IF(ISBLANK([@part_planned_times]),[@part_repair_times],[@part_planned_times])"
    down = f"[@life.hour]*([@life.fails]*[@part_repair_times]+(1-[@life.fails])*{stop})"
    fields = [
        NAME,
        Field("next", "Failures", "=[@part_units]*[@window.by_year]", EVENTS),
        Field("next_cost", "Their cost", "=[@next]*[@part_failure_costs]", MONEY),
        Field("bare_cost", "Cost a year", "=[@part_units]*[@part.running]/[@life.mean]*[@part_failure_costs]", MONEY),
        Field(
            "bare_up", "Availability", "=[@life.mean]/([@life.mean]+[@life.hour]*[@part_repair_times])", AVAILABILITY
        ),
        Field("age", "Replace at, [time_unit]", '=IF([@life.pays],[@life.age],"run to failure")', ANY_SIZE),
        Field("failures", "Failures a year", f"={_CYCLES}*[@life.fails]", EVENTS),
        Field("planned", "Planned a year", f"={_CYCLES}*(1-[@life.fails])", EVENTS),
        Field("cost", "Cost a year", "=[@bare_cost]-[@saving]", MONEY),
        Field("saving", "Saving a year", "=IF([@life.pays],[@life.share]*[@bare_cost],0)", MONEY),
        Field("up", "Availability", f"=[@life.run]/([@life.run]+{down})", AVAILABILITY),
    ]
    bands = [("", 1), ("Run to failure: next year", 2), ("Run to failure: long run", 2), ("With the plan: long run", 6)]
    note = (
        "Next year starts from today's ages, and counts the failures of the replacements too. The long run is the "
        "average of many years, whatever the ages are now. Availability is one unit's running time over its running "
        "time and stops, with a spare at hand. A unit's age counts from when it was fitted."
    )
    sheet.table("plan", "", room, fields, note, when=IN_USE, bands=bands)


def add_workings(sheet: Sheet, room: int) -> None:
    parts = arguments(
        'AND([hours_per_year.ok],[@register.check]="OK")',
        scale="[@part_scales]",
        shape="[@part_shapes]",
        units="[@part_units]",
        age="[@part_ages]",
        lead_time="[@part_lead_times]",
        planned_cost="[@part_planned_costs]",
        failure_cost="[@part_failure_costs]",
        running="IF(ISBLANK([@part_hours]),hours_per_year,[@part_hours])",
    )
    sheet.table("part", "The register, as the functions take it", room, [NAME, *parts])
    policy = pairs_across(f"REPLACEMENT_AGE({LAW},[part.planned_cost],[part.failure_cost])", room)
    headings = ("Best age, [time_unit]", "Cost rate", "Cost rate to failure", "Best saving")
    # A life ends at failure or at the planned age, and its mean cost over its mean length is the cost rate.
    cost = "[@fails]*[@part.failure_cost]+(1-[@fails])*[@part.planned_cost]"
    # A unit such as km says nothing of the hours run, so the running is spread over the whole year.
    hour = f"=IF([hours_in_unit]>0,1/[hours_in_unit],[@part.running]/{YEAR})"
    fields = [
        NAME,
        Field("mean", "Mean life, [time_unit]", f"{{=WEIBULL_MEAN({LAW})}}", ANY_SIZE),
        Field("policy", headings, policy, ANY_SIZE, columns=("best", "rate", "bare_rate", "share")),
        Field("pays", "Worth planning", "=AND([@share]>0,[@share]>=least_saving)", "General"),
        Field("age", "Planned age, or 0", "=IF([@pays],[@best],0)", ANY_SIZE),
        Field("early", "Failed by then", f"{{=WEIBULL_Q([life.age],{LAW})}}", NUMBER),
        Field("fails", "Lives that end in failure", "=IF([@pays],[@early],1)", NUMBER),
        Field("run", "Mean run, [time_unit]", f"=IF([@pays],({cost})/[@rate],[@mean])", ANY_SIZE),
        Field("hour", "An hour's stop, in [time_unit]", hour, ANY_SIZE),
    ]
    sheet.table("life", "One life under the plan", room, fields)
