"""Dates and times, in either date system."""

import calendar
import datetime
import math

from xlreliability.cells.dates import DAY_ZERO
from xlreliability.cells.values import Cell
from xlreliability.headless.builtins.arguments import (
    integer,
    logical,
    number,
    require,
    strict_integer,
    strict_number,
    text,
    value,
)
from xlreliability.headless.builtins.coercion import coerced_datetime, days_in, serial
from xlreliability.headless.builtins.context import CallContext
from xlreliability.headless.builtins.declaration import supply
from xlreliability.headless.errors import FormulaError

_LEAP_DAY = 'DATEDIF with "YD" may be a day off Excel\'s around a leap day; subtract the dates instead'
_LAST_DAY = 2_958_465
_DAY_ZERO = DAY_ZERO.toordinal()
# By the type that WEEKDAY and WEEKNUM take, the first day of the week, with 0 for Sunday.
_WEEK_STARTS = {1: 0, 2: 1, 11: 1, 12: 2, 13: 3, 14: 4, 15: 5, 16: 6, 17: 0}


def _in_1900_system(context: CallContext, moment: float) -> int:
    """The day, once the time is rounded to a second."""
    day = math.floor(moment + 0.5 / 86400) + 1462 * context.date1904
    require(moment >= 0 and day <= _LAST_DAY)
    return day


def parts(context: CallContext, moment: float) -> tuple[int, int, int]:
    """The year, month and day. Excel's calendar begins with 0 January 1900, and has a 29 February in that year."""
    day = _in_1900_system(context, moment)
    if day <= 60:
        return (1900, 1, day) if day <= 31 else (1900, 2, day - 31)
    date = datetime.date.fromordinal(_DAY_ZERO + day)
    return date.year, date.month, date.day


def days_since_sunday(context: CallContext, moment: float) -> int:
    return (_in_1900_system(context, moment) - 1) % 7


def _seconds(context: CallContext, moment: float) -> int:
    _in_1900_system(context, moment)
    return math.floor(moment % 1 * 86400 + 0.5) % 86400


supply("YEAR", number)(lambda context, moment: parts(context, moment)[0])
supply("MONTH", number)(lambda context, moment: parts(context, moment)[1])
supply("DAY", number)(lambda context, moment: parts(context, moment)[2])
supply("HOUR", number)(lambda context, moment: _seconds(context, moment) // 3600)
supply("MINUTE", number)(lambda context, moment: _seconds(context, moment) // 60 % 60)
supply("SECOND", number)(lambda context, moment: _seconds(context, moment) % 60)


def _day(context: CallContext, year: int, month: int, day: int) -> int:
    found = serial(context, year, month, day)
    _in_1900_system(context, found)
    return found


@supply("DATE", number, number, number)
def date(context: CallContext, year: float, month: float, day: float) -> int:
    require(0 <= year < 10_000)
    return _day(context, int(year) + 1900 * (year < 1900), math.floor(month), math.floor(day))


@supply("TIME", integer, integer, integer)
def time(hours: int, minutes: int, seconds: int) -> float:
    total = hours * 3600 + minutes * 60 + seconds
    require(total >= 0 and max(hours, minutes, seconds) < 32768)
    return total % 86400 / 86400


def _moment(context: CallContext, cell: Cell) -> float:
    if type(value(cell)) is not str or (moment := coerced_datetime(context, text(cell))) is None:
        raise FormulaError("#VALUE!", "")
    return moment


supply("DATEVALUE", _moment)(lambda moment: math.floor(moment))
supply("TIMEVALUE", _moment)(lambda moment: moment % 1)


@supply("EDATE", strict_integer, strict_integer)
def edate(context: CallContext, start: int, months: int) -> int:
    year, month, day = parts(context, start)
    return _day(context, year, month + months, min(day, days_in(year, month + months)))


@supply("EOMONTH", strict_integer, strict_integer)
def eomonth(context: CallContext, start: int, months: int) -> int:
    year, month, _ = parts(context, start)
    require(serial(context, year, month + months, 1) >= 0)
    return _day(context, year, month + months + 1, 0)


@supply("WEEKDAY", number, integer)
def weekday(context: CallContext, moment: float, kind: int = 1) -> int:
    require(kind in _WEEK_STARTS or kind == 3)
    return (days_since_sunday(context, moment) - _WEEK_STARTS.get(kind, 1)) % 7 + (kind != 3)


@supply("ISOWEEKNUM", number)
def isoweeknum(context: CallContext, moment: float) -> int:
    """A week belongs to the year of its Thursday."""
    thursday = int(moment) - weekday(context, int(moment), 3) + 3
    return (thursday - serial(context, parts(context, thursday)[0], 1, 1)) // 7 + 1 if thursday > 0 else 52


@supply("WEEKNUM", strict_integer, strict_integer, gaps_are_defaults=True)
def weeknum(context: CallContext, day: int, kind: int = 1) -> int:
    if kind == 21:
        return isoweeknum(context, day)
    require(kind in _WEEK_STARTS)
    new_year = serial(context, parts(context, day)[0], 1, 1)
    return (day - new_year + weekday(context, new_year, kind) - 1) // 7 + 1


@supply("DATEDIF", number, number, text)
def datedif(context: CallContext, start: float, end: float, unit: str) -> int:
    start, end = math.floor(start), math.floor(end)
    require(start <= end)
    (year, month, day), (last_year, last_month, last_day) = parts(context, start), parts(context, end)
    months = (last_year - year) * 12 + last_month - month - (last_day < day)
    in_first_year = serial(context, year + ((last_month, last_day) < (month, day)), last_month, last_day)
    answers = {
        "Y": months // 12,
        "M": months,
        "D": end - start,
        "YM": months % 12,
        "MD": end - serial(context, year, month + months, day),
        "YD": in_first_year - start,
    }
    require(unit.upper() in answers)
    if unit.upper() == "YD" and answers["YD"] != end - serial(context, year + months // 12, month, day):
        context.warn(_LEAP_DAY)
    return answers[unit.upper()]


@supply("YEARFRAC", strict_number, strict_number, strict_integer)
def yearfrac(context: CallContext, start: float, end: float, basis: int = 0) -> float:
    """`basis` is 0 for US 30/360, 1 for actual/actual, 2 for actual/360, 3 for actual/365 and 4 for European 30/360."""
    require(0 <= basis <= 4)
    start, end = sorted(map(math.floor, (start, end)))
    first, last = parts(context, start), parts(context, end)
    if basis in (0, 4):
        return _days_of_360(first, last, european=basis == 4) / 360
    return (end - start) / (_year_length(first, last) if basis == 1 else 360 if basis == 2 else 365)


@supply("DAYS360", number, number, logical)
def days360(context: CallContext, start: float, end: float, european: bool = False) -> int:
    first, last = parts(context, start), parts(context, end)
    day = 30 if first[2] == 31 or (not european and first[1:] == (2, days_in(first[0], 2))) else first[2]
    last_day = min(last[2], 30) if european or day == 30 else last[2]
    return (last[0] - first[0]) * 360 + (last[1] - first[1]) * 30 + last_day - day


def _days_of_360(first: tuple[int, int, int], last: tuple[int, int, int], european: bool) -> int:
    day, last_day = first[2], last[2]
    if european or day >= 30:
        day, last_day = min(day, 30), min(last_day, 30)
    elif first[1:] == (2, days_in(first[0], 2)):
        day, last_day = 30, 30 if last[1:] == (2, days_in(last[0], 2)) else last_day
    return (last[0] - first[0]) * 360 + (last[1] - first[1]) * 30 + last_day - day


def _year_length(first: tuple[int, int, int], last: tuple[int, int, int]) -> float:
    years = range(first[0], last[0] + 1)
    if len(years) == 1 or last > (first[0] + 1, *first[1:]):
        return 365 + sum(map(calendar.isleap, years)) / len(years)
    return 365 + any(calendar.isleap(year) and first <= (year, 2, 29) <= last for year in years)
