"""The work orders. The functions read them whole, so that a row costs no formula."""

from xlreliability.cells.arguments import Labels, Numbers
from xlreliability.cells.domains import NON_NEGATIVE
from xlreliability.templates.kit import Column, DataTable

TABLE = DataTable(
    "orders",
    (
        Column("assets", "Asset", Labels("The machine's name or number"), optional=True),
        Column("event_times", "Date or reading", Numbers("When it stopped: a date, an age or a meter reading")),
        Column("kinds", "Order type", Labels("Such as corrective, preventive or inspection"), optional=True),
        Column("parts", "Part", Labels("The part that was replaced"), optional=True),
        Column("restored", "Restored", Numbers("When it ran again"), optional=True),
        Column("downtimes", "Downtime", Numbers("How long it stood", NON_NEGATIVE), "h", optional=True),
        Column("costs", "Cost", Numbers("What the order cost"), optional=True),
    ),
    room=5000,
    reader="COUNT(event_times)",
)
