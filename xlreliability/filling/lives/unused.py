"""Tests each unused column against the log. One that could change the answer stops the run."""

import re
from collections.abc import Iterator

import numpy as np

from xlreliability.arrays import BoolArray, FloatArray
from xlreliability.cells.statuses import NO, YES, censoring, is_suspension, told
from xlreliability.filling.columns.contents import Content, chance_below, is_evenly_spaced, is_proportional
from xlreliability.filling.columns.vocabulary import READINGS
from xlreliability.filling.lives.intervals import ENTRY, may_be_ages, pair_doubt
from xlreliability.filling.lives.log import Log
from xlreliability.filling.lives.meanings import FAILURE_COUNTS
from xlreliability.filling.lives.statuses import likelier_running
from xlreliability.filling.rows.statuses import is_status
from xlreliability.tabular.doubts import Answer, Doubt

_COUNT_HEADERS = ("", "n", "weight", "weights", "amount", "w", "wt")
_EVERYDAY_WORDS = frozenset(("ok", "good", "active"))
_PLANNED = re.compile(r"(?:planned|preventi\w+|preventative|scheduled|geplant|планов\w+)(?: .*)?")
_SIDE = r"side|position|pos|hand|location|wheel|wing|eye|seite|lado|cote|сторона|бік"
_BY_CHANCE = 0.005


def doubts_over_unused(log: Log) -> list[Doubt]:
    """The doubts, the likeliest first."""
    if log.source.columns.header.named or not log.lives:  # a template's other columns are its own workings
        return []
    checks = _Checks(log)
    return [*checks.statuses(), *checks.ages(), *checks.counts()]


class _Checks:
    def __init__(self, log: Log) -> None:
        self.log, self.contents, self.used = log, log.contents, log.source.used
        self.free, self.time = log.contents.free, log.contents.of("times")
        self.times = np.full(len(log.source.rows), np.nan)
        self.failed = np.ones(len(self.times), bool)
        records, times, failed, *_ = zip(*log.lives, strict=True)
        self.times[list(records)], self.failed[list(records)] = times, failed
        # Where the time's own header is in no known language, another's unknown header proves nothing.
        self.foreign = bool(
            self.time and _is_unknown(self.time) and not (self.time.heading.units or self.time.heading.wear)
        )

    def statuses(self) -> Iterator[Doubt]:
        """With no status, every unit counts as failed, which is the costliest default of all."""
        if self.time and "suspension_times" not in self.used and "last_good" not in self.used:
            for content in self.free:
                if may_be_ages(content) and self._may_be_suspension_times(content, self.time):
                    self.free.remove(content)
                    answers = [content.used_as("suspension_times", "it does"), content.ignored("it does not")]
                    edit = 'put all the times in one column, with a "Status" beside it'
                    yield Doubt(
                        f"the column {content.name} may hold the times of units that have not failed", edit, answers
                    )
                    return
        if self.log.has_status or "failure_date" in self.used or "last_good" in self.used:
            return
        found = [(*suspicion, c) for c in self.free if (suspicion := self._as_status(c))]
        found.sort(key=lambda entry: -entry[0])
        edit = 'give each row "failed" or "suspended" in a column "Status"'
        if found:
            self.free = [c for c in self.free if c not in [entry[2] for entry in found]]
            names = " or ".join(content.name for _, _, content in found)
            answers = [answer for _, answers, _ in found for answer in answers]
            answers.append(Answer("every unit failed", ignore=[content.key for _, _, content in found]))
            yield Doubt(
                f"no status is given, but the column {names} may tell which units have not failed", edit, answers
            )
        elif "" not in self.log.source.options.statuses and (rows := self._pile_at_the_end()):
            grid = self.log.source.grid
            problem = f"no status is given, but many units share the longest time ({grid.places(rows, 12)})"
            yield Doubt(
                problem, edit, [Answer("they all failed", statuses={"": "failed"})], [grid.lines[row] for row in rows]
            )

    def _may_be_suspension_times(self, content: Content, time: Content) -> bool:
        if (
            time.blank.any()
            and not np.any(time.blank & content.blank)
            and content.blank.any()
            and np.all(time.blank | content.blank)
        ):
            return True
        if self.log.has_status or set(content.finite) <= {0, 1, 2}:
            return False
        # Two lists side by side each start at the top, and one ends before the other.
        lists = all(np.all(np.diff(c.blank.astype(int)) >= 0) for c in (time, content)) and np.any(
            time.blank != content.blank
        )
        alike = 0.2 < np.median(content.finite) / max(np.median(time.finite), 1e-300) < 5
        return content.has("suspended", "censor") or bool(
            alike and (lists or (self.foreign and abs(content.column - time.column) == 1 and len(self.free) == 1))
        )

    def _as_status(self, content: Content) -> tuple[int, list[Answer]] | None:
        """How likely a column is to tell the survivors, and the ways to read it so."""
        marks, name = set(content.marks), content.name
        named = content.has("failed", "suspended", "censor", "status", "event")
        of_failure = content.has("failure", "mode")
        if len(marks) == 2 and (marks <= YES | NO or (marks - {""} <= YES and "" in marks)):
            yes = next(iter(marks & YES), "1")
            answers = [
                content.used_as("failed", f"{yes} under {name} is a failure"),
                content.used_as("suspended", f"{yes} under {name} is a unit still running"),
            ]
            stops = self._holds_the_longest(content)
            turned = (
                content.has("suspended", "censor") if not stops else likelier_running(content, self.contents)[0] == yes
            )
            return 2 + 2 * (named or of_failure) + stops, answers[:: -1 if turned else 1]
        as_status = content.used_as("failed", f"{name} is the status")
        as_modes = content.used_as("modes", f"{name} is filled in only for the failures")
        if content.blank.any() and not content.blank.all() and not content.has("start"):
            if content.is_dates:
                return 5, [content.used_as("failure_date", f"the units with no date under {name} still run")]
            if not any(map(is_status, content.levels)) and (of_failure or self._blanks_last_longer(content)):
                return 3 + 2 * of_failure, [as_modes]
        meanings = {told(word) for word in marks - _EVERYDAY_WORDS}
        if False in meanings or (of_failure and any(map(is_suspension, marks))):
            many = len([word for word in marks if not is_suspension(word)]) > 1 and True not in meanings
            return 5, [content.used_as("modes", f"the other entries under {name} are ways of failing")] * many + [
                as_status
            ]
        censored = sum(bool(censoring(word)) for word in marks) > 1 and not (
            content.says(_SIDE) or content.has("item") or content.says("trun\\w*")
        )
        statuses = np.array([is_status(cell) for cell in content.levels], bool)[content.codes] if marks else np.zeros(1)
        mostly = (
            2 * statuses.sum() > np.sum(~content.blank) + 1
            and len(marks) > 1
            and marks & (YES | NO | {"f", "s"}) != {"1"}
        )
        planned = len(marks) > 1 and (True in meanings or any(map(_PLANNED.fullmatch, marks))) and content.is_category
        if (
            named
            or censored
            or planned
            or marks == {"f", "c"}
            or (mostly and (len(marks) < 5 or not content.is_numeric))
        ):
            return 1 + 2 * (named or censored) - content.is_numeric, [as_status]
        two_words = 2 <= len(marks) <= 3 and (
            marks == {"1", "2"} or all(word.replace(" ", "").isalpha() for word in marks)
        )
        if content.is_category and (
            (self.foreign and two_words and _is_unknown(content))
            or (len(marks) < 8 and self._holds_only_the_longest(content))
        ):
            return 1, [as_status]
        return None

    def _holds_the_longest(self, content: Content) -> bool:
        """Whether several units share the longest time, and one mark."""
        top = self.times == np.nanmax(self.times)
        return bool(top.sum() > 1 and len(set(content.codes[top])) == 1)

    def _holds_only_the_longest(self, content: Content) -> bool:
        top = self.times == np.nanmax(self.times)
        return self._holds_the_longest(content) and np.sum(content.codes == content.codes[top][0]) == top.sum()

    def _blanks_last_longer(self, content: Content) -> bool:
        blank, known = content.blank, ~np.isnan(self.times)
        if blank.sum() < 2 or np.sum(~blank) < 2:
            return False
        ends = self.contents.of("last_seen")
        if self.foreign or np.ptp(ends.days[blank] if ends else self.times[blank]) == 0:
            return True
        few, others = self.times[blank & known], np.sort(self.times[~blank & known])
        above = np.searchsorted(others, few).sum() - len(few) * len(others) / 2  # Mann and Whitney's statistic
        return bool(above > 2.5 * np.sqrt(len(few) * len(others) * (known.sum() + 1) / 12))

    def _pile_at_the_end(self) -> list[int]:
        times, counts = np.array([(life.time, life.units or 1) for life in self.log.lives]).T
        totals = np.bincount(np.unique(times, return_inverse=True)[1], counts)
        if len(totals) < 4 or totals[-1] < max(3, 3 * totals[:-1].max(), 0.1 * counts.sum()):
            return []
        return [self.log.source.rows[n] for n in np.flatnonzero(self.times == times.max())]

    def ages(self) -> Iterator[Doubt]:
        """A second age in each row makes the time an end of an interval, or the life a part of one."""
        time = self.time
        for content in [c for c in self.free if time and may_be_ages(c) and not c.is_numbering]:
            assert time
            both = np.isfinite(content.numbers) & np.isfinite(time.numbers)
            own, times = content.numbers[both], time.numbers[both]
            if not both.any() or self.used.keys() & {"start_reading", "suspension_times", *FAILURE_COUNTS}:
                continue
            if content.says(r"trun\w*") and not np.all(own <= times) and len(content.levels) < len(own):
                problem = f"{content.name} suggests that only the units that failed before some age are listed"
                yield Doubt(problem, "add the units that lasted longer", [content.ignored("no unit is missing")])
            elif content.says(ENTRY) and "entry" not in self.used and np.any(own > times):
                problem = f"{content.name} may be the age at entry, but is above {time.name} in some rows"
                edit = f"if {time.name} counts from the entry, add the two, to give the whole age"
                yield Doubt(problem, edit, [content.ignored("it is no age")])
            elif "last_good" in self.used:
                low = np.nan_to_num(self.contents[self.used["last_good"]].numbers)
                below = np.all(own <= np.maximum(low[both], times)) and np.any(own > 0)
                if (
                    below
                    and "entry" not in self.used
                    and (
                        content.has("time", "age")
                        or (_is_tied_below(own, np.where(low[both] > 0, low[both], times)) and len(content.levels) > 5)
                    )
                ):
                    answers = [content.used_as("entry", "it is"), content.ignored("it is not")]
                    yield Doubt(
                        f"{content.name} is below the ages in every row, and may be the age at entry",
                        'head it "Entry age", or delete it',
                        answers,
                    )
                else:
                    continue
            elif (
                np.all(own <= times)
                and (_is_tied_below(own, times) or self._is_first_age(content))
                and not self._repeats_an_age(content)
            ):
                yield pair_doubt(content, time, self._only_failures_differ(content, time), content)
            elif (
                np.all(own >= times)
                and "entry" not in self.used
                and (
                    self._only_failures_differ(content, time)
                    or (_is_tied_below(times, own) and (content.column == time.column + 1))
                )
                and not is_proportional(own, times)
            ):
                yield pair_doubt(time, content, True, content)
            else:
                continue
            self.free.remove(content)

    def _is_first_age(self, content: Content) -> bool:
        return (
            content.has("start") and not content.has("date") and "entry" not in self.used and bool(content.finite.any())
        )

    def _repeats_an_age(self, content: Content) -> bool:
        """Whether it is only the time less the entry age, or a time in a unit of its own."""
        entry, time = self.contents.of("entry"), self.time
        assert time
        units = [(c.heading.units[:1], c.heading.wear) for c in (content, time)]
        if all(map(any, units)) and units[0] != units[1]:
            return True
        return bool(entry and np.allclose(time.numbers - entry.numbers, content.numbers, rtol=0.02, atol=0.1))

    def _only_failures_differ(self, content: Content, time: Content) -> bool:
        """Whether the survivors, and only they, have no second age."""
        none: BoolArray = content.blank | np.isinf(content.numbers) | (content.numbers == time.numbers)
        return bool(np.any(~self.failed) and np.all(none[~self.failed]) and np.mean(none[self.failed]) < 0.9)

    def counts(self) -> Iterator[Doubt]:
        """Whole numbers that may say how many units each row stands for."""
        if self.used.keys() & {"counts", *FAILURE_COUNTS}:
            return
        for content in self.free:
            if content.is_whole and not content.has("stress", "cost", "id") and self._may_be_counts(content):
                answers = [
                    content.used_as("counts", "it is how many units the row stands for"),
                    content.ignored("it is not"),
                ]
                edit = 'head it "Count", or delete it'
                edit += (
                    ""
                    if self.log.has_status
                    else "; if it is each asset's number of failures, use the function MTBF_BOUNDS"
                )
                yield Doubt(f"the column {content.name} is not used, but may hold the count", edit, answers)

    def _may_be_counts(self, content: Content) -> bool:
        numbers = content.numbers
        if " ".join(content.heading.words) in _COUNT_HEADERS or content.heading.resembles(READINGS["counts"]):
            return True
        if content.has("number") and content.has("failure", "event", "suspended", "units", "status"):
            return bool(content.finite.max() > 1)
        if len(numbers) < 4 or content.finite.max() < 3 or not _is_unknown(content) or content.blank.any():
            return False
        # Failures come one at a time, and survivors in batches.
        if np.mean(numbers == 1) >= 0.6:
            return True
        # In a table of counts, no two rows have the same time and status.
        if (
            len({*zip(self.times.tolist(), self.failed.tolist(), strict=True)}) < len(numbers)
            or len(content.levels) < 3
        ):
            return False
        ordered = all(np.all(np.diff(self.times[rows]) > 0) for rows in (self.failed, ~self.failed))
        if self.failed.all():
            is_round = is_evenly_spaced(self.times) or not np.any(self.times % 10)
            return bool(
                (ordered and is_round and np.median(numbers) < 200) or (self.foreign and np.median(numbers) < 100)
            )
        if not self.failed.any():
            return False
        batches = (
            np.mean(numbers[~self.failed]) >= 2.5 * np.mean(numbers[self.failed])
            and np.median(numbers[self.failed]) <= 10
        )
        return bool(
            batches
            or (ordered and numbers.min() <= 2 and len(content.levels) > 3)
            or (self.foreign and len(self.free) == 1)
        )


def _is_unknown(content: Content) -> bool:
    return all(notion.startswith('"') or notion in ("number", "units") for notion in content.heading.notions)


def _is_tied_below(low: FloatArray, high: FloatArray) -> bool:
    """Whether `low` stays below `high` as an earlier age does: by no accident, and in the same unit."""
    if len(low) < 4 or not np.any(low < high) or not low.any() or is_proportional(low, high):
        return False
    shares = low[high > 0] / high[high > 0]
    watched_from_new = np.mean(low == 0) >= 0.1 and len(np.unique(low)) > 5 and np.median(shares[shares > 0]) > 0.1
    return bool(
        (shares.max() > 0.5 and chance_below(low, high) < _BY_CHANCE)
        or watched_from_new
        or (
            shares.max() > 0.25
            and np.median(shares) > 0.1
            and len(np.unique(low)) > len(low) / 2 > 7
            and _spread(shares) < 0.9 * _spread(low)
        )
    )


def _spread(numbers: FloatArray) -> float:
    return float(numbers.std() / numbers.mean())
