"""The columns that are sought in a file for one template."""

import datetime
import re
from dataclasses import dataclass

from xlreliability.cells.arguments import Flags, Labels
from xlreliability.cells.words import words
from xlreliability.filling.columns.headings import FIRM, NO, WEAK, Heading
from xlreliability.filling.columns.vocabulary import READINGS
from xlreliability.filling.rows.statuses import is_status
from xlreliability.tabular.cells import Cell
from xlreliability.tabular.values.dates import is_date
from xlreliability.tabular.values.numbers import is_number, without_unit
from xlreliability.templates.kit import DataTable

STATUSES = ("failed", "suspended", "censor")
DATES = ("installed", "failure_date", "last_seen")

_CLOCK_TIME = re.compile(r"(?:[01]?\d|2[0-3]):\d\d(?::\d\d)?")


@dataclass(frozen=True)
class Meaning:
    """A column of the template, or one from which such a column is worked out. `holds` is the kind of its cells.

    Its headers are the vocabulary's under its name. `firm` and `weak` add more: regular expressions for a header's
    words, in lower case with single spaces. A weak one counts only where the cells bear it out. With
    `by_content` a header alone settles nothing, and the reader has to choose the column.
    """

    name: str
    label: str
    holds: str  # "names", "numbers", "statuses" or "dates"
    required: bool = False
    firm: str = ""
    weak: str = ""
    by_content: bool = False

    def strength(self, heading: Heading) -> int:
        """The column's own name and label always count, so that a new template needs no vocabulary."""
        own = heading.name in (words(self.name), Heading(self.label).name) and self.holds != "dates"
        if (own and heading.is_plain) or heading.matches(self.firm):
            return FIRM
        return heading.strength(READINGS.get(self.name, ())) or (WEAK if heading.matches(self.weak) else NO)

    def resembles(self, heading: Heading) -> bool:
        """Whether the header has the words of a firm reading, whatever else it has."""
        return heading.resembles(READINGS.get(self.name, ()))

    def fits(self, cell: Cell) -> bool:
        if self.holds == "dates":
            return is_date(cell, serial=True)
        if self.holds == "statuses":
            return is_status(cell)
        if self.holds == "names":
            return isinstance(cell, str) and not is_number(cell)
        return is_amount(cell) and not (self.name == "times" and is_clock_time(cell))


def meanings_for(table: DataTable) -> dict[str, Meaning]:
    """The table's columns, then what may stand in for them. Where a header fits two, the earlier wins."""
    found = [
        Meaning(
            column.name,
            column.label,
            "names" if isinstance(column.kind, Labels) else "statuses" if isinstance(column.kind, Flags) else "numbers",
            not column.optional,
        )
        for column in table.columns
    ]
    names = {meaning.name for meaning in found}
    if "times" in names:
        found += [Meaning("suspended", "Suspended", "statuses"), Meaning("censor", "Censor", "statuses")]
        found += [Meaning(name, name.replace("_", " ").capitalize(), "dates") for name in DATES]
    if "part_alphas" in names:
        found.append(Meaning("part_scales", "Scale", "numbers"))
    return {meaning.name: meaning for meaning in found}


def missing(meanings: dict[str, Meaning], found: set[str]) -> list[Meaning]:
    """The required columns that are neither among those found nor to be worked out from them."""
    derived = {"part_alphas"} if "part_scales" in found else set()
    if "installed" in found and found & {"failure_date", "last_seen"}:
        derived.add("times")
    return [meaning for meaning in meanings.values() if meaning.required and meaning.name not in found | derived]


def is_amount(cell: Cell) -> bool:
    """A number, with or without its unit, or a length of time."""
    return is_number(without_unit(cell)[0])


def is_clock_time(cell: Cell) -> bool:
    """Hours and minutes that could be a time of day."""
    if isinstance(cell, datetime.timedelta):
        return cell.days == 0
    return isinstance(cell, str) and bool(_CLOCK_TIME.fullmatch(cell))
