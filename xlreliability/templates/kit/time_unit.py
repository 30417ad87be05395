"""The unit of time: an input that labels every figure, and converts none."""

from xlreliability.cells.arguments import Labels
from xlreliability.templates.kit.content import Value
from xlreliability.templates.kit.inputs import Input
from xlreliability.templates.kit.words import quoted

TIME_UNIT = Input(
    "time_unit",
    "Unit of time",
    "h",
    Labels("Such as h, days, cycles or km. A label: it converts nothing"),
    "label",
    suggestions=("h", "days", "weeks", "months", "years", "min", "cycles", "km", "miles"),
)

_SPELLINGS = {
    "1/3600": "s sec seconds",
    "1/60": "min minutes",
    "1": "h hr hrs hour hours",
    "24": "d day days",
    "168": "week weeks",
    "730": "month months",
    "8760": "year years",
}
_NAMES = ",".join(quoted(name) for names in _SPELLINGS.values() for name in names.split())
_HOURS = ",".join(hours for hours, names in _SPELLINGS.items() for _ in names.split())
HOURS_IN_UNIT = Value(
    "hours_in_unit",
    "Hours in the unit; 0 if it is no time",
    f"=IFERROR(CHOOSE(MATCH(TRIM(time_unit),{{{_NAMES}}},0),{_HOURS}),0)",
    "General",
)
