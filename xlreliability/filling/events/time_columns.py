"""Which columns of an event log say when: its dates and times of day, or its ages and meter readings."""

from dataclasses import replace
from itertools import product

from xlreliability.filling.events.choice import Choice, best
from xlreliability.filling.events.meanings import NUMBERED, downtime_rank, event_date_rank, reading_rank, restored_rank
from xlreliability.filling.events.profiles import Profile, time_of_day
from xlreliability.tabular.doubts import Doubt, UnclearFileError

_NAMELESS = 2  # the rank of a header that says no more than "Date"
_MOST_OFFERED = 4


def choose_times(choice: Choice) -> None:
    """Dates come first. Without them, `event_times` is the column of ages or readings."""
    named = choice.get("event_times")
    if named and named.holds == "numbers" and "restored" not in choice and choice.free("dates"):
        choice.take("readings", choice.profiles[choice.columns.used.pop("event_times")])  # the dates give their order
    if "event_times" not in choice or choice["event_times"].holds != "numbers":
        _choose_dates(choice)
    if "event_times" not in choice:
        choice.take("event_times", next(filter(None, map(choice.get, NUMBERED)), None) or _readings(choice))
    if "event_times" not in choice:
        raise UnclearFileError(_no_times(choice))
    if not is_dated(choice):
        choice.take("restored", best((p for p in choice.free("numbers") if p.says("end")), reading_rank))
        for name in ("event_times", "restored"):
            choice.columns.meanings[name] = replace(choice.columns.meanings[name], holds="numbers")


def choose_end_of_runs(choice: Choice) -> None:
    """Where each row is a run, and the next one starts at its stop, the stops are the ages at the events."""
    if choice.free("dates") or any(name in choice for name in ("event_times", *NUMBERED)):
        return
    for start, stop in product([p for p in choice.free("numbers") if p.says("start")], choice.free("numbers")):
        joined = sum(end == begin for end, begin in zip(stop.cells, start.cells[1:], strict=False))
        if stop is not start and not stop.is_flag and joined > 0.3 * len(start.cells):
            choice.take("event_times", stop)


def is_dated(choice: Choice) -> bool:
    """Whether `event_times` is a column of dates."""
    times = choice["event_times"]
    return times.holds in ("dates", "text") and times not in map(choice.get, NUMBERED)


def _choose_dates(choice: Choice) -> None:
    dates = choice.free("dates")
    if (assets := choice.get("assets")) and assets.recurs:  # a date that never changes is that of the installation
        dates = [p for p in dates if not assets.determines(p)] or dates
    event = choice.get("event_times") or best(dates, event_date_rank)
    if not event:
        return
    rivals = [p for p in dates if p is not event and _is_rival(event, p)]
    later = event.compared_with(rivals[0]) if len(rivals) == 1 else None
    if "event_times" not in choice and rivals and (event.says("stop") or event_date_rank(event.heading) == _NAMELESS):
        if later is None:
            choice.ask(
                f"{' and '.join(map(choice.title, [event, *rivals]))} could each be the date of the event",
                'head the right one "Failure date"',
                *(choice.taking("that is when it stopped", "event_times", p) for p in (event, *rivals)),
            )
        elif later < 0 or (not later and rivals[0].has_clock):
            event, rivals, later = rivals[0], [event], -later
    choice.take("event_times", event)
    if not event.says("end", "closed"):
        choice.take("restored", best((p for p in dates if p is not event), restored_rank, full=0.5))
    if later == 1 and "restored" not in choice:
        choice.take("restored", rivals[0])
        choice.notes.append(f"{choice.title(rivals[0])} follows {choice.title(event)}, so it is taken for the end.")
    _choose_clocks(choice, event)
    if (restored := choice.get("restored")) and "downtimes" in choice and "restored" not in choice.columns.chosen:
        timed = (restored.has_clock or "end_times" in choice) and not restored.says("closed")
        if not timed:  # the downtime tells more than a bare date, or than the closing of the order
            del choice.columns.used["restored"]
            choice.columns.used.pop("end_times", None)


def _is_rival(event: Profile, other: Profile) -> bool:
    """Whether the headers leave open which date comes first. "Stop" may be the machine's or the outage's."""
    own, others = (profile.notions - {"date", "time", "asset", "unit"} for profile in (event, other))
    if {own, others} == {frozenset({"stop"}), frozenset({"start"})}:
        return True
    return not others and not event.says("stop", "end", "closed")


def _choose_clocks(choice: Choice, event: Profile) -> None:
    """A time of day goes with the date whose header is most like its own, or else with the one on its left."""
    restored = choice.get("restored")
    dates = [p for p in choice.profiles if p.holds == "dates"]
    clocks = list(filter(_is_clock, choice.free("clocks", "numbers")))
    if len(clocks) == 2 and not restored and not event.has_clock and any(clock.says("stop") for clock in clocks):
        pairs = zip(*([time_of_day(cell, bare=True) for cell in clock.cells] for clock in clocks), strict=True)
        lengths = [(second - first) % 1 for first, second in pairs if first is not None and second is not None]
        start, end = clocks if 2 * sum(lengths) <= len(lengths) else clocks[::-1]  # most stops are short
        choice.take("start_times", start)
        choice.take("end_times", end)
        return
    for clock in clocks:
        ending = clock.says("end", "closed") and not event.says("end", "closed")
        date = max(dates, key=lambda p: _likeness(p, clock), default=event)
        if date is event and not event.has_clock and not ending and "start_times" not in choice:
            choice.take("start_times", clock)
        elif (restored and date is restored and not restored.has_clock) or (date is event and ending and not restored):
            choice.take("end_times", clock)
        elif date is event and not restored and not clock.notions - {"time"} and "end_times" not in choice:
            choice.ask(
                f"{choice.title(clock)} holds hours and minutes, such as {clock.examples}",
                'head it "End time" or "Downtime", or delete it',
                choice.taking("it is when the repair ended", "end_times", clock),
                choice.taking("it is how long the stop lasted", "downtimes", clock),
                choice.ignoring("it is neither", clock),
            )


def _is_clock(profile: Profile) -> bool:
    if (downtime_rank(profile.heading) > 1 and not profile.is_time_of_day) or profile.says(
        "share", "meter", "duration", "expected"
    ):
        return False
    if profile.holds == "clocks":
        return True
    of_a_moment = profile.says("start", "end", "failure", "reported") or profile.notions == {"time"}
    timed = profile.says("time") and of_a_moment and not profile.heading.units
    return timed and profile.mostly(lambda cell: time_of_day(cell, bare=True) is not None, 0.95)


def _likeness(date: Profile, clock: Profile) -> tuple[bool, int, int]:
    own, other = date.notions - {"date", "time"}, clock.notions - {"date", "time"}
    distance = clock.index - date.index
    same_end = not other or date.says("end", "closed") == clock.says("end", "closed")
    return same_end, len(own & other), -abs(distance) - 100 * (distance < 0)


def _readings(choice: Choice) -> Profile | None:
    """Dates that cannot be read are still the dates, and their rows are named later."""
    numbers = [p for p in choice.free("numbers") if not (p.numbers_the_rows and p.says("failure"))]
    nameless = [p for p in numbers if not p.notions - {"failure"} and not p.numbers_the_rows and not p.is_flag]
    return (
        next((p for p in choice.free("text") if p.says("date") and event_date_rank(p.heading)), None)
        or best(numbers, reading_rank)
        or next((p for p in numbers if p.says("gap")), None)
        or (nameless[0] if len(nameless) == 1 else None)
    )


def _no_times(choice: Choice) -> Doubt:
    headers = ", ".join(choice.title(p) for p in choice.profiles[:20] if p.holds)
    answers = [choice.taking("that is when each event happened", "event_times", p) for p in choice.free("dates")]
    numbers = [] if answers else [p for p in choice.free("numbers") if not (p.numbers_the_rows or p.is_flag)]
    numbers = [p for p in numbers if not p.says("id")]
    for name, when in (("ages", "the age at each event"), ("gaps", "the time since the event before")):
        answers += [choice.taking(f"that is {when}", name, p) for p in numbers[:_MOST_OFFERED]]
    return Doubt(
        f"no column holds the date of each event, or an age or a meter reading, among {headers}",
        'give one column of whole dates headed "Date", or one of running totals headed "Age" or "Meter reading"',
        answers,
    )
