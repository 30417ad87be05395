"""Dates as people type them. Whether the day or the month comes first is taken only on evidence."""

import datetime
import re
from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache
from typing import TypeAlias

from xlreliability.cells.dates import DAY_ZERO
from xlreliability.cells.words import unaccented
from xlreliability.errors import InputError
from xlreliability.tabular.cells import Cell, Grid
from xlreliability.tabular.doubts import Answer

Moment: TypeAlias = datetime.datetime

_ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MONTHS = (
    "jan|січ|янв|ene|gen|sty",
    "feb|лют|фев|fev|lut",
    "mar|бер|мар|mrz",
    "apr|кві|апр|abr|avr|kwi",
    "ma[yijg]|тра|ма[йя]",
    "jun|чер|июн|juin|giu|cze",
    "jul|лип|июл|juil|lug|lip",
    "aug|сер|авг|ago|aou|sie",
    "se[pt]|вер|сен|wrz",
    "o[ckut]t|жов|окт|paz",
    "nov|лис|ноя|lis",
    "de[cz]|гру|дек|dic|gru",
)
_CLOCK = re.compile(
    r"(?:,? +|t)(\d{1,2})(?::|h|(?<!\. \d)(?<!\. \d\d)\.)(\d\d)"
    r"(?:[:.](\d\d(?:\.\d+)?))? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$"
)
_DAY_AND_CLOCK = re.compile(r"(\d{1,4}[./-]\d\d?[./-]\d{1,4})( \d\d?:\d\d(?::\d\d)?(?: [AP]M)?)")
_ISO = re.compile(r"(?:19|20)\d\d-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?")
_YEAR_MARK = re.compile(r" ?(?:р|року|г|года)\.?$")
_FIGURES = re.compile(r"(\d{1,4})([./-]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)")
_DAY_FIRST = re.compile(r"(?P<day>\d{1,2})(?:st|nd|rd|th)?[ ./-]*(?P<month>[^\W\d]{3,9})[ .,/-]*(?P<year>\d\d|\d{4})")
_MONTH_FIRST = re.compile(r"(?P<month>[a-z]{3,9})[ .]+(?P<day>\d{1,2})(?:st|nd|rd|th)?[ ,]+(?P<year>\d{4})")
_SERIAL = re.compile(r"[2-6]\d{4}(?:[.,]\d+)?")  # a spreadsheet's day numbers from 1954 to 2091
_NO_DATE = re.compile(
    r"[-–—]+|n/?a|none|null|nat|no|ні|немає|нема|нет|00(?:00)?[./-]00[./-]00(?:00)?(?: 00:00(?::00)?)?"
)


def is_date(cell: Cell, serial: bool = False) -> bool:
    """Whether the cell is a date in any order. A bare day number counts only with `serial`."""
    if isinstance(cell, str) and cell.isdecimal() and len(cell) not in (5, 8):
        return False
    return bool(_readings(cell, DAY_ZERO if serial else None))


def is_no_date(cell: Cell) -> bool:
    """An empty cell, or a dash or a word that stands for one."""
    return cell is None or (isinstance(cell, str) and bool(_NO_DATE.fullmatch(cell.casefold())))


def read_dates(
    grid: Grid,
    places: Sequence[tuple[int, int]],
    order: str | None,
    notes: list[str],
    *,
    strict: bool = True,
) -> dict[tuple[int, int], Moment]:
    """The date at each (row, column). All of them must share one order of day and month.

    Unless `strict`, a cell that holds no date is only left out of the result.
    """
    readings = {place: _readings(grid.at(*place), grid.day_zero, order == "ymd") for place in places}
    orders = [order] if order else list(_ORDERS)
    for place, found in readings.items():
        if len(found) == len(_ORDERS):
            continue
        if not found and strict:
            raise grid.fault(*place, ", which is not a date; write it like 2024-03-31")
        if found and not (possible := [order for order in orders if order in found]):
            raise grid.fault(*place, f", but other dates have the {_ORDERS[orders[0]]}; write it like 2024-03-31")
        orders = possible if found else orders
    readings = {place: found for place, found in readings.items() if found}
    # Only a date with the year first, or with a named month, reads alike in every order.
    typed = [
        place
        for place, found in readings.items()
        if len(found) < 3 or found["dmy"] != found["ymd"] or found["dmy"] != found["mdy"]
    ]
    unsettled = [place for place in typed if len(orders) > 1 and len({readings[place][order] for order in orders}) > 1]
    # Nobody who writes dates with points puts the month first.
    if unsettled and not (orders[0] == "dmy" and all("." in str(grid.at(*place))[:3] for place in unsettled)):
        found = readings[unsettled[0]]
        answers = [Answer(f"it is {found[order]:%d %B %Y}", date_order=order) for order in orders]
        complaint = ", and no date shows whether the day or the month is first; write the dates like 2024-03-31"
        raise grid.fault(*unsettled[0], complaint, *answers)
    if typed:
        notes.append(f"Dates were read with the {_ORDERS[orders[0]]}.")
        if order is None:
            _check_not_swapped(grid, places, [readings[place][orders[0]] for place in typed], orders[0])
    return {place: found[orders[0]] for place, found in readings.items()}


def likeliest_dates(cells: Sequence[Cell]) -> list[Moment | None]:
    """Each cell's date in the order that most of them allow: enough to test a column by, but not to read it."""
    readings = [_readings(cell, None) for cell in cells]
    order = max(_ORDERS, key=lambda order: sum(order in found for found in readings))
    return [found.get(order) for found in readings]


def given_order(option: str | None) -> str | None:
    """The order of --date-order."""
    if option is not None and option.lower() not in _ORDERS:
        raise InputError(f"--date-order {option} is not known; give dmy, mdy or ymd")
    return option and option.lower()


def given_date(value: str | datetime.date) -> Moment:
    """The date of --as-of."""
    text = str(datetime.date.today() if value == "today" else value)
    if len(found := set(_readings(text, None).values())) != 1:
        raise InputError(f"--as-of {value} is not one clear date; write it like 2024-03-31")
    return found.pop()


def _check_not_swapped(grid: Grid, places: Sequence[tuple[int, int]], typed: list[Moment], order: str) -> None:
    """A spreadsheet of the other order leaves 13/02 as text, and turns 12/02 into a date in December."""
    real = {place: cell for place in places if isinstance(cell := grid.at(*place), Moment)}
    swappable = [place for place, moment in real.items() if moment.day != moment.month]
    if swappable and all(moment.day > 12 for moment in typed) and all(moment.day <= 12 for moment in real.values()):
        raise grid.fault(
            *swappable[0],
            " while all dates after the 12th are text, so the spreadsheet may have swapped its day and month; "
            "give the original text file",
            Answer("the dates are right", date_order=order),
        )


@lru_cache(maxsize=16384, typed=True)
def _readings(cell: Cell, day_zero: Moment | None, year_first: bool = False) -> dict[str, Moment]:
    """What the cell means in each order that it allows."""
    if isinstance(cell, Moment):
        return dict.fromkeys(_ORDERS, cell)
    if not isinstance(cell, str | float):
        return {}
    if isinstance(cell, str) and _ISO.fullmatch(cell):
        with suppress(ValueError):
            return dict.fromkeys(_ORDERS, Moment.fromisoformat(cell))
    if isinstance(cell, str) and (parts := _DAY_AND_CLOCK.fullmatch(cell)) and (clock := _clock(parts[2])) is not None:
        return {order: day + clock for order, day in _parsed(parts[1], None, year_first).items()}
    return _parsed(cell, day_zero, year_first)


@lru_cache(maxsize=100_000)
def _clock(text: str) -> datetime.timedelta | None:
    with suppress(ValueError):
        return _time_of_day(_CLOCK.search(text.lower()))
    return None


@lru_cache(maxsize=16384)
def _parsed(cell: str | float, day_zero: Moment | None, year_first: bool) -> dict[str, Moment]:
    text = " ".join(cell.casefold().split()) if isinstance(cell, str) else f"{cell:.15g}"
    if day_zero and _SERIAL.fullmatch(text):
        return dict.fromkeys(_ORDERS, day_zero + datetime.timedelta(float(text.replace(",", "."))))
    clock = _CLOCK.search(text)
    found = {}
    for order, (year, month, day) in _parts(_YEAR_MARK.sub("", text[: clock.start()] if clock else text), year_first):
        with suppress(ValueError):
            found[order] = Moment(_full_year(year), int(month), int(day)) + _time_of_day(clock)
    return found


def _parts(text: str, year_first: bool) -> list[tuple[str, tuple[str, str, str]]]:
    if figures := _FIGURES.fullmatch(text):
        a, separator, b, c = figures.groups()
        if len(a) == 4:
            return [(order, (a, b, c)) for order in _ORDERS]
        short = len(a) == 2 and len(c) == 2 and (separator == "-" or year_first)
        return [("dmy", (c, b, a)), ("mdy", (c, a, b)), *[("ymd", (a, b, c))] * short]
    if compact := _COMPACT.fullmatch(text):
        return [(order, (compact[1], compact[2], compact[3])) for order in _ORDERS]
    if named := _DAY_FIRST.fullmatch(unaccented(text).replace(" de ", " ")) or _MONTH_FIRST.fullmatch(text):
        month = next((n for n, spelling in enumerate(_MONTHS, 1) if re.match(spelling, named["month"])), 0)
        return [(order, (named["year"], str(month), named["day"])) for order in _ORDERS]
    return []


def _full_year(digits: str) -> int:
    """Two digits are the latest such year that has begun."""
    now = datetime.date.today().year
    if len(digits) == 2:
        return now - (now - int(digits)) % 100
    if not 1800 <= int(digits) < 2200:
        raise ValueError(digits)
    return int(digits)


def _time_of_day(clock: re.Match[str] | None) -> datetime.timedelta:
    if clock is None:
        return datetime.timedelta()
    hours, minutes, seconds = (float(part or 0) for part in clock.groups()[:3])
    if hours > (12 if clock[4] else 24) or minutes > 59 or seconds >= 61:
        raise ValueError(clock[0])
    if clock[4]:
        hours = hours % 12 + 12 * (clock[4] == "pm")
    if clock[5] and clock[5][0] in "+-":
        minutes -= int(clock[5][0] + "1") * (60 * int(clock[5][1:3]) + int(clock[5][-2:]))
    return datetime.timedelta(hours=hours, minutes=minutes, seconds=seconds)
