"""The columns that a log of lives may have. Each name is one for --column."""

from dataclasses import replace

from xlreliability.filling.columns.meanings import Meaning, meanings_for
from xlreliability.templates.kit import DataTable

AGES = ("times", "entry", "last_good", "suspension_times", "start_reading")
FAILURE_COUNTS = ("failure_counts", "found_counts")
SURVIVOR_COUNTS = ("at_risk", "inspected", "suspension_counts")

_BY_CONTENT = (
    Meaning("entry", "Entry age", "numbers"),
    Meaning("last_good", "Last seen good", "numbers"),
    Meaning("modes", "Failure mode", "names"),
    Meaning("groups", "Group", "names"),
    Meaning("suspension_times", "Suspension times", "numbers"),
    Meaning("start_reading", "Start reading", "numbers"),
    *(Meaning(name, name.replace("_", " ").capitalize(), "numbers") for name in (*FAILURE_COUNTS, *SURVIVOR_COUNTS)),
)


def log_meanings(table: DataTable) -> dict[str, Meaning]:
    """The table's own meanings, and all that can stand in for its times, statuses and counts."""
    meanings = meanings_for(table)
    for meaning in _BY_CONTENT:
        meanings[meaning.name] = replace(meanings.get(meaning.name, meaning), by_content=True)
    return meanings
