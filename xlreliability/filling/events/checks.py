"""What can be wrong with an event log's records taken together."""

import numpy as np

from xlreliability.arrays import FloatArray, IntArray
from xlreliability.filling.events.records import Records
from xlreliability.models.fleet.log import EventLog, Kind, is_later
from xlreliability.models.fleet.outages import merge

_LONGEST_USUAL_OUTAGE = 14  # days


def check_restorations(records: Records, times: FloatArray, restored: FloatArray) -> None:
    """A restoration before its failure is a slip in one of the two."""
    backwards = is_later(times, restored)
    if backwards.any():
        name = "restored" if "restored" in records.choice else "end_times"
        records.reject(backwards, name, f"give an end that is not before its {records.title('event_times')}")


def check_ends(records: Records, times: FloatArray, kinds: IntArray) -> None:
    """An asset's record ends once. Many rows after an end mean several stretches of observation."""
    log = EventLog.of(records.asset_codes, times, kinds)
    late = is_later(times, log.earliest(records.sound & (kinds == Kind.END))[log.asset]) & (kinds != Kind.OTHER)
    if late.sum() > max(2, len(late) / 20):
        records.choice.ask(
            f"events follow the row that ends their asset's record, in {records.places(late)}",
            "give each asset one end, as its last row, or each stretch of observation an asset name of its own",
            lines=records.lines(late),
        )
    elif late.any():
        records.reject(late, "kinds", "give each asset one end, as its last row")


def check_outages(records: Records, times: FloatArray, restored: FloatArray, kinds: IntArray) -> None:
    """An order is often closed weeks after the machine ran again, and would swallow the failures in between."""
    choice, rows = records.choice, records.sound & (kinds == Kind.FAILURE) & ~np.isnan(restored)
    if "restored" not in choice or not rows.any() or choice["restored"].notions >= {"failure", "end"}:
        return
    typical = float(np.median((restored - times)[rows]))
    assets = records.asset_codes[rows]
    apart, merged = (len(merge(EventLog.of(assets, times[rows], restored=back)).row) for back in (None, restored[rows]))
    if typical > _LONGEST_USUAL_OUTAGE or (typical > 1 and merged < 0.7 * apart):
        choice.ask(
            f"{records.title('restored')} is typically {typical:,.1f} days after {records.title('event_times')}, "
            "which is long for an outage",
            "delete that column unless it is when the asset ran again",
            choice.ignoring("it is only when the order was closed", choice["restored"]),
            choice.taking("the asset really stood that long", "restored", choice["restored"]),
            settled="restored" in choice.columns.chosen,
        )
