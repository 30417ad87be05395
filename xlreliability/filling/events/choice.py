"""The choosing of an event log's columns: which are taken so far, and what had to be assumed or asked."""

from collections.abc import Callable, Iterable

from xlreliability.errors import InputError
from xlreliability.filling.columns.headings import Heading
from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.events.profiles import Profile
from xlreliability.filling.rows.selection import selected
from xlreliability.tabular.doubts import Answer, Doubt


class Choice:
    """A file's columns with their profiles. While a doubt is open, the likeliest answer stands in for it."""

    def __init__(self, columns: Columns) -> None:
        self.columns, self.notes = columns, columns.notes
        if not columns.header.below:
            raise InputError("the file has a header but no rows below it; give a file with the data")
        rows = selected(columns, list(columns.header.below), columns.options, [])
        self.profiles = [Profile(n, head, columns.grid.column(n, rows)) for n, head in enumerate(columns.headings)]

    def __contains__(self, name: str) -> bool:
        return name in self.columns.used

    def __getitem__(self, name: str) -> Profile:
        return self.profiles[self.columns.used[name]]

    def get(self, name: str) -> Profile | None:
        return self[name] if name in self.columns.used else None

    def free(self, *holds: str) -> list[Profile]:
        """The columns that are not in use and hold one of these."""
        return [p for p in map(self.profiles.__getitem__, self.columns.free) if p.holds in holds]

    def take(self, name: str, profile: Profile | None) -> None:
        """Uses the column for a meaning that has none yet."""
        if profile and name not in self:
            self.columns.used[name] = profile.index

    def title(self, profile: Profile) -> str:
        return f'"{self.columns.title(profile.index)}"'

    def taking(self, when: str, name: str, profile: Profile, **options: object) -> Answer:
        """The answer that uses this column for a meaning."""
        return Answer(when, columns={name: self.columns.key(profile.index)}, **options)

    def ignoring(self, when: str, *profiles: Profile) -> Answer:
        """The answer that leaves these columns out."""
        return Answer(when, ignore=[self.columns.key(profile.index) for profile in profiles])

    def ask(self, problem: str, edit: str, *answers: Answer, lines: Iterable[int] = (), settled: bool = False) -> None:
        """Raises a doubt later, with all the others. One that the user has `settled` is only noted."""
        if settled:
            self.notes.append(f"{problem[0].upper()}{problem[1:]}.")
        else:
            self.columns.doubts.append(Doubt(problem, edit, answers, sorted(lines)))


def best(profiles: Iterable[Profile], rank: Callable[[Heading], float], full: float = 0.9) -> Profile | None:
    """The first column of the highest rank. One that is less than `full` gives way to a fuller one."""
    ranked = [(rank(p.heading) * (1 if p.filled >= full else p.filled), p) for p in profiles]
    score, profile = max(ranked, key=lambda pair: pair[0], default=(0, None))
    return profile if score else None
