"""Serves the requests of a menu item, whose logic runs in the worker: see xlreliability/menu/requests.py."""

from __future__ import annotations

from typing import Any, Callable

import uno
from com.sun.star.awt import MessageBoxButtons, MessageBoxResults
from com.sun.star.awt.MessageBoxType import INFOBOX, QUERYBOX
from com.sun.star.beans import PropertyValue
from com.sun.star.ui.dialogs.TemplateDescription import FILEOPEN_SIMPLE
from com.sun.star.uno import Exception as UnoException

from . import wire
from .binding import array_around, calculate_again
from .calculator import Calculator
from .link import Link, WorkerError

_PATIENCE = 900.0  # seconds, since an import calculates a whole workbook
_CODES = {number: code for code, number in wire.ERROR_NUMBERS.items()}
_YES_NO_CANCEL = MessageBoxButtons.BUTTONS_YES_NO_CANCEL | MessageBoxButtons.DEFAULT_BUTTON_NO


class MenuHost:
    """One use of the menu. Each verb of a request is a method, which returns the reply."""

    def __init__(self, context: Any, link: Link, calculator: Calculator, connect: Callable[[Any], None]) -> None:
        self._context, self._link, self._calculator, self._connect = context, link, calculator, connect
        self._desktop = self._service("com.sun.star.frame.Desktop")
        self._document = self._desktop.getCurrentComponent()

    def conduct(self, key: str) -> None:
        """Runs the item with this key to its end."""
        try:
            verb, *texts = self._link.call(wire.START_ITEM, (key,), _PATIENCE)
            while verb != "end":
                reply = getattr(self, f"_serve_{verb}")(*texts)
                verb, *texts = self._link.call(wire.RESUME_ITEM, reply or ("",), _PATIENCE)
        except WorkerError as fault:
            self._shown(f"{fault}.")
        except Exception as fault:  # LibreOffice would drop it in silence
            self._shown(f"xlreliability itself failed ({fault!r}). Please report this.")

    def _serve_tell(self, text: str, _: str) -> None:
        self._shown(text)

    def _serve_ask(self, question: str, _: str) -> tuple[str]:
        button = self._shown(question, QUERYBOX, _YES_NO_CANCEL)
        return ({MessageBoxResults.YES: "yes", MessageBoxResults.NO: "no"}.get(button, ""),)

    def _serve_choose_file(self, title: str, patterns: str) -> tuple[str]:
        picker = self._service("com.sun.star.ui.dialogs.FilePicker")
        picker.initialize((FILEOPEN_SIMPLE,))
        picker.setTitle(title)
        picker.appendFilter("Logs", f"{patterns};{patterns.upper()}")
        picker.appendFilter("All files", "*.*")
        picker.setCurrentFilter("Logs")
        url = picker.getSelectedFiles()[0] if picker.execute() else ""
        picker.dispose()
        return (uno.fileUrlToSystemPath(url) if url.startswith("file:") else url,)

    def _serve_open(self, path: str, _: str, as_template: bool = False) -> None:
        options = (PropertyValue("AsTemplate", 0, as_template, 0),)
        self._document = self._desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_blank", 0, options)

    def _serve_open_copy(self, path: str, _: str) -> None:
        self._serve_open(path, "", as_template=True)
        self._connect(self._document)  # a new document is not announced as loaded

    def _serve_connect(self, *_: str) -> None:
        self._connect(self._document)

    def _serve_read(self, title: str, reference: str) -> tuple[Any, ...] | None:
        try:
            cells = self._used(title, reference) if reference else self._active_cell()
        except (UnoException, AttributeError):  # a word of a formula need not be a range
            return None
        rows = [list(row) for row in cells.getDataArray()]
        for r, row in enumerate(rows):
            for c in (c for c, value in enumerate(row) if value is None):
                number = cells.getCellByPosition(c, r).getError()
                row[c] = {"error": _CODES.get(number, f"Err:{number}")}
        corner = cells.getRangeAddress()
        return cells.getSpreadsheet().getName(), corner.StartRow + 1, corner.StartColumn + 1, rows

    def _serve_formula(self, title: str, address: str) -> tuple[Any, ...]:
        first = self._formula_block(title, address).getCellByPosition(0, 0)
        place = first.getCellAddress()
        return first.getFormula() if first.getType().value == "FORMULA" else "", place.Row + 1, place.Column + 1

    def _serve_recalculate(self, title: str, address: str) -> tuple[str]:
        self._calculator.refusal = ""
        calculate_again(self._document, self._formula_block(title, address))
        return (self._calculator.refusal,)

    def _formula_block(self, title: str, address: str) -> Any:
        sheet = self._document.getSheets().getByName(title)
        cell = sheet.getCellRangeByName(address)
        return array_around(sheet, cell) if cell.getArrayFormula() else cell

    def _active_cell(self) -> Any:
        """The cell with the cursor, which the selection does not tell where that is a range."""
        view = self._document.getCurrentController()
        number = view.getActiveSheet().getRangeAddress().Sheet
        column, row = view.getViewData().split(";")[3 + number].replace("+", "/").split("/")[:2]
        return view.getActiveSheet().getCellByPosition(int(column), int(row))

    def _used(self, title: str, reference: str) -> Any:
        """The cells of a range, a name or a table, as far as their sheet is used."""
        sheet = self._document.getSheets().getByName(title)
        name = reference.partition("[")[0]
        owners = (sheet.NamedRanges, self._document.NamedRanges, self._document.DatabaseRanges)
        owner = next((owner for owner in owners if owner.hasByName(name)), None)
        cells = sheet.getCellRangeByName(reference) if owner is None else owner.getByName(name).getReferredCells()
        cursor = cells.getSpreadsheet().createCursor()
        cursor.gotoEndOfUsedArea(True)
        return cells.queryIntersection(cursor.getRangeAddress()).getByIndex(0)

    def _shown(self, text: str, kind: Any = INFOBOX, buttons: int = MessageBoxButtons.BUTTONS_OK) -> int:
        frame = self._desktop.getCurrentFrame()
        window = frame.getContainerWindow() if frame else None
        box = self._service("com.sun.star.awt.Toolkit").createMessageBox(window, kind, buttons, "xlreliability", text)
        try:
            return int(box.execute())
        finally:
            box.dispose()

    def _service(self, name: str) -> Any:
        return self._context.ServiceManager.createInstanceWithContext(name, self._context)
