"""The inputs. The few that every log needs stand on the Summary, and the rest on a sheet of their own."""

from dataclasses import replace

from xlreliability.cells.arguments import Labels
from xlreliability.functions.orders.settings import KINDS, Settings
from xlreliability.templates.kit import TIME_UNIT, UNIT, Book, Column, DataTable, Input, Sheet
from xlreliability.templates.work_orders.calls import DATED

DAY = "yyyy-mm-dd"
_OTHERS = DataTable("others", (Column("other_assets", "Asset", Labels("Its name or number")),), 2000, reader="1")


def _input(name: str, label: str, unit: str, number_format: str = "General") -> Input:
    default = Settings._field_defaults[name]
    return Input(name, label, default or None, KINDS[name], unit, number_format, optional=not default)


def show_dates(sheet: Sheet, *keys: str) -> None:
    """Shows these cells, which have `moment_format`, as dates exactly while the times are dates."""
    for key in keys:
        if moment_format(sheet) == DAY:
            sheet.mark(key, f"NOT({DATED})", num_format="#,##0.0#")
        else:
            sheet.mark(key, DATED, num_format=DAY)


def moment_format(sheet: Sheet) -> str:
    """That of a date, an age or a reading, by what the times are when the workbook is made."""
    return DAY if sheet.book.given.get("time_basis", "dates") == "dates" else "General"


def add_main(front: Sheet, part_names: str) -> None:
    limit = f'=IF({DATED},"date",time_unit)'
    inputs = [
        _input("time_basis", "The times are", "choice"),
        replace(TIME_UNIT, kind=KINDS["time_unit"], unit="unit"),
        _input("record_start", "The record starts", limit, moment_format(front)),
        _input("record_end", "The record ends", limit, moment_format(front)),
        replace(_input("chosen_part", "Part to plot", "choice"), pick_from=part_names),
    ]
    front.inputs("Inputs", inputs)
    show_dates(front, "record_start", "record_end")


def sheet(book: Book) -> Sheet:
    return book.sheet("Settings", "Settings", "What the orders alone do not say. Most logs need none of these.")


def add(sheet: Sheet) -> None:
    sheet.inputs(
        "Order types",
        [
            _input("failure_types", "Failures", "codes"),
            _input("planned_types", "Planned replacements", "codes"),
            _input("other_types", "Work that renews nothing", "codes"),
        ],
        "Plain words, such as corrective, preventive and inspection, are read as they are unless listed here.",
    )
    sheet.inputs(
        "The record",
        [
            _input("downtime_unit", "Downtimes are in", "choice"),
            _input("new_at_start", "All was new at the start", "choice"),
            _input("trim_silent", "Leave out long silences", "choice"),
            _input("same_parts", "Every asset has every part", "choice"),
            _input("fleet_size", "Size of the fleet", "assets"),
        ],
    )
    sheet.inputs(
        "Bounds and the plan",
        [
            _input("confidence_level", "Confidence", "share", "0.0%"),
            _input("service_level", "Service level", "share", "0.0%"),
            _input("yearly_use", "Use in a year, if not by dates", UNIT),
        ],
    )
    note = (
        "A log leaves out the assets that never failed, and so makes the fleet look worse than it is. List them here, "
        "or paste the names of all your assets, or give the size of the fleet above."
    )
    sheet.data_table(_OTHERS, [], "Assets with no order", note)
