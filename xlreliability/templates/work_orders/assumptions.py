"""What was assumed in reading the log, with how much each assumption touches."""

from xlreliability.templates.kit import UNIT, Field, Sheet
from xlreliability.templates.kit.style import TEXT
from xlreliability.templates.kit.words import counted, quoted
from xlreliability.templates.work_orders.calls import DATED, SHOWN, figure


def _moment(cell: str) -> str:
    day = f'YEAR({cell})&"-"&RIGHT("0"&MONTH({cell}),2)&"-"&RIGHT("0"&DAY({cell}),2)'
    return f'IF({DATED},{day},FIXED({cell},IF({cell}=INT({cell}),0,1))&" {UNIT}")'


def _if_any(label: str, noun: str, before: str, after: str, otherwise: str = "") -> str:
    """A sentence about a count of the summary's, if that is above 0."""
    return f"IF({figure(label)}>0,{quoted(before)}&{counted(figure(label), noun)}&{quoted(after)},{quoted(otherwise)})"


def _sentences() -> dict[str, str]:
    own_end = (
        f'IF({DATED},", the last order. If the log runs later, give the record\'s end","; each asset to its own end")'
    )
    return {
        "The record": (
            f'"From "&{_moment(figure("start"))}&" to "&{_moment(figure("end"))}&IF(ISBLANK(record_end),{own_end},"")'
            f'&". "&{_if_any("orders_outside", "order", "Outside it, and left out: ", ".")}'
        ),
        "Running time": (
            f'IF({DATED},"Calendar time, less stops, is taken as running time. If the assets often stand by, lives in '
            'running hours are shorter, and ages hold only while their use stays as it was.",'
            '"The ages or readings are the running time. "&IF(ISNUMBER(yearly_use),"A year adds "&FIXED(yearly_use,0)&'
            f'" {UNIT}.",IF(ISNUMBER({figure("unit_hours")}),"The plan takes assets to run round the clock: if they do '
            'not, give the use in a year on sheet Settings.","The plan needs the use in a year, on sheet Settings.")))'
        ),
        "Orders": (
            _if_any(
                "merged_orders",
                "order",
                "",
                " began before the last one on the same asset and part had ended, and merged with it. ",
                "No orders overlap, so none were merged. ",
            )
            + f"&{_if_any('planned_replacements', 'planned order', 'Taken as making the part new: ', '. ')}"
            + f"&{_if_any('other_orders', 'inspection', 'Renewing nothing: ', ' or other work.')}"
        ),
        "Unknown ages": (
            f"IF({figure('unknown_ages')}>0,\"A part's age is unknown until its first order, so the fits leave out that "
            f'stretch on "&{counted(figure("unknown_ages"), "unit")}&". If everything was new when the record started, '
            'say so on sheet Settings.","Every part is taken to have been new when its asset\'s record started.")'
        ),
        "The fleet": (
            f'IF({figure("never_failed")}>0,{counted(figure("never_failed"), "asset")}&" never failed. ",'
            '"Every asset here has failed. ")&IF(AND(ISBLANK(fleet_size),[others.entries]=0),"Any with no order are '
            "missing, which makes the MTBF look short: list them on sheet Settings, or give the fleet's size. \","
            f'IF({DATED},"Those with no order ran throughout. ","Those with no order ran as long as a typical asset. "))'
            f"&{_if_any('out_of_service', 'asset', 'Out of service at the end, and not in the plan: ', '.')}"
        ),
        "Long silences": (
            f'IF({figure("shortened_records")}>0,"Long silent at the start or the end, and taken to be out of the fleet '
            f'then: "&{figure("shortened_assets")}&". Sheet Settings can turn this off.","No asset\'s record was '
            'shortened for being silent at its start or its end.")'
        ),
        "Downtime and cost": (
            f'"Downtime is known for "&FIXED({figure("timed_failures")},0)&" of "&{counted(figure("failures"), "failure")}'
            f'&", and cost for "&{counted(figure("costed_orders"), "order")}&". The totals hold only those. Parts that '
            'failed in one stop count as a failure each, and share its downtime."'
        ),
    }


def add(sheet: Sheet) -> None:
    sentences = _sentences()
    fields = [
        Field("subject", "Subject", list(sentences), TEXT),
        Field("told", "Assumption", [f"={text}" for text in sentences.values()], TEXT, len(sheet.widths) - 1),
    ]
    sheet.table("assumed", "What was assumed", len(sentences), fields, when=SHOWN, lines=2)
