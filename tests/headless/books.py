"""Small workbooks for the tests, as openpyxl and XlsxWriter write them, and ways to look inside one."""

import io
import zipfile

import openpyxl
import xlsxwriter
from openpyxl.workbook.defined_name import DefinedName

from xlreliability.headless import recalc_bytes

NUMBERS = {f"{column}{row}": row * factor for column, factor in (("A", 1), ("B", 10)) for row in range(1, 6)}


class Spill(str):
    """A formula entered as a dynamic array, last saved over `area`."""

    area = None

    def over(self, area):
        self.area = area
        return self


def plain_book(cells, names=None, **sheets):
    """An openpyxl workbook whose first sheet is S."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, contents in {"S": cells, **sheets}.items():
        sheet = book.create_sheet(title)
        for address, value in contents.items():
            sheet[address] = value
    for name, formula in (names or {}).items():
        title, _, name = name.rpartition("!")
        (book[title] if title else book).defined_names[name] = DefinedName(name, attr_text=formula)
    return book


def to_bytes(book):
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def written(cells, names=None, extra=None, **options):
    """XlsxWriter's bytes for sheet S. A key such as "A1:B2" holds a fixed array formula."""
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True, **options}) as book:
        sheet = book.add_worksheet("S")
        for address, value in cells.items():
            if isinstance(value, Spill):
                sheet.write_dynamic_array_formula(value.area or address, str(value))
            elif ":" in address:
                sheet.write_array_formula(address, value)
            else:
                sheet.write(address, value)
        for name, formula in (names or {}).items():
            book.define_name(name, formula)
        if extra:
            extra(book, sheet)
    return buffer.getvalue()


def parts(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def zipped(contents):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in contents.items():
            archive.writestr(name, data)
    return buffer.getvalue()


def with_rows(rows):
    """A workbook whose sheet S has exactly this XML in its sheetData."""
    contents = parts(written({}))
    sheet = "xl/worksheets/sheet1.xml"
    contents[sheet] = contents[sheet].replace(b"<sheetData/>", f"<sheetData>{rows}</sheetData>".encode())
    return zipped(contents)


def calculated(book, inputs=None):
    return recalc_bytes(book if isinstance(book, bytes) else to_bytes(book), inputs)[0]


def resaved(book, inputs=None, **options):
    return recalc_bytes(book if isinstance(book, bytes) else to_bytes(book), inputs, save=True, **options)[1]


def cached(data, sheet="S"):
    """The stored values of a sheet, as a reader that calculates nothing sees them."""
    rows = openpyxl.load_workbook(io.BytesIO(data), data_only=True)[sheet].iter_rows()
    return {cell.coordinate: cell.value for row in rows for cell in row if cell.value is not None}


def sheet_xml(data):
    return parts(data)["xl/worksheets/sheet1.xml"].decode()


def as_excel_saves(cells, names=None):
    """A workbook that asks for no recalculation. A formula is given with its stored result, as `("=1+1", 2)`."""

    def store(_, sheet):
        for address, (formula, result) in formulas.items():
            if ":" in address:
                write = sheet.write_dynamic_array_formula if isinstance(formula, Spill) else sheet.write_array_formula
                write(address, str(formula), None, result[0])
                sheet.write_column(int(address.split(":")[0][1:]), ord(address[0]) - ord("A"), result[1:])
            else:
                sheet.write_formula(address, formula, None, result)

    formulas = {address: cell for address, cell in cells.items() if isinstance(cell, tuple)}
    contents = parts(written({at: cell for at, cell in cells.items() if at not in formulas}, names, store))
    return zipped(contents | {"xl/workbook.xml": contents["xl/workbook.xml"].replace(b' fullCalcOnLoad="1"', b"")})
