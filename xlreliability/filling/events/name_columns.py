"""Which columns of an event log hold the assets, the order types and the parts."""

import re

from xlreliability.cells.event_kinds import kind_named
from xlreliability.cells.words import words
from xlreliability.filling.events.choice import Choice, best
from xlreliability.filling.events.meanings import asset_rank, kind_rank, part_rank
from xlreliability.filling.events.profiles import Profile
from xlreliability.filling.events.vocabulary import NO_FAILURE, PART_NAME, STOPPED, plain
from xlreliability.tabular.cells import Cell, as_text, shown

_SAP_ORDER_TYPE = re.compile(r"(?:[YZ]?PM|ZM)\d\d", re.IGNORECASE)
_NUMBERED = re.compile(r"\d+(?:[.-]\d+)*")
_TAG = re.compile(r"[^\W\d].*\d")
_REMARKS = re.compile(r"comment|remark|\bnotes?\b|observa|bemerk|uwagi|примітк|примечан|коммент|комент")
_ROUTINE = re.compile(r"(?<!\d )\bpm\b|\broutine")
_NTH_EVENT = re.compile(r"\b(?:event|failure|fault|repair) (?:number|num|no|nr|seq\w*|count)$")
_MOST_TYPES = 12


def choose_names(choice: Choice) -> None:
    """As far as headers or plain words show them."""
    choice.take("assets", _assets(choice))
    scores = [(_kind_score(choice, profile), profile) for profile in _names(choice)]
    score, kinds = max(scores, key=lambda pair: pair[0], default=(0, None))
    choice.take("kinds", kinds if score else None)
    # Numbers under "Parts" are how many were used, or what they cost.
    names = [p for p in _names(choice) if p.filled > 0.05 and (p.holds == "text" or "parts" not in p.heading.words)]
    named = (p for p in names if p.recurs and p.mostly(lambda cell: PART_NAME.fullmatch(plain(as_text(cell)))))
    choice.take("parts", best(names, part_rank, full=0.3) or next(named, None))


def choose_by_content(choice: Choice) -> None:
    """Where the assets' header is not known, neither may that of the order types be: the cells must tell."""
    unknown = [p for p in _names(choice) if p.recurs and _is_unexplained(p)]
    if "assets" not in choice and (names := [p for p in unknown if not p.is_flag]):
        names.sort(key=lambda p: (p.filled < 0.9, not p.mostly(_is_tag), p.holds != "text", -len(p.counts)))
        if [p for p in names if p.mostly(_is_tag)] == names[:1]:
            choice.notes.append(f"{choice.title(names[0])} was taken for the assets, as it holds recurring tags.")
        else:
            answers = [choice.taking(f"{p.examples} are assets", "assets", p) for p in names]
            answers.append(choice.ignoring("the log is of one machine", *names))
            choice.ask("no header names the assets", 'head their column "Asset"', *answers)
        choice.take("assets", names[0])
        unknown.remove(names[0])
    if "kinds" not in choice:
        _check_descriptions(choice)
    if not (assets := choice.get("assets")):
        return
    if "kinds" not in choice:
        foreign = not assets.notions - {"id", "name"}
        few = [p for p in unknown if (len(p.counts) <= _MOST_TYPES if foreign else _are_few_words(p))]
        few += [p for p in choice.free("text") if p.notions == {"planned"} and p.recurs and _are_few_words(p)]
        _ask_for_kinds(choice, [p for p in few if not assets.determines(p)])
    if "sites" not in choice:
        _check_sites(choice, assets)


def _assets(choice: Choice) -> Profile | None:
    """Many machines may share the name "Pump", and only their numbers tell them apart."""
    names = [p for p in _names(choice) if not (p.is_flag and p.says("failure")) and not _names_nothing(p)]
    names = [p for p in names if not (p.holds == "numbers" and _NTH_EVENT.search(plain(p.heading.text)))]
    if not (assets := best(names, asset_rank)) or assets.says("id"):
        return assets
    numbers = (p for p in names if p.says("id") and asset_rank(p.heading) > 2 and p.filled > 0.9)
    return next((p for p in numbers if len(p.counts) > len(assets.counts) and p.determines(assets)), assets)


def _names(choice: Choice) -> list[Profile]:
    columns = [p for p in choice.free("text", "numbers") if not p.gives_units]
    return [p for p in columns if p.holds == "text" or p.mostly(lambda cell: _NUMBERED.fullmatch(as_text(cell)), 0.9)]


def _kind_score(choice: Choice, profile: Profile) -> float:
    """Plain words count for most. Codes and marks need a header to vouch for them."""
    counts, rank = profile.counts, kind_rank(profile.heading)
    if len(counts) > 100 or profile.says("cost", "date", "detail"):
        return 0
    kinds = {cell: kind_named(cell) for cell in counts if isinstance(cell, str) and len(cell.split()) < 6}
    told = sum(counts[cell] for cell, kind in kinds.items() if kind) / counts.total()
    varied = set(kinds.values()) - {None}
    plain_words = told > 0.5 and "failure" in varied and len(varied) > 1 and (rank or len(counts) <= _MOST_TYPES)
    if plain_words or ("end" in varied and len(counts) < 5):
        return rank + 2 + 2 * told
    if {plain(as_text(cell)) for cell in counts} in ({"f", "c"}, {"f", "s"}) and not profile.says("asset", "part"):
        return rank + 2  # failed, and censored or suspended
    if len(counts) == 2 and _is_failure_or_not(profile) and not profile.says("asset", "part"):
        return rank + 2
    if len(counts) <= _MOST_TYPES and _are_states(profile):
        return rank + 2
    if profile.is_flag and not profile.heading.units:
        telling = profile.says("failure", "planned", "stop", "status") or profile.notions == {"order"}
        return 2.5 if (telling or profile.heading.notions & {"suspended", "censor"}) and not profile.says("id") else 0
    if profile.holds == "numbers" and profile.notions - {"detail"} == {"failure"} and "0" in map(as_text, counts):
        return float(len(counts) <= _MOST_TYPES)  # a tally of failures, which may be none
    if profile.says("status") or len(counts) > max(_MOST_TYPES, counts.total() / 3):
        return 0
    if profile.mostly(lambda cell: _SAP_ORDER_TYPE.fullmatch(as_text(cell))):
        return rank + 2
    if rank and told > 0.05:
        return rank + 2 * told
    if rank < 3 and "assets" in choice and choice["assets"].determines(profile):
        return 0
    if profile.recurs and len(counts) < 3 * _MOST_TYPES and not profile.says("name", "part"):
        bare = any(kind == "failure" and len(words(text)) == 1 for text, kind in kinds.items()) and told < 1
        if bare or varied & {"planned", "other"} or any(NO_FAILURE.search(plain(text)) for text in kinds):
            return 1 + profile.says("cause")  # the reasons for stops, of which some are no failures
    return rank if rank > 1 or ("event" in profile.heading.notions and len(counts) < 7 and profile.recurs) else 0


def _is_failure_or_not(profile: Profile) -> bool:
    """Such as "Machine failure" and "No machine failure"."""
    short, long = sorted((plain(as_text(cell)) for cell in profile.counts), key=len)
    return kind_named(short) == "failure" and long.endswith(short) and kind_named(long) is None


def _are_states(profile: Profile) -> bool:
    """Such as "Down" and "Running", in a log of how long a machine was in each."""
    marks = {plain(as_text(cell)) for cell in profile.counts}
    return bool(marks & STOPPED and marks & {"running", "run", "up", "operating", "working", "producing"})


def _are_few_words(profile: Profile) -> bool:
    words_alone = not any(re.search(r"\d|^.$", as_text(cell)) for cell in profile.counts)
    return len(profile.counts) <= _MOST_TYPES / 2 and words_alone


def _ask_for_kinds(choice: Choice, unknown: list[Profile]) -> None:
    """Planned work counted as failures would be wrong, where a part that goes unnamed is only less to tell."""
    answers = []
    for profile in unknown:
        codes = dict.fromkeys(map(as_text, profile.counts), "MEANING")
        counts = ", ".join(f"{count:,}" for count in profile.counts.values())
        when = f"these are order types ({counts} rows), and you replace each MEANING with failure, planned or other"
        answers.append(choice.taking(when, "kinds", profile, statuses=codes))
    if answers:
        problem = (
            f"{' or '.join(map(choice.title, unknown))} may hold the order types, under a header that is not known"
        )
        edit = 'head the columns in English, such as "Asset", "Order type" and "Part"'
        choice.ask(problem, edit, *answers, choice.ignoring("every row is a failure", *unknown))


def _is_no_failure(text: str) -> bool:
    kind = kind_named(text)
    return kind in ("planned", "other") or (kind is None and bool(_ROUTINE.search(plain(text))))


def _check_descriptions(choice: Choice) -> None:
    """With no order types, every row counts as a failure, which the descriptions may belie."""
    texts = [p for p in choice.free("text") if p.says("name", "order") or _REMARKS.search(plain(p.heading.text))]
    for text in (p for p in texts if not p.says("asset", "unit", "place")):
        planned = [cell for cell in text.sample if _is_no_failure(as_text(cell))]
        if len(planned) > max(1, len(text.sample) / 10):
            few = [choice.taking("it gives the order types", "kinds", text)] * (len(text.counts) <= _MOST_TYPES)
            choice.ask(
                f"no column gives the order types, but {choice.title(text)} often reads like {shown(planned[0])}",
                'add a column "Order type" that says failure, planned or other',
                *few,
                choice.ignoring("every row is a failure all the same", text),
            )


def _check_sites(choice: Choice, assets: Profile) -> None:
    """Each line may have its own "Filler", and to pool two of them would halve the time between failures."""
    for site in _names(choice):
        if site.says("site") and asset_rank(site.heading) == 2 and site.recurs:
            pairs = {pair for pair in zip(assets.cells, site.cells, strict=True) if None not in pair}
            if len(pairs) >= 1.3 * len(assets.counts) and not assets.determines(site):
                choice.ask(
                    f"the same names in {choice.title(assets)} recur under {site.examples} in {choice.title(site)}",
                    "give each machine a name of its own, or delete that column",
                    choice.taking("each of these has its own machines", "sites", site),
                    choice.ignoring("one name is always one machine", site),
                )
                return


def _names_nothing(profile: Profile) -> bool:
    """Mere dashes, or sentences that seldom recur, as under "Failure reported on line"."""
    if profile.mostly(lambda cell: not any(map(str.isalnum, as_text(cell))), 0.5):
        return True
    seldom = len(profile.counts) > max(_MOST_TYPES, 0.8 * profile.counts.total())
    return seldom and profile.mostly(lambda cell: len(as_text(cell).split()) > 4, 0.5)


def _is_tag(cell: Cell) -> bool:
    """Such as P-101 or "Pump 3"."""
    return isinstance(cell, str) and bool(_TAG.search(cell))


def _is_unexplained(profile: Profile) -> bool:
    """Numbers that are mostly 0 count something, and name nothing."""
    counts = not profile.is_flag and profile.mostly(lambda cell: as_text(cell) == "0", 0.5)
    return not (profile.notions - {"id", "name"} or profile.heading.units or profile.heading.wear or counts)
