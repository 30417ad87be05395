"""What a user can say where a file's format is ambiguous."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class FileOptions:
    """The options that `new --data` and `recalc --cases` share, under the same names."""

    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    date_order: str | None = None
