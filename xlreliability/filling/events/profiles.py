"""What a column holds, judged from rows spread over the whole file."""

import datetime
import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import product

from xlreliability.cells.statuses import NO, YES, parse_flag, status_mark
from xlreliability.cells.units import unit_named
from xlreliability.errors import InputError
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.matching import is_numbering
from xlreliability.filling.columns.meanings import is_amount
from xlreliability.filling.events.vocabulary import notions
from xlreliability.tabular.cells import Cell, Grid, as_text
from xlreliability.tabular.values.dates import is_date, is_no_date, read_dates
from xlreliability.tabular.values.numbers import without_unit

_SAMPLED = 300
_CLOCK = re.compile(r"(\d{1,2})[:h](\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:([ap])\.? ?m\.?)?", re.IGNORECASE)
_DAYS_AND_CLOCK = re.compile(r"(\d+) ?d(?:ays?)?,? (\d\d?)(:\d\d(?::\d\d)?)(?:\.\d+)?")
_BARE_CLOCK = re.compile(r"(\d{1,2})[.,-]?(\d\d)\.?(\d\d)?()")


@dataclass(frozen=True, eq=False)
class Profile:
    """One column: its place, its header, and its cell in every row below the header."""

    index: int
    heading: Heading
    cells: list[Cell]

    def says(self, *wanted: str) -> bool:
        """Whether the header speaks of any of these notions."""
        return not self.notions.isdisjoint(wanted)

    @property
    def notions(self) -> frozenset[str]:
        return notions(self.heading.text)

    @cached_property
    def counts(self) -> Counter[Cell]:
        """How often each value stands in the column, blanks aside."""
        counts = Counter(self.cells)
        del counts[None]
        return counts

    @cached_property
    def filled(self) -> float:
        """The share of the rows that have a value."""
        return 1 - self.cells.count(None) / max(len(self.cells), 1)

    @cached_property
    def sample(self) -> list[Cell]:
        cells = [cell for cell in self.cells if cell is not None]
        return [cell for cell in cells[:: len(cells) // _SAMPLED + 1] if not is_no_date(cell)]

    def mostly(self, test: Callable[[Cell], object], share: float = 0.6) -> bool:
        """Whether at least this share of the values pass the test."""
        return sum(bool(test(cell)) for cell in self.sample) >= share * len(self.sample) > 0

    @cached_property
    def holds(self) -> str:
        """ "dates", "clocks" (times of day, or short durations), "numbers", "text", or "" for nothing."""
        if not self.sample:
            return ""
        if self.mostly(lambda cell: is_date(cell, serial=self._may_be_day_numbers)) and not self._is_code:
            return "dates"
        if self.mostly(lambda cell: time_of_day(cell) is not None):
            return "clocks"
        return "numbers" if self.mostly(lambda cell: is_amount(without_days(cell))) else "text"

    @cached_property
    def is_time_of_day(self) -> bool:
        """Whether hours and minutes under "Stop time" tell when, not how long: they then spread over the whole day."""
        if self.holds != "clocks" or self.heading.units or self.says("duration", "repair"):
            return False
        lasting = re.search("downtime|прост[іо]", self.heading.text.casefold())
        return not lasting and self.mostly(lambda cell: (time_of_day(cell) or 0) >= 7 / 24, 0.5)

    @cached_property
    def has_clock(self) -> bool:
        """Whether dates come with a time of day."""
        return any(
            cell.time() != datetime.time()
            if isinstance(cell, datetime.datetime)
            else re.search(r"[ T](?!0?0:00(?::00)?\b)\d\d?[:h.]\d\d(?![./-]\d{4})|^\d{5}[.,]0*[1-9]", as_text(cell))
            for cell in self.sample
        )

    @cached_property
    def recurs(self) -> bool:
        """Whether the values are short names or whole numbers that recur, as those of assets, parts and types do."""
        few = 1 < len(self.counts) <= 0.8 * self.counts.total()
        if self.holds == "numbers":
            return few and self.mostly(lambda cell: as_text(cell).isdecimal(), 0.95)
        return few and self.holds == "text" and self.mostly(lambda cell: len(as_text(cell)) <= 40, 0.9)

    @cached_property
    def is_flag(self) -> bool:
        """Whether it holds only yes and no, or marks such as failed and running."""
        marks = [status_mark(as_text(cell)) for cell in self.counts] if len(self.counts) < 5 else []
        return bool(marks) and all(mark in YES | NO or parse_flag(mark) is not None for mark in marks)

    @cached_property
    def gives_units(self) -> bool:
        """Whether it holds units of time. "D" alone is more likely a machine."""
        return (
            0 < len(self.counts) < 6
            and all(unit_named(str(cell)) for cell in self.counts)
            and set(self.counts) != {"D"}
        )

    @property
    def is_money(self) -> bool:
        return self.mostly(lambda cell: isinstance(without_unit(cell)[1], str))

    @property
    def numbers_the_rows(self) -> bool:
        return is_numbering(self.cells[:_SAMPLED])

    @property
    def examples(self) -> str:
        """The commonest values, for a message."""
        values = [as_text(cell) for cell, _ in self.counts.most_common(4)]
        return ", ".join(values[:3]) + " and others" * (len(values) > 3)

    def compared_with(self, other: "Profile") -> int | None:
        """1 where the other column's dates follow these, −1 where they lead, 0 where they are the same, else None."""
        pairs = [list(pair) for pair in zip(self.cells, other.cells, strict=True) if None not in pair][:_SAMPLED]
        grid = Grid(pairs, list(range(len(pairs))))
        for order in ("dmy", "mdy"):
            with suppress(InputError):
                found = read_dates(grid, list(product(grid.lines, (0, 1))), order, [], strict=False)
                both = [(found[n, 0], found[n, 1]) for n in grid.lines if (n, 0) in found and (n, 1) in found]
                timed = self.has_clock and other.has_clock
                signs = Counter(
                    (b > a) - (b < a) if timed else (b.date() > a.date()) - (b.date() < a.date()) for a, b in both
                )
                if min(signs[1], signs[-1]) <= 0.1 * max(signs[1], signs[-1]):
                    return (signs[1] > signs[-1]) - (signs[1] < signs[-1])
        return None

    def determines(self, other: "Profile") -> bool:
        """Whether each of its values nearly always goes with one value of the other column."""
        pairs = Counter(pair for pair in zip(self.cells, other.cells, strict=True) if None not in pair)
        commonest = {own: count for (own, _), count in reversed(pairs.most_common())}
        return sum(commonest.values()) >= 0.98 * pairs.total()

    @cached_property
    def _may_be_day_numbers(self) -> bool:
        """A spreadsheet's dates that lost their format. Under a header such as "Start", only this century's count."""
        if self.says("date"):
            return True
        if not self.says("start", "end", "reported", "closed") or self.says("meter", "age", "id", "cost"):
            return False
        recent = self.mostly(lambda cell: "36526" <= as_text(cell) < "51000", 0.99)
        return recent and not (self.heading.units or self.heading.wear)

    @property
    def _is_code(self) -> bool:
        """Order numbers such as 20240117 can pass for dates."""
        return self.says("id") and not self.says("date", "time") and self.mostly(is_amount)


def time_of_day(cell: Cell, bare: bool = False) -> float | None:
    """A time of day as a fraction of the day. With `bare`, also 1430, 143000, 14.30 and a spreadsheet's 0.6042."""
    if isinstance(cell, datetime.timedelta):
        return cell / datetime.timedelta(days=1) if cell <= datetime.timedelta(days=1) else None
    if isinstance(cell, datetime.datetime):
        return (cell - cell.replace(hour=0, minute=0, second=0)).total_seconds() / 86400 if cell.year < 1905 else None
    text = as_text(cell)
    if bare and re.fullmatch(r"0(?:[.,]\d{3,})?", text):
        return float(text.replace(",", "."))
    if not (clock := _CLOCK.fullmatch(text) or (bare and _BARE_CLOCK.fullmatch(text))):
        return None
    hours, minutes, seconds = (float(part or 0) for part in clock.groups()[:3])
    if minutes > 59 or seconds >= 61 or hours + (minutes > 0) > (13 if clock[4] else 24):
        return None
    if clock[4]:
        hours = hours % 12 + 12 * (clock[4].lower() == "p")
    return (3600 * hours + 60 * minutes + seconds) / 86400


def without_days(cell: Cell) -> Cell:
    """A duration such as "1 days 02:30:00" as hours and minutes. Any other cell stays as it is."""
    parts = _DAYS_AND_CLOCK.fullmatch(cell) if isinstance(cell, str) else None
    return f"{24 * int(parts[1]) + int(parts[2])}{parts[3]}" if parts else cell
