"""The driver's hands: a script for a Python that has `uno`, which the tests' own Python usually lacks.

It connects to the pipe named on its command line, then runs the methods that `tests.calc.driver` asks for.
"""

import contextlib
import importlib.util
import json
import sys
import threading
import time
import traceback
from pathlib import Path

import uno
from com.sun.star.beans import PropertyValue
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.util import URL

_spec = importlib.util.spec_from_file_location("wire", sys.argv[2])
wire = importlib.util.module_from_spec(_spec)
_spec.loader.exec_module(wire)

CODES = {number: code for code, number in wire.ERROR_NUMBERS.items()}
FILTERS = {".xlsx": "Calc MS Excel 2007 XML", ".xls": "MS Excel 97", ".ods": "calc8", ".pdf": "calc_pdf_Export"}
FORMULAS, CONTENTS = 16, 31


def properties(**values):
    return tuple(PropertyValue(name, 0, value, 0) for name, value in values.items())


def connect(pipe):
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext("com.sun.star.bridge.UnoUrlResolver", local)
    for _ in range(1200):
        with contextlib.suppress(NoConnectException):
            return resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        time.sleep(0.1)
    raise TimeoutError("LibreOffice did not start")


def read(cells):
    """Rows of numbers and text, with None for an empty cell and {"error": code} for an error."""
    rows = [list(row) for row in cells.getDataArray()]
    for r, formulas in enumerate(cells.getFormulaArray()):
        for c, formula in enumerate(formulas):
            if rows[r][c] is None:
                number = cells.getCellByPosition(c, r).getError()
                rows[r][c] = {"error": CODES.get(number, f"Err:{number}")}
            elif not formula:
                rows[r][c] = None
    return rows


class Office:
    def __init__(self, pipe):
        self.context = connect(pipe)
        self.desktop = self.service("com.sun.star.frame.Desktop")
        self.books, self.menus = [], []

    def service(self, name):
        return self.context.ServiceManager.createInstanceWithContext(name, self.context)

    def open(self, path, read_only, hidden):
        url = Path(path).as_uri() if path else "private:factory/scalc"
        document = self.desktop.loadComponentFromURL(url, "_blank", 0, properties(Hidden=hidden, ReadOnly=read_only))
        if document is None:
            raise OSError(f"LibreOffice could not open {path}")
        self.books.append(Book(document, self))
        return len(self.books) - 1

    def on_book(self, number, method, *arguments):
        return getattr(self.books[number], method)(*arguments)

    def choose(self, labels, replies):
        frame = self.desktop.getCurrentFrame()
        menu = frame.LayoutManager.getElement("private:resource/menubar/menubar").XMenuBar
        for label in labels:
            ids = [menu.getItemId(place) for place in range(menu.getItemCount())]
            item = next(each for each in ids if menu.getItemText(each).replace("~", "") == label)
            command, menu = menu.getCommand(item), menu.getPopupMenu(item)
            self.menus.append(menu)  # LibreOffice destroys a menu with the last reference to it
        url = URL(Complete=command)
        url = self.service("com.sun.star.util.URLTransformer").parseStrict(url)[1]
        running = threading.Thread(target=frame.queryDispatch(url, "_self", 0).dispatch, args=(url, ()))
        running.start()
        messages = []
        while running.is_alive():
            running.join(0.05)
            messages += self.answer_dialog(replies)
        self.books.append(Book(self.desktop.getCurrentComponent(), self))
        return messages, len(self.books) - 1

    def answer_dialog(self, replies):
        """Closes the dialog in front, if there is one, as a user would. Returns the texts of a message box."""
        window = self.service("org.libreoffice.uitest.UITest").getTopFocusWindow()
        children = window.getChildren()
        if "file_name" in children:
            path = replies.pop(0)
            window.getChild("file_name").executeAction("TYPE", properties(TEXT=path))
            button, texts = "open" if path else "cancel", []
        elif "ok" in children or "yes" in children:
            button = "ok" if "ok" in children else replies.pop(0)
            parts = json.loads(window.getHierarchy(), strict=False)["children"]
            texts = [part["Text"] for part in parts if "MultiLineEdit" in part["ImplementationName"]]
        elif any(entry.Name == "Modal" and entry.Value == "true" for entry in window.getState()):
            raise RuntimeError(f"an unexpected dialog, with {children}")
        else:
            return []
        window.getChild(button).executeAction("CLICK", ())
        return texts

    def wizard(self):
        descriptions = self.service("com.sun.star.sheet.FunctionDescriptions")
        entries = [{p.Name: p.Value for p in descriptions.getByIndex(i)} for i in range(descriptions.getCount())]
        return {e["Name"]: (e["Description"], [(a.Name, a.Description) for a in e["Arguments"] or ()]) for e in entries}

    def call_function(self, name, values):
        return self.service("com.sun.star.sheet.FunctionAccess").callFunction(name, values)

    def quit(self):
        for book in self.books:
            with contextlib.suppress(Exception):  # most are closed already
                book.close()
        with contextlib.suppress(DisposedException):
            self.desktop.terminate()


class Book:
    def __init__(self, document, office):
        self.document = document
        self.office = office

    def cells(self, ref):
        if self.document.NamedRanges.hasByName(ref):
            return self.document.NamedRanges.getByName(ref).getReferredCells()
        title, _, address = ref.rpartition("!")
        sheets = self.document.Sheets
        return (sheets.getByName(title.strip("'")) if title else sheets.getByIndex(0)).getCellRangeByName(address)

    def dispatch(self, command, **values):
        frame = self.document.CurrentController.Frame
        helper = self.office.service("com.sun.star.frame.DispatchHelper")
        helper.executeDispatch(frame, f".uno:{command}", "", 0, properties(**values))

    def type(self, ref, text):
        cells = self.cells(ref)
        first = cells.getCellByPosition(0, 0)
        self.dispatch("GoToCell", ToPoint=first.AbsoluteName)
        self.dispatch("EnterString", StringName=text)
        if ":" in ref:
            formula = first.getFormula()
            first.clearContents(CONTENTS)
            cells.setArrayFormula(formula)

    def select(self, ref):
        self.dispatch("GoToCell", ToPoint=self.cells(ref).AbsoluteName)

    def view(self):
        view, url = self.document.CurrentController, self.document.URL
        return url and uno.fileUrlToSystemPath(url), view.ActiveSheet.Name, view.FirstVisibleRow + 1

    def fill(self, ref, formula):
        cells = self.cells(ref)
        cells.getCellByPosition(0, 0).FormulaLocal = formula
        if ":" in ref:
            cells.fillAuto(0, 1)

    def set(self, ref, rows):
        cells = self.cells(ref)
        part = cells.getCellRangeByPosition(0, 0, len(rows[0]) - 1, len(rows) - 1)
        if part.AbsoluteName != cells.AbsoluteName or rows == [[None]]:
            cells.clearContents(CONTENTS)
        if rows != [[None]]:
            part.setDataArray(tuple(tuple("" if cell is None else cell for cell in row) for row in rows))

    def get(self, ref):
        return read(self.cells(ref))

    def formula(self, ref):
        return self.cells(ref).getCellByPosition(0, 0).getFormula()

    def results(self):
        blocks = []
        for sheet in self.document.Sheets:
            for cells in sheet.queryContentCells(FORMULAS):
                corner = cells.getRangeAddress()
                blocks.append((sheet.Name, corner.StartRow, corner.StartColumn, read(cells)))
        return blocks

    def recalculate(self):
        start = time.perf_counter()
        self.document.calculateAll()
        return time.perf_counter() - start

    def state(self):
        return {
            "modified": self.document.isModified(),
            "undo": self.document.UndoManager.isUndoPossible(),
            "protected": [sheet.Name for sheet in self.document.Sheets if sheet.isProtected()],
            "hidden": [sheet.Name for sheet in self.document.Sheets if not sheet.IsVisible],
        }

    def save(self, path):
        self.document.storeToURL(Path(path).as_uri(), properties(FilterName=FILTERS[Path(path).suffix]))

    def close(self):
        self.document.close(True)


def serve():
    office = Office(sys.argv[1])
    method = None
    while method != "quit":
        method, arguments = wire.receive(sys.stdin.buffer)
        try:
            reply = True, getattr(office, method)(*arguments)
        except Exception:
            reply = False, traceback.format_exc()
        wire.send(sys.stdout.buffer, reply)


if __name__ == "__main__":
    serve()
