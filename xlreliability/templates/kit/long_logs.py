"""Writes a log's rows straight into the finished file, several times as fast as XlsxWriter writes cells."""

import io
import re
import zipfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from xlsxwriter.utility import xl_col_to_name

from xlreliability.templates.kit.inputs import Rows

_STRINGS = "xl/sharedStrings.xml"


@dataclass(frozen=True)
class Log:
    """The `rows` that follow a sheet's last written row, `top` (from 0), and take its formats. Sheets count from 1."""

    sheet: int
    top: int
    rows: Rows


def with_logs(file: bytes, logs: Sequence[Log]) -> bytes:
    """The .xlsx `file` with these rows added."""
    if not any(log.rows for log in logs):
        return file
    from xlreliability.headless.xlsx.markup import write_string

    with zipfile.ZipFile(io.BytesIO(file)) as package:
        parts = {name: package.read(name).decode() for name in package.namelist()}
    known = parts[_STRINGS].count("<si>")
    strings: dict[str, int] = {}
    for log in logs:
        part = f"xl/worksheets/sheet{log.sheet}.xml"
        styles = dict(re.findall(rf'<c r="([A-Z]+){log.top + 1}" s="(\d+)"', parts[part]))
        rows = "".join(_rows(log, styles, strings, known))
        end = log.top + 1 + len(log.rows)
        sheet = re.sub(r'(<dimension ref="A1:[A-Z]+)\d+', rf"\g<1>{end}", parts[part], count=1)
        parts[part] = sheet.replace("</sheetData>", f"{rows}</sheetData>")
    added = "".join(f'<si><t xml:space="preserve">{write_string(text)}</t></si>' for text in strings)
    uncounted = re.sub(r' count="\d+" uniqueCount="\d+"', "", parts[_STRINGS], count=1)
    parts[_STRINGS] = uncounted.replace("</sst>", f"{added}</sst>")
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as package:
        for name, text in parts.items():
            package.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, compresslevel=1)
    return out.getvalue()


def _rows(log: Log, styles: dict[str, str], strings: dict[str, int], known: int) -> Iterator[str]:
    columns = [(f'<c r="{xl_col_to_name(n)}', f'" s="{styles[xl_col_to_name(n)]}"') for n in range(len(styles))]
    for number, row in enumerate(log.rows, log.top + 2):
        yield f'<row r="{number}">'
        for (start, style), entry in zip(columns, row, strict=False):
            if entry is None or entry == "":
                continue
            if isinstance(entry, str):
                yield f'{start}{number}{style} t="s"><v>{strings.setdefault(entry, known + len(strings))}</v></c>'
            elif isinstance(entry, bool):
                yield f'{start}{number}{style} t="b"><v>{entry:d}</v></c>'
            else:
                yield f"{start}{number}{style}><v>{entry:.16G}</v></c>"
        yield "</row>"
