"""Units of time and of wear, in the languages of cells/statuses.py. Latin letters are spelt without accents."""

import re
from functools import lru_cache
from typing import NamedTuple

from xlreliability.cells.words import unaccented, words
from xlreliability.errors import InputError


class Unit(NamedTuple):
    name: str
    hours: float


HOURS = Unit("hours", 1)
YEARS = Unit("years", 8760)

_SPELLINGS = {
    Unit("milliseconds", 1 / 3_600_000): r"ms|msec|milliseconds?|мс",
    Unit("seconds", 1 / 3600): r"s|secs?|seconds?|с|сек|секунд\w*|segundos?|sekund\w*|secondes|secondi",
    Unit("minutes", 1 / 60): r"mins?|minutes?|хв|хвил|хвилин\w*|мин|минут\w*|minut(?:os?|en|i|y)?|dakika|dk|menit",
    HOURS: r"h|hrs?|hours?|год|годин\w*|мото?год\w*|мг|ч|час|часа|часы|часов|часах|мото?час\w*|мч"
    r"|horas|std|heures?|ore|(?:betriebs|lauf)?stunden|godz|(?:moto)?godzin[y]?|saat|uur|uren|hodiny?",
    Unit("thousands of hours", 1000): r"kh|khrs?|khours|kilohours",
    Unit("days", 24): r"d|days?|д|дн|дні|днів|днях|день|дня|діб|доба|доби|добу|добах|дни|дней|сут|сутки|суток|сутках"
    r"|dias|tagen?|jours|giorni|dni|dagen|gun|hari",
    Unit("weeks", 168): r"w|wks?|weeks?|тиж\w*|нед|недел\w*|semanas|semaines|wochen|settimane|tygodni\w*|hafta|minggu",
    Unit(
        "months", 730
    ): r"mo|mos|mths?|months?|міс|місяц\w*|мес|месяц\w*|meses|mois|monaten?|mesi|miesi[ae]c[ey]|bulan",
    YEARS: r"y|yrs?|years?|yearly|annual|annum|р|рік|року|роки|років|роках|річн\w*|лет|года|годы|годах|годов\w+"
    r"|anos|jahren?|ans|annees|anni|lata|tahun",
}
_PATTERNS = {unit: re.compile(spelling) for unit, spelling in _SPELLINGS.items()}
# What lives are counted in besides time. These cannot be turned into hours.
WEAR = re.compile(
    r"kms?|kilomet\w+|mi|(?:kilo)?miles?|mileage|distance|odometer|[a-z]*cycles?|revs?|revolutions|shifts|starts"
    r"|landings|flights|actuations|operations|demands|rounds|shots|strokes|copies|tonnes|tons"
    r"|quilomet\w+|millas|milhas|[a-z]*ciclos|cicli|cykl[ei]|[a-z]*zyklen|umdrehungen|lastwechsel|schaltspiele|laufleistung|przebieg"
    r"|км|кілоцикл\w*|килоцикл\w*|кілометр\w*|километр\w*|пробіг|пробег|цикл\w*|оберт\w*|оборот\w*"
)
# A header's multiple is applied, so kcycles become cycles.
_LABELS = {"kcycles": "cycles", "cycle": "cycles", "mile": "miles", "mi": "miles", "mcycles": "megacycles"}
_LABELS |= dict.fromkeys(("mileage", "distance", "odometer"), "distance units")
MULTIPLES = {
    1e3: r"thousands?|тис|тисяч\w*|тыс|тысяч\w*|k|kcycles",
    1e6: r"millions?|mln|млн|мільйон\w*|миллион\w*",
}
_CURRENCY = r"usd|eur|uah|gbp|rub|грн|руб|дол|долар\w*|доллар\w*|євро|евро"
_MEASURE = re.compile("|".join((WEAR.pattern, _CURRENCY, *MULTIPLES.values(), "[xх]|10+|000|10[36]|мото|pcs")))
_JOINING = frozenset(("in", "of", "per", "a", "each", "calendar", "в", "у", "на", "за"))


def is_measure(word: str) -> bool:
    """Whether a word is a unit, a currency or a multiple."""
    return bool(unit_named(word) or _MEASURE.fullmatch(unaccented(word)))


def is_unit(text: str) -> bool:
    """Whether the text is only a unit, such as "h", "[days]" or "тис. год"."""
    found = words(text)
    return any(unit_named(word) or wear_named(word) for word in found) and all(
        is_measure(word) or word in _JOINING for word in found
    )


@lru_cache(maxsize=4096)
def unit_named(text: str) -> Unit | None:
    """The unit of time that `text` spells, if any."""
    word = unaccented(text.strip(" .").casefold())
    return next((unit for unit, pattern in _PATTERNS.items() if pattern.fullmatch(word)), None)


def wear_named(word: str) -> str:
    """The label for results in the unit of wear that a word names, or "" if it names none."""
    word = word.strip(" .").casefold()
    return _LABELS.get(word, word) if WEAR.fullmatch(unaccented(word)) else ""


def chosen_unit(option: str | None) -> Unit | None:
    """The unit that --time-unit names."""
    unit = unit_named(option) if option else None
    if option and unit is None:
        raise InputError(
            f"--time-unit {option} is not known; give seconds, minutes, hours, days, weeks, months or years"
        )
    return unit
