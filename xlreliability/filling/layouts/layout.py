"""A kind of table that is no list of lives."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError


@dataclass(frozen=True)
class Layout:
    """`template` is the one that reads such a table, or "" where only a function does. `why` goes on from "because".

    `edit` says what to do without options, and `answers` have it read as lives all the same. A `template` that is
    only `possible` is not chosen without asking.
    """

    template: str
    why: str
    kind: str
    edit: str
    answers: Sequence[Answer] = ()
    possible: bool = False

    @property
    def doubt(self) -> Doubt:
        """Why a template for lives stops at it."""
        first = [Answer("so", template=self.template)] if self.template else []
        problem = f"this looks like {self.kind}, not a list of lives, because {self.why}"
        if not self.template and self.answers:
            return Doubt(f"{problem}: {self.edit}", "", self.answers)
        return Doubt(problem, self.edit, [*first, *self.answers])


class OtherLayoutError(UnclearFileError):
    """Lives were asked of a table of another kind."""

    def __init__(self, layout: Layout) -> None:
        super().__init__(layout.doubt)
        self.layout = layout
