"""The records that --where keeps."""

from xlreliability.filling.columns.matching import Columns
from xlreliability.filling.options import Options
from xlreliability.tabular.cells import Cell, as_text, trimmed
from xlreliability.tabular.doubts import Doubt, UnclearFileError
from xlreliability.tabular.values.numbers import as_number

_LISTED = 12


def selected(columns: Columns, rows: list[int], options: Options, notes: list[str]) -> list[int]:
    """The rows that have one of the values given for each header. Case, spacing and 60 against 60.0 do not matter."""
    wanted: dict[int, list[str]] = {}
    for header, values in options.where.items():
        texts = [str(values)] if isinstance(values, str | float | int) else map(str, values)
        wanted.setdefault(columns.header.column(str(header)), []).extend(texts)
    kept, conditions = rows, []
    for column, texts in wanted.items():
        keys = {cell: _key(cell) for cell in dict.fromkeys(columns.grid.column(column, rows))}
        for text in texts:
            if _key(trimmed(text)) not in keys.values():
                held = ", ".join(f'"{as_text(cell)}"' for cell in list(keys)[:_LISTED]) + ", ..." * (
                    len(keys) > _LISTED
                )
                raise UnclearFileError(Doubt(f'no row has "{text}" under "{columns.title(column)}"', f"it has {held}"))
        chosen = {_key(trimmed(text)) for text in texts}
        kept = [row for row in kept if keys[columns.grid.at(row, column)] in chosen]
        conditions.append(f'"{columns.title(column)}" is {" or ".join(text or "empty" for text in texts)}')
    if conditions and not kept:
        raise UnclearFileError(Doubt(f"there is no row where {' and '.join(conditions)}", "choose other values"))
    if conditions:
        notes.append(f"Kept {len(kept):,} of {len(rows):,} rows, where {' and '.join(conditions)}.")
    return kept


def _key(cell: Cell) -> float | str:
    number = as_number(cell, ".")
    return number if isinstance(number, float) else " ".join(as_text(cell).casefold().split())
