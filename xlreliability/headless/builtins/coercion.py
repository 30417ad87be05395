"""Coercion: text as the number, date or time that Excel in English would read in it."""

import datetime
import re

from xlreliability.cells.dates import DAY_ZERO
from xlreliability.headless.builtins.context import CallContext

PLAIN_NUMBER = re.compile(r" *[+-]?(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?%? *", re.ASCII)
DECIMAL_COMMA = re.compile(r" *[+-]?\d+(?:[ .\xa0]\d{3})*,\d+%? *", re.ASCII)

_NUMBER = re.compile(r"([+-]?) *[$€]? *((?:\d+(?:,\d{3,})*\.?\d*|\.\d+)(?:[eE][+-]?\d+)?) *(%?)", re.ASCII)
_FRACTION = re.compile(r"(\d+) (\d+)/([1-9]\d*)", re.ASCII)
_TIME = re.compile(r"(?:^| +)(\d{1,4})(?::(\d\d?)(?::(\d\d?(?:\.\d*)?))?|(?= [ap]m))(?: ?([ap])m)?$", re.ASCII)
_DATE_PARTS = re.compile(r"(\w+)[-/., ]+(\w+)(?:[-/., ]+(\d+))?", re.ASCII)
_NO_DATE = re.compile(r"[\d, ]+|\w+\.\w+")
_REGIONAL = "the text {!r} is read by Excel's regional settings, and here as in the United States; {}"
_MONTHS = "January February March April May June July August September October November December"
MONTHS = _MONTHS.split()


def serial(context: CallContext, year: int, month: int, day: int) -> int:
    """The number of a day. Months and days beyond their range carry over, and 1900 has a 29 February, as in Excel."""
    years, month = divmod(year * 12 + month - 1, 12)
    first = (datetime.datetime(years, month + 1, 1) - DAY_ZERO).days
    return first + day - 1 - (1462 if context.date1904 else first < 61)


def days_in(year: int, month: int) -> int:
    return serial(CallContext(), year, month + 1, 1) - serial(CallContext(), year, month, 1)


def needs_coercion(text: str) -> bool:
    """Whether Excel may take this for a number, a date or a condition, and it is no plain number."""
    if PLAIN_NUMBER.fullmatch(text):
        return False
    is_number = coerced_number(CallContext(), text) is not None
    return is_number or text.upper() in ("TRUE", "FALSE") or bool(DECIMAL_COMMA.fullmatch(text))


def warn_of_region(context: CallContext, text: str) -> None:
    context.warn(_REGIONAL.format(text, "store it as a number"))


def coerced_number(context: CallContext, text: str) -> float | None:
    given, text = text, text.strip(" ")
    negative = text.startswith("(") and text.endswith(")")
    if match := _NUMBER.fullmatch(text[1:-1] if negative else text):
        sign, digits, percent = match.groups()
        if "," in digits and "." not in digits:
            warn_of_region(context, text)
        figure = float(sign + digits.replace(",", "")) / (100 if percent else 1)
        return None if figure - figure else -figure if negative else figure
    if match := _FRACTION.fullmatch(text):
        return int(match[1]) + int(match[2]) / int(match[3])
    return None if given.startswith(" ") and ":" not in text else coerced_datetime(context, text)


def coerced_datetime(context: CallContext, text: str) -> float | None:
    """A date, a time, or both."""
    text, time = text.strip(" ").lower(), 0.0
    if match := _TIME.search(text):
        hours, minutes, seconds = (float(part or 0) for part in match.groups()[:3])
        if match[4]:
            if hours > 12:
                return None
            hours = hours % 12 + 12 * (match[4] == "p")
        text, time = text[: match.start()], (hours * 3600 + minutes * 60 + seconds) / 86400
        if not text:
            return time
    day = _coerced_day(context, text)
    return None if day is None else day + time


def _coerced_day(context: CallContext, text: str) -> int | None:
    if not (match := _DATE_PARTS.fullmatch(text)) or _NO_DATE.fullmatch(text):
        return None
    parts = [part for part in match.groups() if part]
    named = [_month(part) for part in parts if not part.isdigit()]
    figures = [part for part in parts if part.isdigit()]
    if len(named) > 1 or 0 in named:
        return None
    year_first = len(figures[0]) == 4
    has_year = len(parts) == 3 or year_first or len(figures[-1]) == 4
    year = int(figures.pop(0 if year_first else -1)) if has_year else datetime.date.today().year
    month, day = [*named, *map(int, figures), 1][:2]
    regional = not named and not year_first and len(figures) == 2 and month != day and max(month, day) <= 12
    if month > 12 and not year_first:  # only the day can be first
        month, day = day, month
    year += 2000 if year < 30 else 1900 if year < 100 else 0
    if not (1900 <= year < 9999 and 1 <= month <= 12 and 1 <= day <= days_in(year, month)):
        return None
    if regional:
        context.warn(_REGIONAL.format(text, "store it as a date, or write it like 2024-03-01"))
    return found if (found := serial(context, year, month, day)) >= 0 else None


def _month(name: str) -> int:
    return next((index for index, month in enumerate(MONTHS, 1) if name in (month.lower(), month[:3].lower())), 0)
