"""What a user can say where a file is ambiguous."""

import datetime
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from xlreliability.tabular.options import FileOptions


@dataclass(frozen=True, kw_only=True)
class Options(FileOptions):
    """The options of `xlreliability new --data`, under the names of `fill`. udf_docs/filling.md explains each."""

    columns: Mapping[str, str] = field(default_factory=dict)
    ignore: Collection[str] = ()
    skip: Collection[int] = ()
    statuses: Mapping[str, str] = field(default_factory=dict)
    as_of: str | datetime.date | None = None
    time_unit: str | None = None
    where: Mapping[str, str | Collection[str]] = field(default_factory=dict)
    drop_incomplete: bool = False
