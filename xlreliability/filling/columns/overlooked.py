"""Stops at a column that is not used but may matter: an absent column has a default, which would then be wrong."""

from collections.abc import Iterator

from xlreliability.filling.columns.contents import Contents
from xlreliability.tabular.doubts import Doubt


def overlooked(contents: Contents) -> Iterator[Doubt]:
    """A doubt for each unused column of numbers whose header resembles that of an optional one that is absent."""
    columns = contents.columns
    if columns.header.named:  # a template's other columns are its own workings
        return
    absent = [m for m in columns.meanings.values() if not m.required and m.holds == "numbers" and columns.lacks(m.name)]
    for content in contents.free:
        for meaning in absent:
            if content.is_numeric and meaning.resembles(content.heading):
                yield Doubt(
                    f"the column {content.name} is not used, but may hold the {meaning.label.lower()}",
                    f'head it "{meaning.label}", or delete it',
                    [content.used_as(meaning.name, "it does"), content.ignored("it does not")],
                )
                break
