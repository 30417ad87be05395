"""One machine's age or meter reading at each of its failures, which looks like a list of lives in order."""

import numpy as np

from xlreliability.filling.columns.contents import Content, Contents
from xlreliability.filling.columns.patterns import is_running_total
from xlreliability.filling.layouts.event_logs import CUMULATIVE, METER, names_assets
from xlreliability.filling.layouts.layout import Layout

_EDIT = "import it into work-orders, or test one machine's ages with the function TREND_TEST"
_OWN_LIFE = "each row is the life of a different unit"
_FEWEST_ROWS = 4
_FEWEST_STEPS = 8


def running_total(contents: Contents) -> Layout | None:
    """Times that a header, a numbering of the failures, the gaps or the dates show to be a running total."""
    time = _bare_times(contents)
    if time is None or "times" in contents.columns.chosen:
        return None
    answers, possible = [time.used_as("times", _OWN_LIFE)], False
    if not (why := _rises_with_dates(contents, time)) and _is_in_order(time):
        number = next((c for c in contents.free if c.is_numbering and c.has("failure", "repair", "event")), None)
        if gaps := next((c for c in contents.free if is_running_total(time.numbers, c.numbers)), None):
            why = f"{time.name} is the running total of {gaps.name}"
            answers = [gaps.used_as("times", "each repair or replacement made it as good as new")]
        elif time.says(CUMULATIVE):
            why = f"{time.name} is a running total by its header, and only rises"
        elif number and not _are_plotted_lives(contents, time):
            why = f"{number.name} numbers the failures, and {time.name} only rises, as one machine's age does"
            possible = True  # the failures in a life test are numbered too
    return Layout("work-orders", why, "the history of repaired equipment", _EDIT, answers, possible) if why else None


def note_on_running_total(contents: Contents) -> list[str]:
    """For times in order that may be one, where nothing proves it."""
    time = _bare_times(contents)
    if time is None or not _is_in_order(time) or time.has("life", "between"):
        return []
    if not (time.says(f"{CUMULATIVE}|{METER}") or any(c.is_category and names_assets(c) for c in contents.free)):
        return []
    return [
        f"Each row was taken as a life from new. If {time.name} runs on through a machine's repairs, "
        "this fit does not apply: use the template work-orders, or TREND_TEST."
    ]


def _bare_times(contents: Contents) -> Content | None:
    """The times, where no other column shows that the rows are lives."""
    status = contents.of("failed", "suspended", "censor")
    if (status and status.levels[1:]) or contents.of("counts", "entry", "last_good", "suspension_times", "installed"):
        return None
    return None if any(names_assets(c) and c.names_each_row for c in contents.free) else contents.of("times")


def _are_plotted_lives(contents: Contents, time: Content) -> bool:
    """Whether the header calls them lives, or their plotting positions stand beside them."""
    ranks = any(c.says(r"(?:median|mean) ranks?|f t|cdf") for c in contents.free)
    return ranks or time.has("life", "between") or time.says(r"to fail\w*")


def _is_in_order(time: Content) -> bool:
    return len(time.levels) >= _FEWEST_ROWS and bool(np.all(np.diff(time.numbers) >= 0))


def _rises_with_dates(contents: Contents, time: Content) -> str:
    """Why it is a meter: at an asset's later date it is nearly always higher. Some readings are mistyped."""
    date = next((c for c in (contents.of("failure_date"), *contents.free) if c and c.is_dates), None)
    if date is None or time.has("life", "between"):
        return ""
    fleets = [c.codes for c in contents.free if len(c.levels) < len(c.cells) and names_assets(c)]
    for codes in fleets or [np.zeros(len(time.cells))] * time.says(f"{CUMULATIVE}|{METER}"):
        order = np.lexsort((date.days, codes))
        steps = np.diff(time.numbers[order])[(np.diff(codes[order]) == 0) & (np.diff(date.days[order]) > 0)]
        if len(steps) >= _FEWEST_STEPS and np.mean(steps > 0) >= 0.8:
            return f"{time.name} rises with {date.name}, as a machine's meter does"
    return ""
