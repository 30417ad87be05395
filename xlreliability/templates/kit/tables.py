"""Tables of results."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from xlreliability.templates.kit.content import Content, Field
from xlreliability.templates.kit.page import Page
from xlreliability.templates.kit.places import Place
from xlreliability.templates.kit.style import LINE_HEIGHT, ROW_HEIGHT, RULED, TEXT
from xlreliability.templates.kit.words import UNIT


class Tables(Page):
    """The part of a `Sheet` that writes columns of formulas."""

    def table(
        self,
        key: str,
        title: str,
        rows: int,
        fields: Sequence[Field],
        note: str = "",
        when: str = "",
        bands: Sequence[tuple[str, int]] = (),
        printed: int | None = None,
        lines: int = 1,
    ) -> None:
        """Columns of formulas. A row shows nothing unless the condition `when` holds.

        `bands` head groups of columns: a text, and how many columns it covers. A long table that ends its sheet
        prints only its first `printed` rows, if that is given. Text wraps if a row has several `lines`.
        """
        header = self._header_height([(heading, field.span) for field in fields for heading in field.headings])
        # Rows with a condition are often empty, and not worth a page of their own.
        height = ROW_HEIGHT + LINE_HEIGHT * (lines - 1)
        self._section(title, note, header + (min(rows, 8) if when else rows) * height)
        if bands:
            band = replace(self._rows(), width=0)
            for text, width in bands:
                band = replace(band, column=band.column + band.width, width=width)
                self._put(band, text, "band" if text else "text")
        self._rows(height=header)
        body = self._rows(rows, height)
        self._spare = body if when else None
        self.printed = None if printed is None else body.row + min(rows, printed)
        self._fill(key, body, fields, when, wrap=lines > 1)

    def prose_table(self, key: str, title: str, fields: Sequence[Field], formats: Sequence[str]) -> None:
        """A table of listed contents whose text wraps, with a number format for each row."""
        heights = [
            max(
                self._height(str(f.content[row] or ""), slice(n, n + 1))
                for n, f in enumerate(fields)
                if f.format == TEXT
            )
            for row in range(len(formats))
        ]
        self._section(title, "", ROW_HEIGHT + sum(heights))
        header = self._rows()
        for across, field in enumerate(fields):
            self._put(header.cell(0, across), str(field.heading), "header", **_aligned(field.formats[0], across))
            self.book.places.add(f"{key}.{field.key}", replace(header.cell(1, across), height=len(formats)))
        for down, (height, number_format) in enumerate(zip(heights, formats, strict=True)):
            row = self._rows(height=height)
            for across, field in enumerate(fields):
                style = "prose" if field.format == TEXT else "number"
                extra: dict[str, Any] = {"num_format": number_format, **RULED, **_aligned(field.formats[0], across)}
                self._put(row.cell(0, across), field.content[down], style, key, down, **extra)

    def _header_height(self, headings: Sequence[tuple[str, int]]) -> int:
        heights, column = [], 0
        for heading, span in headings:
            # Words break early in a narrow column, and bold letters are wider.
            letters = round(1.15 * len(heading.replace(UNIT, "cycles")))
            heights.append(self._height("." * letters, slice(column, column + span)))
            heights[-1] = ROW_HEIGHT if heading.startswith("=") else heights[-1]
            column += span
        return max(heights)

    def _fill(self, key: str, body: Place, fields: Sequence[Field], when: str = "", wrap: bool = False) -> None:
        """Writes fields side by side from the first column of `body`, with their headings in the row above."""
        column = body.column
        for field in fields:
            place = replace(body, column=column, width=len(field.headings))
            self.book.places.add(f"{key}.{field.key}", place)
            for across, name in enumerate(field.columns):
                self.book.places.add(f"{key}.{name}", replace(place, column=column + across, width=1))
            for across, (heading, contents) in enumerate(
                zip(field.headings, self._contents(key, field, place), strict=True)
            ):
                aligned = _aligned(field.formats[across], column + across)
                style = "prose" if wrap and aligned else "number"
                self._put(replace(place.cell(-1, across), width=field.span), heading, "header", **aligned)
                for down, content in enumerate(contents):
                    if when and isinstance(content, str) and content.startswith("="):
                        content = f'=IF({when},{content[1:]},"")'
                    cell = replace(place.cell(down, across), width=field.span)
                    self._put(cell, content, style, key, down, num_format=field.formats[across], **aligned)
            column += place.width * field.span
        if fields:
            first = self.book.places[f"{key}.{fields[0].key}"].relative(self.name)
            self._plain_looks.append((replace(body, width=column - body.column), f'${first}<>""', RULED))

    def _contents(self, key: str, field: Field, place: Place) -> Sequence[Sequence[Content]]:
        """What the cells of each of a field's columns hold.

        Calc recalculates every array formula on opening, so without the add-in one shows #NAME?, while an ordinary
        formula keeps its saved value. So an array stands in folded columns to the right, and the table quotes it.
        """
        if not isinstance(field.content, str):
            return [field.content]
        if not field.content.startswith("{="):
            return [[field.content] * place.height]
        array = self._folded(place)
        self._put(array, field.content, "number", key, num_format=field.formats[0])
        columns = (
            (array.cell(down, across).relative(self.name) for down in range(array.height))
            for across in range(array.width)
        )
        # In Calc, a function's text equals no other text until it has been through an operator.
        return [[f'=IF(ISTEXT({cell}),{cell}&"",{cell})' for cell in column] for column in columns]

    def _folded(self, place: Place) -> Place:
        """The cells that match `place` in folded columns to the right of the page."""
        folded = replace(place, column=place.column + len(self.widths) + 1)
        self.worksheet.set_column(folded.column, folded.corners[3], 12, None, {"hidden": True, "level": 1})
        return folded


def _aligned(number_format: str, column: int) -> dict[str, Any]:
    """Text to the left, clear of the numbers before it."""
    return {"align": "left", "indent": min(column, 1)} if number_format == TEXT else {}
