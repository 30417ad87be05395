"""What a reader makes of a file."""

import re
from dataclasses import dataclass, field
from typing import Any

from xlreliability.templates.kit.inputs import Entry


@dataclass(frozen=True)
class Reading:
    """What was made of a file: the `rows` of a template's table, and its single `inputs` by name.

    `columns` gives the file's header for each meaning that was found, and `ignored` its other headers.
    `notes` are sentences on all that was assumed, converted or left out.
    """

    rows: list[tuple[Entry, ...]]
    columns: dict[str, str]
    ignored: list[str]
    notes: list[str]
    sheet: str
    inputs: dict[str, Any] = field(default_factory=dict, kw_only=True)

    @property
    def plain_notes(self) -> list[str]:
        """The notes without their hints on options, for a reader who has no command line."""
        return [re.sub(r"; --.*", ".", note) for note in self.notes]
