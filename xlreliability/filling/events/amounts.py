"""An event log's numbers with their units: the downtimes in hours, and the costs."""

import re
from dataclasses import replace

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.cells.units import HOURS, Unit, chosen_unit, unit_named
from xlreliability.filling.events.choice import Choice, best
from xlreliability.filling.events.meanings import cost_rank, downtime_rank
from xlreliability.filling.events.profiles import Profile, without_days
from xlreliability.filling.events.records import Records
from xlreliability.tabular.doubts import Answer
from xlreliability.tabular.values.dates import is_no_date
from xlreliability.tabular.values.numbers import read_numbers, without_unit

_LIKELY_UNITS = [HOURS, *filter(None, map(unit_named, ("minutes", "days", "seconds")))]


def choose_amounts(choice: Choice) -> None:
    """Which columns hold the downtimes and the costs."""
    lengths = (
        p for p in choice.free("numbers", "clocks") if (not p.is_flag or p.heading.units) and not p.is_time_of_day
    )
    downtimes = best(lengths, downtime_rank, full=0)
    if downtimes and (downtime_rank(downtimes.heading) > 1 or any(p.holds == "dates" for p in choice.profiles)):
        choice.take("downtimes", downtimes)
    money = (p for p in choice.free("numbers") if p.is_money and not p.notions)
    choice.take("costs", best(choice.free("numbers"), cost_rank, full=0) or next(money, None))


def read_quantities(records: Records, profile: Profile) -> tuple[FloatArray, list[Unit | str | None], BoolArray]:
    """A column's numbers, the unit or currency typed in each cell, and which cells hold some other text."""
    source = records.source
    cells = source.grid.column(profile.index, source.rows)
    parted = {cell: without_unit(without_days(cell)) for cell in set(cells)}
    grid = source.grid
    if any(unit for _, unit in parted.values()):
        rows = list(grid.rows)
        for row, cell in zip(source.rows, cells, strict=True):
            rows[row] = [*rows[row][: profile.index], parted[cell][0], *rows[row][profile.index + 1 :]]
        grid = replace(grid, rows=rows)
    beside = [p.index for p in records.choice.profiles if p.holds == "numbers"]
    found = read_numbers(grid, source.rows, profile.index, beside=beside, decimal=source.options.decimal)
    numbers = np.array([cell if isinstance(cell, float) else np.nan for cell in found])
    unread = np.array([not isinstance(cell, float) and not is_no_date(cell) for cell in found])
    if (multiple := profile.heading.multiple) is None:
        records.choice.ask(
            f"the header {records.choice.title(profile)} has a multiplier that is not known", "give plain values"
        )
    elif multiple != 1:
        source.notes.append(f"{records.choice.title(profile)} was multiplied by {multiple:,.0f}, as its header says.")
    return numbers * (multiple or 1), [parted[cell][1] for cell in cells], unread


def read_downtimes(records: Records, outages: FloatArray, may_choose: bool) -> FloatArray:
    """In hours. `outages` are the hours from start to end, where known. With `may_choose`, --time-unit applies."""
    profile = records.choice["downtimes"]
    numbers, typed, unread = read_quantities(records, profile)
    beside = _units_beside(records, profile)
    hours = np.array(
        [u.hours if isinstance(u := own or other, Unit) else np.nan for own, other in zip(typed, beside, strict=True)]
    )
    records.reject(unread | (numbers < 0), "downtimes", "give a length of time, or leave it empty")
    if (bare := np.isnan(hours) & (numbers > 0)).any():
        chosen = chosen_unit(records.source.options.time_unit) if may_choose else None
        unit = _unit(records, numbers[bare], outages[bare], chosen, may_choose)
        hours[bare] = unit.hours
        if unit != HOURS:
            records.source.notes.append(f"{records.title('downtimes')} was turned from {unit.name} into hours.")
    downtimes = numbers * np.nan_to_num(hours)
    both = ~np.isnan(downtimes + outages)
    if both.any() and abs(downtimes[both].sum() - outages[both].sum()) > 0.2 * outages[both].sum():
        records.source.notes.append(
            f"{records.title('downtimes')} averages {downtimes[both].mean():,.1f} h, but from start to end it is "
            f"{outages[both].mean():,.1f} h; the downtime and the MTTR go by the first."
        )
    return downtimes


def _units_beside(records: Records, profile: Profile) -> list[Unit | None]:
    """SAP gives a duration's unit in the next column."""
    source = records.source
    for column in records.choice.profiles[profile.index + 1 : profile.index + 2]:
        if column.gives_units:
            return [unit_named(str(cell)) for cell in source.grid.column(column.index, source.rows)]
    return [None] * len(source.rows)


def _unit(records: Records, numbers: FloatArray, outages: FloatArray, chosen: Unit | None, may_choose: bool) -> Unit:
    """The header's, the user's, or the one that agrees with the starts and ends. Else hours, unless they look wrong."""
    heading, title = records.choice["downtimes"].heading, records.title("downtimes")
    if len(set(heading.units)) == 1 or chosen:
        return heading.units[0] if len(set(heading.units)) == 1 or not chosen else chosen
    for unit in _LIKELY_UNITS if (known := outages > 0).any() else ():
        if np.mean(np.abs(numbers[known] * unit.hours / outages[known] - 1) < 0.25) > 0.5:
            return unit
    typical = float(np.median(numbers))
    like_minutes = (
        typical > 100
        or (typical >= 15 and np.mean(numbers % 5 == 0) > 0.7)
        or (typical > 24 and not (numbers % 1).any())
    )
    if like_minutes or heading.units or heading.unknown_unit:
        units = [*_LIKELY_UNITS[1::-1], *_LIKELY_UNITS[2:]] if may_choose else []
        records.choice.ask(
            f"{title} names no clear unit, and its middle value is {typical:g}",
            'put the unit in its header, as in "Downtime, min"',
            *(Answer(f"those are {unit.name}", time_unit=unit.name) for unit in units),
        )
    else:
        records.source.notes.append(f"No unit is given for {title}: taken as hours; --time-unit names another.")
    return HOURS


def read_costs(records: Records) -> tuple[FloatArray, BoolArray]:
    """The costs, summed where the file has only their shares, and which records have text in place of one."""
    choice, first = records.choice, records.choice["costs"]
    shares = [first]
    if cost_rank(first.heading) == 1 and "costs" not in choice.columns.chosen:
        shares += [p for p in choice.free("numbers") if cost_rank(p.heading) == 1]
    numbers, typed, unread = zip(*(read_quantities(records, share) for share in shares), strict=True)
    if len(shares) > 1:
        choice.notes.append(f"The cost is the sum of {' and '.join(map(choice.title, shares))}.")
    currencies = {unit.casefold() for units in typed for unit in set(units) if isinstance(unit, str)}
    for column in choice.free("text"):
        if re.search("curren|moneda|moeda|währung|devise|валют", column.heading.text.casefold()):
            currencies = {str(cell).casefold() for cell in column.counts}
    if len(currencies) > 1:
        choice.ask(
            f"the costs are in several currencies, {' and '.join(sorted(currencies)).upper()}",
            "give them all in one",
            choice.ignoring("the costs can be left out", *shares),
        )
    return np.where(np.isnan(numbers).all(axis=0), np.nan, np.nansum(numbers, axis=0)), np.any(unread, axis=0)
