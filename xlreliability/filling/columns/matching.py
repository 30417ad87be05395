"""Which of a file's columns holds what."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from itertools import islice, pairwise, repeat

from xlreliability.errors import InputError
from xlreliability.filling.columns.header import Header
from xlreliability.filling.columns.headings import FIRM, Heading
from xlreliability.filling.columns.meanings import DATES, STATUSES, Meaning, is_amount, missing
from xlreliability.filling.options import Options
from xlreliability.filling.rows.statuses import mark
from xlreliability.headless.addresses import column_letters
from xlreliability.tabular.cells import Cell, shown
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError
from xlreliability.tabular.values.dates import is_date

_SAMPLE = 2000


def chosen_columns(given: Mapping[str, str], meanings: dict[str, Meaning]) -> dict[str, str]:
    """--column's headers by meaning. A meaning goes by its name, or by any header that would be taken for it."""
    chosen = {}
    for name, header in given.items():
        found = [name] if name in meanings else [m.name for m in meanings.values() if m.strength(Heading(name))]
        if not found:
            raise InputError(
                f"--column {name}={header} names no column of the template; use one of {', '.join(meanings)}"
            )
        chosen[found[0]] = str(header)
    return chosen


class Columns:
    """A file's columns. `used` gives the column of each meaning that was found, and `chosen` those that the user named.

    `match` takes the place of `match_headers`, for a reader that also goes by what the columns hold.
    """

    def __init__(
        self,
        header: Header,
        meanings: dict[str, Meaning],
        options: Options,
        notes: list[str],
        match: "Callable[[Columns], None] | None" = None,
    ) -> None:
        self.header, self.meanings, self.grid = header, meanings, header.grid
        self.headings = header.headings()
        self.options, self.notes = options, notes
        self.doubts: list[Doubt] = []
        self._rivals: list[tuple[str, int, str, int]] = []
        self._dismissed = {header.column(str(name)) for name in options.ignore}
        chosen = {name: header.column(text) for name, text in chosen_columns(options.columns, meanings).items()}
        # A column of modes tells the status too.
        chosen = {name: n for name, n in chosen.items() if name not in STATUSES or n != chosen.get("modes")}
        if len({*chosen.values()} - self._dismissed) < len(chosen) or len(chosen.keys() & STATUSES) > 1:
            raise InputError("--column and --ignore name one column or one meaning twice; name each once")
        self.used, self.chosen = chosen, set(chosen)
        for name, column in header.named.items():
            if column in self.free and self.lacks(name):
                self.used[name] = column
        if match:
            match(self)
        else:
            self.match_headers()
            if doubts := self.rivalries():
                raise UnclearFileError(*doubts)
        self._dismissed |= {header.column(str(name)) for name in options.where} - {*self.used.values()}
        if lacking := missing(meanings, set(self.used)):
            raise UnclearFileError(*self.doubts, *map(self.not_found, lacking))

    @property
    def free(self) -> list[int]:
        """The columns that are neither used nor ignored on the user's word."""
        taken = {*self.used.values(), *self._dismissed}
        return [column for column in range(len(self.headings)) if column not in taken]

    @property
    def ignored(self) -> list[str]:
        unused = sorted({*self.free, *self._dismissed})
        return [self.title(n) for n in unused if self.headings[n].text or (self._cells[n] and not self.header.named)]

    @property
    def status(self) -> str | None:
        """The meaning under which the statuses were found."""
        return next((name for name in STATUSES if name in self.used), None)

    def title(self, column: int) -> str:
        return self.headings[column].text or f"column {column_letters(column + 1)}"

    def option(self, column: int) -> str:
        """A column as a message quotes it."""
        return f'"{self.headings[column].text}"' if self.key(column) == self.headings[column].text else self.key(column)

    def key(self, column: int) -> str:
        """A column as an answer names it: by its header, or by its letter where a shell would change that."""
        text = self.headings[column].text
        unique = (
            text
            and not set(text) & set('"$`!\\')
            and text[0] != "-"
            and [heading.text for heading in self.headings].count(text) == 1
        )
        letter = column_letters(column + 1)
        taken = letter.lower() in [heading.text.lower() for heading in self.headings]
        return text if unique else str(column + 1) if taken else letter

    def lacks(self, name: str) -> bool:
        """Whether a column for this meaning would still be of use."""
        if name in STATUSES:
            return self.status is None
        if name in DATES and "times" in self.used:  # a failure date still tells which units failed
            return name == "failure_date" and self.status is None and name not in self.used
        stand_in = {"part_scales": "part_alphas", "part_alphas": "part_scales"}.get(name)
        return name not in self.used and stand_in not in self.used

    @cached_property
    def _cells(self) -> list[list[Cell]]:
        """What each column holds, blanks aside; of a long column, the first cells."""
        columns = (map(self.grid.at, self.header.below, repeat(n)) for n in range(len(self.headings)))
        return [[*islice((cell for cell in cells if cell is not None), _SAMPLE)] for cells in columns]

    def match_headers(self) -> None:
        """Gives each meaning the column whose header suits it best. Of equals it takes the first: see `rivalries`."""
        claims: dict[str, list[tuple[tuple[bool, int], int, str]]] = {}
        for column in self.free:
            if claim := self._claim(column):
                rank, name = claim
                claims.setdefault("failed" if name in STATUSES else name, []).append((rank, column, name))
        for group, rivals in sorted(claims.items(), key=lambda claim: list(self.meanings).index(claim[0])):
            if not self.lacks(group):
                continue
            best = max(rank for rank, _, _ in rivals)
            (column, name), *others = [(column, name) for rank, column, name in rivals if rank == best]
            for other, other_name in others:
                same = name == other_name and self.grid.column(column, self.header.below) == self.grid.column(
                    other, self.header.below
                )
                if self.meanings[name].holds != "names" and not same:
                    self._rivals.append((name, column, other_name, other))
            self.used[name] = column
        if not self.header.rows and len(self.headings) == 1 and "times" in self.meanings and not self.used:
            self.used["times"] = 0
            self.notes.append("The file has no header: its one column was taken as the times.")

    def rivalries(self) -> list[Doubt]:
        """A doubt for each column in use that another, still free, could replace."""
        rivals: dict[tuple[str, int], list[tuple[str, int]]] = {}
        for name, column, other_name, other in self._rivals:
            if self.used.get(name) == column and other in self.free:
                rivals.setdefault((name, column), [(name, column)]).append((other_name, other))
        return [self.which_of("failed" if name in STATUSES else name, found) for (name, _), found in rivals.items()]

    def which_of(self, name: str, rivals: Sequence[tuple[str, int]]) -> Doubt:
        """The doubt over several columns for one meaning. Each comes with the name under which it would be read."""
        listed = " and ".join(self.option(n) for _, n in rivals)
        answers = [Answer(f"it is {self.option(n)}", columns={meaning: self.key(n)}) for meaning, n in rivals]
        return Doubt(
            f"the columns {listed} could each hold the {self.meanings[name].label.lower()}", "keep only one", answers
        )

    def _claim(self, column: int) -> tuple[tuple[bool, int], str] | None:
        """The meaning that suits a column best, and its rank: whether the cells fit, then how well the header does."""
        heading, cells = self.headings[column], self._cells[column]
        claims = []
        # "Failed" may head dates, with "running" among them; and an empty column tells no status.
        no_statuses = not cells or any(map(is_date, cells))
        for meaning in self.meanings.values():
            if (
                not meaning.by_content
                and (strength := meaning.strength(heading))
                and not (no_statuses and meaning.holds == "statuses")
            ):
                fitting = sum(map(meaning.fits, cells))
                if strength == FIRM:
                    claims.append(((fitting > 0, strength), meaning.name))
                elif 2 * fitting > len(cells) and (heading.units or not is_numbering(cells)):
                    claims.append(((True, strength), meaning.name))
        if heading.notions == {"units"} and not any(map(is_amount, cells)) and cells:  # a column of "h" or of names
            claims = [claim for claim in claims if claim[0][0]]
        return max(claims, key=lambda claim: claim[0], default=None)

    def not_found(self, meaning: Meaning, candidates: Sequence[int] | None = None) -> Doubt:
        """The doubt over a column that no header names. `candidates` are the columns that could hold it."""
        if candidates is None:
            fitting = [n for n in self.free if any(map(meaning.fits, self._cells[n][:20]))]
            candidates = [n for n in fitting if meaning.resembles(self.headings[n])] or fitting
        answers = [Answer(f"it is {self.option(n)}", columns={meaning.name: self.key(n)}) for n in candidates[:6]]
        if not self.header.rows:
            first = ", ".join(map(shown, self.grid.rows[self.header.rows.stop][:6]))
            problem = f"the file has no header ({self.grid.place(self.header.rows.stop)} is {first})"
            return Doubt(f"{problem} to show the {meaning.label.lower()}", f'add one with "{meaning.label}"', answers)
        headers = ", ".join(shown(heading.text) for heading in self.headings[:20] if heading.text)
        dates = ", or install and failure dates," if meaning.name == "times" else ""
        problem = (
            f"no column holds the {meaning.label.lower()}{dates} among the headers in "
            f"{self.grid.place(self.header.rows.start)} ({headers})"
        )
        return Doubt(problem, f'head one "{meaning.label}"', answers)


def is_numbering(cells: Sequence[Cell]) -> bool:
    """Whether the cells only count the rows, as 1, 2, 3 or 0, 1, 2 do. A footer may follow."""
    numbers = [int(word) for word in map(mark, cells) if word.isdecimal() and len(word) < 20]
    return len(numbers) > 1 and numbers != [0, 1] and all(b == a + 1 for a, b in pairwise(numbers))
