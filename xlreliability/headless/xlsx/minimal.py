"""Writes the least .xlsx that holds some sheets."""

import io
import zipfile
from collections.abc import Iterable
from itertools import chain

from xlreliability.headless.xlsx import markup

_MAIN = 'xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"'
_RELATED = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"


def minimal_workbook(
    sheets: Iterable[tuple[str, Iterable[str]]],
    strings: str,
    names: Iterable[tuple[str, int | None, str]],
    date1904: bool,
) -> tuple[list[str], bytes]:
    """The sheets' names, and a file of their rows, given in pieces. It has no styles, so that dates stay numbers."""
    quote = markup.escape_attribute
    defined = "".join(
        f'<definedName name="{quote(name)}"'
        + ("" if scope is None else f' localSheetId="{scope}"')
        + f">{markup.escape(reference)}</definedName>"
        for name, scope, reference in names
    )
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        titles = [_write_sheet(archive, index, *sheet) for index, sheet in enumerate(sheets)]
        tabs = "".join(f'<sheet name="{quote(name)}" sheetId="{i + 1}" r:id="s{i}"/>' for i, name in enumerate(titles))
        related = [(f"s{i}", "worksheet", f"sheet{i}.xml") for i in range(len(titles))]
        archive.writestr("[Content_Types].xml", f'<Types xmlns="{_PACKAGE}/content-types"/>')
        archive.writestr("_rels/.rels", _relationships([("book", "officeDocument", "xl/workbook.xml")]))
        archive.writestr(
            "xl/_rels/workbook.xml.rels", _relationships([*related, ("text", "sharedStrings", "sharedStrings.xml")])
        )
        archive.writestr(
            "xl/workbook.xml",
            f'<workbook {_MAIN} xmlns:r="{_RELATED}"><workbookPr date1904="{date1904:d}"/>'
            f"<sheets>{tabs}</sheets><definedNames>{defined}</definedNames></workbook>",
        )
        archive.writestr("xl/sharedStrings.xml", f"<sst {_MAIN}>{strings}</sst>")
    return titles, buffer.getvalue()


def _write_sheet(archive: zipfile.ZipFile, index: int, name: str, rows: Iterable[str]) -> str:
    with archive.open(f"xl/sheet{index}.xml", "w") as stream:
        for piece in chain([f"<worksheet {_MAIN}><sheetData>"], rows, ["</sheetData></worksheet>"]):
            stream.write(piece.encode())
    return name


def _relationships(links: Iterable[tuple[str, str, str]]) -> str:
    items = "".join(f'<Relationship Id="{key}" Type="{_RELATED}/{kind}" Target="{part}"/>' for key, kind, part in links)
    return f'<Relationships xmlns="{_PACKAGE}/relationships">{items}</Relationships>'
