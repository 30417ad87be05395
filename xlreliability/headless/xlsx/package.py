"""A workbook file as its zip of parts. Parts that nobody replaces are saved byte for byte."""

import io
import posixpath
import re
import zipfile
import zlib
from collections.abc import Iterable, Mapping
from typing import NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from xlreliability.errors import InputError
from xlreliability.headless import limits
from xlreliability.headless.xlsx import markup

SAVE_AS_XLSX = "open it in Excel or Calc and save it as .xlsx"
CONTENT_TYPES = "[Content_Types].xml"

_SUFFIXES = {
    "sheet.macroEnabled": ".xlsm",
    "template.macroEnabled": ".xltm",
    "addin.macroEnabled": ".xlam",
    "spreadsheetml.template": ".xltx",
}
_COMPOUND_FILE = bytes.fromhex("d0cf11e0a1b11ae1")
_ENCRYPTED = "the workbook is encrypted; remove its password in Excel (File > Info > Protect Workbook) and save it"
_LARGE = 2_000_000  # bytes when unpacked
# The date of the content types in a file that we saved. Spreadsheets ignore it, and write their own on saving.
_OUR_DATE = (1991, 2, 3, 4, 5, 6)


class Relationship(NamedTuple):
    kind: str  # the last word of its type, which is the same in transitional and strict files
    part: str


class Package:
    """The parts of one file. Their names are matched in any case, as Excel matches them."""

    def __init__(self, data: bytes) -> None:
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except (zipfile.BadZipFile, NotImplementedError, ValueError):
            raise InputError(_what_it_is(data)) from None
        entries = self._zip.infolist()
        limits.check(len(entries), limits.PARTS, "parts")
        self.size = sum(entry.file_size for entry in entries)
        limits.check(self.size, limits.UNPACKED_BYTES, "bytes when unpacked")
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError("the file is a zip archive with a password; unpack the workbook from it first")
        if any(entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for entry in entries):
            raise InputError(f"the file is packed in a way that no spreadsheet writes; {SAVE_AS_XLSX}")
        self.saved_by_us = any(entry.date_time == _OUR_DATE for entry in entries)
        self._entries = {_key(entry.filename): entry for entry in entries}

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    @property
    def parts(self) -> list[str]:
        return list(self._entries)

    def read(self, part: str) -> bytes:
        if part not in self:
            raise markup.damaged(f"{part} is missing")
        entry = self._entries[_key(part)]
        try:
            with self._zip.open(entry) as stream:
                return stream.read(entry.file_size + 1)  # never more than was declared and checked
        except (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, ValueError) as fault:
            raise markup.damaged(f"{part} cannot be unpacked: {fault}") from None

    def text(self, part: str) -> str:
        return markup.decode(self.read(part))

    def tree(self, part: str) -> Element:
        data = self.read(part)
        limits.check(len(data), limits.DESCRIPTION_BYTES, f"bytes in {part}", "delete the names that it does not use")
        return markup.parse(markup.decode(data))

    def relationships(self, part: str) -> dict[str, Relationship]:
        """The parts that `part` refers to, by id. Links to other files are left out."""
        if (listing := relationships_part(part)) not in self:
            return {}
        found = {}
        for element in self.tree(listing):
            if element.get("TargetMode") != "External":
                target = posixpath.join("/", posixpath.dirname(part), element.get("Target", "").replace("\\", "/"))
                kind = element.get("Type", "").rpartition("/")[2]
                found[element.get("Id", "")] = Relationship(kind, posixpath.normpath(target).lstrip("/"))
        return found

    def related(self, part: str, kind: str) -> list[str]:
        return [link.part for link in self.relationships(part).values() if link.kind == kind and link.part in self]

    def workbook_part(self) -> str:
        main = self.related("", "officeDocument")
        if main and main[0].lower().endswith(".bin"):
            raise InputError(f"the file is a binary workbook (.xlsb); {SAVE_AS_XLSX}")
        if "content.xml" in self and not main:
            raise InputError(f"the file is an OpenDocument file (.ods); {SAVE_AS_XLSX}")
        if not main:
            raise InputError("the file is a zip archive with no workbook of its own; give an .xlsx or .xlsm file")
        return main[0]

    def suffix(self) -> str:
        """The ending that Excel expects of this file's name."""
        self.workbook_part()
        types = self.text(CONTENT_TYPES) if CONTENT_TYPES in self else ""
        return next((suffix for kind, suffix in _SUFFIXES.items() if f"{kind}.main+xml" in types), ".xlsx")

    def without(self, owner: str, parts: list[str], replaced: Mapping[str, str | None]) -> dict[str, str | None]:
        """The further changes to `replaced` that take some of the owner's parts out, with their listings."""
        changes: dict[str, str | None] = dict.fromkeys([*parts, *map(relationships_part, parts)])
        names = "|".join(re.escape(posixpath.basename(part)) for part in parts)
        entry = rf"""(?i)<({markup.PREFIX}(?:Override|Relationship))\s[^>]*[/"'](?:{names})["'][^>]*>(?:\s*</\1>)?"""
        for listing in (CONTENT_TYPES, relationships_part(owner)) if parts else ():
            changes[listing] = re.sub(entry, "", replaced.get(listing) or self.text(listing))
        return changes

    def saved(self, replaced: Mapping[str, Iterable[str] | None]) -> bytes:
        """The file with some XML parts replaced, each by a text or by its pieces. None removes a part."""
        texts = {_key(part): [text] if isinstance(text, str) else text for part, text in replaced.items()}
        buffer = io.BytesIO()
        # The quickest level packs a large sheet three times faster, into a file about a fifth larger.
        with zipfile.ZipFile(
            buffer, "w", zipfile.ZIP_DEFLATED, compresslevel=1 if self.size > _LARGE else 6
        ) as archive:
            for key, entry in self._entries.items():
                if (pieces := texts.get(key, ())) is not None:
                    stamped = zipfile.ZipInfo(entry.filename, _OUR_DATE)
                    stamped.compress_type = zipfile.ZIP_DEFLATED
                    with archive.open(stamped if key == _key(CONTENT_TYPES) else entry.filename, "w") as stream:
                        stream.write(markup.DECLARATION.encode() if key in texts else self.read(entry.filename))
                        stream.writelines(map(str.encode, pieces))
        return buffer.getvalue()


def relationships_part(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


def _what_it_is(data: bytes) -> str:
    if not data:
        return "the file is empty; copy or save it again"
    if data.startswith(_COMPOUND_FILE):
        if "EncryptedPackage".encode("utf-16-le") in data:
            return _ENCRYPTED
        return f"the file is in the old Excel 97-2003 format (.xls), or is encrypted; {SAVE_AS_XLSX} with no password"
    if data.startswith(b"PK"):
        return "the file is truncated or damaged; copy or download it again"
    if data.startswith(b"%PDF"):
        return "the file is a PDF, not a workbook; give an .xlsx or .xlsm file"
    if data.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"<"):
        return f"the file is a web page or XML text, not a workbook; {SAVE_AS_XLSX}"
    return f"the file is not an .xlsx or .xlsm workbook; if it is CSV or other text, {SAVE_AS_XLSX}"
