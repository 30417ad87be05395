"""The columns that are sought in an event log, and how well a header suits each. A rank of 0 rules a column out."""

from collections.abc import Callable
from dataclasses import dataclass

from xlreliability.filling.columns.headings import FIRM, NO, Heading
from xlreliability.filling.columns.meanings import Meaning
from xlreliability.filling.events.vocabulary import notions

_OF_TIME = frozenset(("date", "time", "duration", "age", "meter", "gap"))
_NO_NAME = _OF_TIME | {"cost", "type", "status", "cause", "detail"}
_LONGEST_HEADER = 8  # words


def asset_rank(heading: Heading) -> float:
    """An asset's number comes before its name, and either before the place where it stands."""
    said = notions(heading.text)
    if said & (_NO_NAME | {"part", "stop"}) or heading.units or heading.wear:
        return 0
    rank = 3 if "place" in said else 5 if "asset" in said else 4 if "unit" in said else 2 if "site" in said else 0
    if "site" in said and "place" not in said:
        rank = min(rank, 2)
    return rank and rank + 0.2 * ("id" in said) - 0.4 * ("name" in said)


def part_rank(heading: Heading) -> float:
    """A part's name comes before its code, and either before its group."""
    said = notions(heading.text)
    if "part" not in said or said & (_NO_NAME - {"type"} | {"site"}):
        return 0
    return 3 + 0.2 * ("name" in said) - 0.2 * ("id" in said) - ("type" in said)


def kind_rank(heading: Heading) -> float:
    """ "Order type" is plain, "Type" may be the machine's, and "Failure type" is a failure mode."""
    said = notions(heading.text) - {"name"}
    if said & (_OF_TIME | {"asset", "unit", "part", "cost", "detail", "cause", "status"}):
        return 0
    if "type" in said:
        return 0 if "failure" in said else 3 if said & {"order", "repair", "stop"} else 2 if said == {"type"} else 1
    return 1 if said == {"order"} and "name" not in notions(heading.text) else 0


def event_date_rank(heading: Heading) -> float:
    """When it failed comes first, then when the work began, when it was reported, and when it was to begin."""
    said = notions(heading.text)
    if said & {"history", "expected"}:
        return 0
    if said & {"end", "closed"}:
        return 0 if "start" in said and "closed" not in said else 0.5 - 0.2 * bool(said & {"planned", "basic"})
    if said & {"planned", "basic", "status"}:
        return 1 if "status" in said else 1.5
    if said & {"failure", "stop"}:
        return 6 - ("reported" in said)
    return 4 + 0.5 * ("actual" in said) if "start" in said else 3 if "reported" in said else 2


def restored_rank(heading: Heading) -> float:
    """The end of the failure comes first, then that of the work, then the closing of its order."""
    said = notions(heading.text)
    if said & {"history", "expected", "planned", "basic"}:
        return 0
    if "end" in said:
        return 4 if said & {"failure", "stop"} else 3 + 0.5 * ("actual" in said)
    return 2 if said >= {"repair"} and "start" not in said else 1 if "closed" in said else 0


def downtime_rank(heading: Heading) -> float:
    """How long it stood comes before how long the repair took. Labour hours are neither.

    A rank of 1 is for a header that means an age in a log without dates.
    """
    said = notions(heading.text)
    timed = bool(said & {"time", "duration"} or heading.units)
    if "restoration" in said and timed:
        said = said - {"end"} | {"repair"}
    if said & {"cost", "id", "date", "start", "end", "planned", "expected", "gap", "share", "detail", "type", "cause"}:
        return 0
    if "stop" in said or ("failure" in said and "duration" in said):
        return 4
    if "failure" in said and heading.units and not said & {"age", "meter"} and "to" not in heading.words:
        return 1
    in_minutes = not said and len(heading.words) == 1 and any(unit.name == "minutes" for unit in heading.units)
    return 3 if "repair" in said and timed else 2 if "duration" in said else 1 if in_minutes else 0


def reading_rank(heading: Heading) -> float:
    """Of a column of numbers, as ages or meter readings."""
    said = notions(heading.text)
    if said & {"cost", "id", "stop", "duration", "share", "expected", "history", "gap"} or downtime_rank(heading) > 1:
        return 0
    rank = 3 if said & {"age", "meter"} else 2 if heading.units or heading.wear or said & {"time", "start"} else 0
    return 0 if "detail" in said and rank < 3 else rank and rank - 1.5 * ("end" in said)


def cost_rank(heading: Heading) -> float:
    """1 for a share of the cost, such as labour; more for the whole."""
    said = notions(heading.text)
    if "cost" not in said or said & {"planned", "expected", "id", "detail", "type", "history", "date"}:
        return 0
    if "time" in said or any(unit.hours <= 1 for unit in heading.units):  # hours spent
        return 0
    if said & {"share", "part", "stop"}:
        return 0 if "stop" in said else 1
    return 2 + ("total" in said) + ("actual" in said)


def _time_rank(heading: Heading) -> float:
    said = notions(heading.text)
    timed = said & _OF_TIME or ("start" in said and said & {"failure", "stop", "actual", "basic"})
    if downtime_rank(heading) > 1:
        return 0
    return event_date_rank(heading) if timed else reading_rank(heading) > 0 and "start" not in said


@dataclass(frozen=True)
class _Ranked(Meaning):
    rank: Callable[[Heading], float] = lambda heading: 0

    def strength(self, heading: Heading) -> int:
        return FIRM if len(heading.words) <= _LONGEST_HEADER and self.rank(heading) else NO


# After the template's own come the columns from which they are worked out.
MEANINGS: dict[str, Meaning] = {
    meaning.name: meaning
    for meaning in (
        _Ranked("assets", "Asset", "names", rank=asset_rank),
        _Ranked("event_times", "Date, age or reading", "dates", required=True, rank=_time_rank),
        _Ranked("kinds", "Order type", "names", rank=kind_rank),
        _Ranked("parts", "Part", "names", rank=part_rank),
        _Ranked("restored", "Restored", "dates", rank=restored_rank),
        _Ranked("downtimes", "Downtime", "numbers", rank=downtime_rank),
        _Ranked("costs", "Cost", "numbers", rank=cost_rank),
        _Ranked("start_times", "Time of day of the event", "names"),
        _Ranked("end_times", "Time of day of the restoration", "names"),
        _Ranked("ages", "Age", "numbers"),
        _Ranked("meter_readings", "Meter reading", "numbers"),
        _Ranked("gaps", "Time since the last event", "numbers"),
        _Ranked("readings", "Age or meter reading beside the dates", "numbers"),
        _Ranked("sites", "Site", "names"),
    )
}
NUMBERED = ("ages", "meter_readings", "gaps", "readings")
