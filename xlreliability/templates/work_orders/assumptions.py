"""What was assumed in reading the log, with how much each assumption touches."""

from xlreliability.templates.kit import UNIT, Field, Sheet
from xlreliability.templates.kit.style import TEXT
from xlreliability.templates.kit.words import counted, quoted
from xlreliability.templates.work_orders.calls import DATED, SHOWN, figure


def _moment(cell: str) -> str:
    day = f'YEAR({cell})&"-"&RIGHT("0"&MONTH({cell}),2)&"-"&RIGHT("0"&DAY({cell}),2)'
    return f'IF({DATED},{day},FIXED({cell},IF({cell}=INT({cell}),0,1))&" {UNIT}")'


def _if_any(label: str, noun: str, sentence: str, otherwise: str = "") -> str:
    """A sentence in which {} is one of the summary's counts, if that is above 0."""
    before, after = map(quoted, sentence.split("{}"))
    return f"IF({figure(label)}>0,{before}&{counted(figure(label), noun)}&{after},{quoted(otherwise)})"


def _either(condition: str, sentence: str, otherwise: str) -> str:
    return f"IF({condition},{quoted(sentence)},{quoted(otherwise)})"


def _record() -> list[str]:
    own_end = _either(
        DATED, ", the last order. If the assets have run on since, give the record's end", ", each asset to its own end"
    )
    return [
        f'"From "&{_moment(figure("start"))}&" to "&{_moment(figure("end"))}&IF(ISBLANK(record_end),{own_end},"")&". "',
        _if_any("orders_outside", "order", "Outside it, and left out: {}."),
    ]


def _running_time() -> list[str]:
    calendar = (
        "Calendar time, less stops, is taken as running time. If the assets often stand by, lives in running hours are "
        "shorter, and the ages hold only while their use stays as it was."
    )
    no_year = _either(
        f"ISNUMBER({figure('unit_hours')})",
        "The plan takes assets to run round the clock: if they do not, give the use in a year on sheet Settings.",
        "The plan needs the use in a year, on sheet Settings.",
    )
    year = f'IF(ISNUMBER(yearly_use),"A year adds "&FIXED(yearly_use,0)&" {UNIT}.",{no_year})'
    return [f'IF({DATED},{quoted(calendar)},"The ages or readings are the running time. "&{year})']


def _orders() -> list[str]:
    merged = "Merged with an order on the same asset and part that had not yet ended: {}. "
    unnamed = "Naming no part, and so renewing none: {}. "
    return [
        _if_any("merged_orders", "order", merged, "No orders overlap, so none were merged. "),
        _either(
            f'AND({figure("merged_orders")}>0,TRIM(time_basis)="ages")', "The trend counts each repair at one age. ", ""
        ),
        _if_any("planned_replacements", "planned order", "Taken to make the part new: {}. "),
        f'IF({figure("named_parts")}=0,"",{_if_any("orders_without_part", "order", unnamed)})',
        _if_any("other_orders", "inspection", "Renewing nothing: {} or other work."),
    ]


def _unknown_ages() -> list[str]:
    left_out = (
        "A part's age is unknown until its first order, so the fits leave out that stretch on {}. If everything was "
        "new when the record started, say so on sheet Settings."
    )
    return [_if_any("unknown_ages", "unit", left_out, "Each part is taken as new when its asset's record starts.")]


def _fleet() -> list[str]:
    missing = "Any with no order are missing, so the MTBF looks short: "
    missing += "list them on sheet Settings, or give the fleet's size. "
    added = _either(DATED, "Those with no order ran throughout. ", "Those with no order ran as long as a typical one. ")
    return [
        _if_any("never_failed", "asset", "{} never failed. ", "Every asset here has failed. "),
        f"IF(AND(ISBLANK(fleet_size),[others.entries]=0),{quoted(missing)},{added})",
        _if_any("out_of_service", "asset", "Out of service by the end, and not in the plan: {}."),
    ]


def _silences() -> list[str]:
    shortened = (
        f'"Taken to be out of the fleet during a long silence at the start or the end: "&{figure("shortened_assets")}'
        '&". Sheet Settings can turn this off."'
    )
    return [f'IF({figure("shortened_records")}>0,{shortened},"No asset\'s record was shortened for a long silence.")']


def _amounts() -> list[str]:
    shared = (
        "The totals hold only those. Parts that failed in one stop count as a failure each, and share its downtime."
    )
    return [
        f'"Downtime is known for "&FIXED({figure("timed_failures")},0)&" of "&{counted(figure("failures"), "failure")}',
        f'", and cost for "&{counted(figure("costed_orders"), "order")}&". "&{quoted(shared)}',
    ]


def add(sheet: Sheet) -> None:
    sentences = {
        "The record": _record(),
        "Running time": _running_time(),
        "Orders": _orders(),
        "Unknown ages": _unknown_ages(),
        "The fleet": _fleet(),
        "Long silences": _silences(),
        "Downtime and cost": _amounts(),
    }
    told = ["=" + "&".join(pieces) for pieces in sentences.values()]
    fields = [
        Field("subject", "Subject", list(sentences), TEXT),
        Field("told", "Assumption", told, TEXT, len(sheet.widths) - 1),
    ]
    sheet.table("assumed", "What was assumed", len(sentences), fields, when=SHOWN, lines=2)
