"""Whether a table is plainly a log of work orders. `layouts` knows the less plain ones, beside lists of lives."""

from itertools import pairwise

from xlreliability.cells.event_kinds import kind_named
from xlreliability.filling.events.choice import Choice
from xlreliability.filling.events.meanings import reading_rank
from xlreliability.filling.events.profiles import Profile
from xlreliability.filling.events.time_columns import is_dated
from xlreliability.filling.events.vocabulary import plain
from xlreliability.tabular.cells import as_text
from xlreliability.tabular.values.dates import read_dates
from xlreliability.tabular.values.numbers import as_number

_ROWS_JUDGED = 3000


def why_work_orders(choice: Choice) -> str:
    """Assets that recur, each row with a date and with what only an order has, and no column of lives. Else ""."""
    assets, times = choice.get("assets"), choice["event_times"]
    if not (assets and assets.counts.total() > len(assets.counts)):
        return ""
    if not is_dated(choice):
        closed = "kinds" in choice and "end" in (plain(as_text(cell)) for cell in choice["kinds"].counts)
        return f"each {choice.title(assets)} recurs, with rows that end their records" if closed else ""
    # A date of installation makes each row a life, unless it is the asset's own and all the rows are failures.
    installed = [
        p for p in choice.profiles if p.holds == "dates" and "start" in p.heading.notions and p.says("history")
    ]
    if installed and not (assets.says("asset") and times.filled == 1 and all(map(assets.determines, installed))):
        return ""
    lives = [p for p in choice.free("numbers") if p.says("gap") or reading_rank(p.heading)]
    meters = [p for p in lives if _rises_with_dates(choice, p)]
    kinds, restored = choice.get("kinds"), choice.get("restored")
    of_orders = kinds and (
        kinds.says("type") or {kind_named(as_text(cell)) for cell in kinds.counts} & {"planned", "other"}
    )
    if lives != meters and not (
        of_orders and times.says("start", "reported") and not any(p.says("gap", "age") for p in lives)
    ):
        return ""
    signs = [
        kinds if of_orders else None,
        restored if restored and restored.says("failure", "stop", "actual", "restoration") else None,
        choice.get("downtimes") if "downtimes" in choice and choice["downtimes"].says("stop", "repair") else None,
        *meters,
    ]
    titles = " and ".join(choice.title(sign) for sign in signs if sign)
    if not titles and (restored or choice.free("numbers", "dates") or "downtimes" in choice):
        return ""
    return f"each {choice.title(assets)} recurs, in rows dated by {choice.title(times)} with {titles or 'no life'}"


def _rises_with_dates(choice: Choice, numbers: Profile) -> bool:
    """Whether the column is a meter: for each asset, nearly always higher at a later date."""
    grid, column, assets = choice.columns.grid, choice["event_times"].index, choice["assets"].index
    rows = choice.columns.header.below[:_ROWS_JUDGED]
    order = choice.columns.options.date_order
    dates = read_dates(grid, [(row, column) for row in rows], order, [], strict=False)
    readings = sorted(
        (as_text(grid.at(row, assets)), date, number)
        for (row, _), date in dates.items()
        if isinstance(number := as_number(grid.at(row, numbers.index), "."), float)
    )
    steps = [
        later[2] >= earlier[2]
        for earlier, later in pairwise(readings)
        if earlier[0] == later[0] and earlier[1] < later[1]
    ]
    return len(steps) > 7 and sum(steps) >= 0.9 * len(steps)
