"""What a template calculates: single values, and the columns of tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeAlias

from xlreliability.templates.kit.style import NUMBER

Content: TypeAlias = str | float | None


def array(call: str, when: str = "") -> str:
    """An array formula for a `Field`. Its cells are empty unless `when` holds, and where `call` has no value."""
    return f'{{=IFERROR(IF({when},{call},""),"")}}' if when else f'{{=IFERROR({call},"")}}'


def rows_of(call: str, rows: int | str, when: str = "") -> str:
    """An array formula for a `Field` that shows a table of any length, which `call` gives.

    `rows` is how many to show after the header, or a column of row numbers in which the header is 1. Rows beyond the
    table's end are empty. The `Field` needs a heading for each of the table's columns.
    """
    which = f"2,{rows}" if isinstance(rows, int) else rows
    # Calc never calls a function whose argument holds an error.
    return array(f'TABLE_ROWS(IFERROR({call},""),{which})', when)


@dataclass(frozen=True)
class Value:
    """One labelled formula.

    A key that starts with `result_` makes it a named key result, which is #N/A or blank while any check fails.
    So checks must not depend on key results. An array formula here must not call our functions: see `Tables._contents`.
    """

    key: str
    label: str
    formula: str
    format: str = NUMBER
    unit: str = ""
    note: str = ""


@dataclass(frozen=True)
class Field:
    """A column of a table: a formula for every row, one array formula for all, or each row's own content.

    Several headings give an array formula that many columns, which may each have a format, and a key in `columns`.
    The format `TEXT` aligns to the left, and `span` merges that many of the sheet's columns.
    """

    key: str
    heading: str | tuple[str, ...]
    content: str | Sequence[Content]
    format: str | tuple[str, ...] = NUMBER
    span: int = 1
    columns: tuple[str, ...] = ()

    @property
    def formats(self) -> tuple[str, ...]:
        return (self.format,) * len(self.headings) if isinstance(self.format, str) else self.format

    @property
    def headings(self) -> tuple[str, ...]:
        return (self.heading,) if isinstance(self.heading, str) else self.heading


def arguments(when: str, **formulas: str) -> list[Field]:
    """Columns for array calls to take whole, by key. In a row where `when` is false they hold 1, so no call fails."""
    return [
        Field(key, key.replace("_", " ").capitalize(), f"=IF({when},{formula},1)", "General")
        for key, formula in formulas.items()
    ]


def pairs_across(call: str, rows: int) -> str:
    """An array formula for a function that gives labelled values, called on columns: a row of values for each row."""
    return f"{{=TABLE_ROWS(TRANSPOSE({call}),2,{rows})}}"
