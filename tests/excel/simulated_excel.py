"""The built add-in's VBA, run by pyopenvba's interpreter on its model of Excel.

What that model lacks is supplied here: Windows, xlwings' DLL, the ribbon, dialogs, links and a few settings.
The model does not call VBA from cells, so a test runs a wrapper as `excel.evaluate('WEIBULL_P(Range("A1"), 1, 2)')`.
"""

import re
import zipfile
from xml.etree import ElementTree

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import (
    EMPTY,
    MISSING,
    VBAArray,
    VBAErrorValue,
    VBAInt,
    VBAObject,
    member,
    method,
    setter,
)

from tests.excel.com_process import ERROR_BASE, OMITTED

ADDIN = r"C:\Users\me\AppData\Roaming\Microsoft\Excel\XLSTART\xlreliability.xlam"

# The interpreter cannot call a DLL, pass over a procedure's attributes, or connect events.
_NOT_RUN = re.compile(r"^(Private Declare |Attribute \w+\.).*$|WithEvents ", re.MULTILINE)
_YES_NO_CANCEL = 3
_CLASSES = ("PythonServer", "MenuHost")
_DECLARED = """
Public Windows As Object, ThisWorkbook As Object
Sub Attach(system, addin): Set Windows = system: Set ThisWorkbook = addin: End Sub
Function StrPtr(text): StrPtr = text: End Function
Function LoadLibraryW(path): LoadLibraryW = Windows.Load(path): End Function
Function GetCurrentDirectoryW(capacity, buffer): Windows.RememberFolder: End Function
Function SetCurrentDirectoryW(folder): SetCurrentDirectoryW = Windows.ChangeFolder(folder): End Function
Function MessageBoxW(owner, prompt, caption, style): MessageBoxW = Windows.Show(prompt, style): End Function
Function XLPyDLLActivateAuto(outcome, commandLine, mode)
    If Windows.Start(commandLine) Then
        Set outcome = Windows
    Else
        outcome = "Could not activate Python COM server"
        XLPyDLLActivateAuto = -1
    End If
End Function
"""


class Windows(VBAObject):
    """Loads the DLL, starts Python, and carries calls to it as COM does."""

    def __init__(self, com):
        self.com = com
        self.folder = r"C:\Received"
        self.loaded, self.starts, self.calls = [], [], []
        self.has_dll = self.can_start = True
        self.running = False
        self.boxes, self.buttons = [], []

    @method
    def Load(self, path):
        self.loaded.append(path)
        return VBAInt(self.has_dll, "Long")

    @method
    def Show(self, prompt, style):
        """A message box. A question is answered with the next of `buttons`."""
        self.boxes.append(prompt)
        button = self.buttons.pop(0) if style & _YES_NO_CANCEL else "ok"
        return VBAInt({"ok": 1, "cancel": 2, "yes": 6, "no": 7}[button], "Long")

    @method
    def RememberFolder(self):
        self._remembered = self.folder

    @method
    def ChangeFolder(self, folder):
        self.folder = self._remembered if folder.startswith("\0") else folder
        return VBAInt(1, "Long")

    @method
    def Start(self, command):
        self.starts.append((self.folder, command))
        self.running = self.can_start
        return self.running

    @method
    def CallUDF(self, module, name, arguments):
        if not self.running:
            raise VBARuntimeError(462, "The remote server machine does not exist or is unavailable")
        self.calls.append((name, _to_python(arguments)))
        try:
            return _to_vba(self.com.ask("call", module, *self.calls[-1]))
        except RuntimeError as fault:
            raise VBARuntimeError(440, str(fault)) from None


class _Addin(VBAObject):
    @member
    def FullName(self):
        return ADDIN

    @member
    def Name(self):
        return "xlreliability.xlam"


class _Button(VBAObject):
    """The IRibbonControl that Excel hands to a callback."""

    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class _OtherAddin(VBAObject):
    def __init__(self, path):
        self.path = path

    @member
    def FullName(self):
        return str(self.path)

    @member
    def IsAddin(self):
        return True


class Settings(VBAObject):
    """Application.AutoCorrect and Application.ProtectedViewWindows."""

    fills = expands = True
    protected_views = 0

    @member
    def AutoFillFormulasInLists(self):
        return self.fills

    @setter("AutoFillFormulasInLists")
    def _set_fills(self, value):
        self.fills = value

    @member
    def AutoExpandListRange(self):
        return self.expands

    @setter("AutoExpandListRange")
    def _set_expands(self, value):
        self.expands = value

    @member
    def Count(self):
        return VBAInt(self.protected_views, "Long")


class SimulatedExcel(ExcelApplication):
    def __init__(self, addin, com, workbook=None, links=()):
        super().__init__()
        self.windows, self.settings = Windows(com), Settings()
        self.links, self.changed_links = list(links), []
        self.other_addins, self.file_chosen, self._addin = {}, False, addin
        self._complete(self.open_workbook(workbook) if workbook else self.add_workbook())
        _supply(self.application, autocorrect=lambda: self.settings, protectedviewwindows=lambda: self.settings)
        _supply(self.application, hwnd=lambda: VBAInt(1, "Long"), getopenfilename=lambda *_: self.file_chosen)
        books = self.application.workbooks_
        _supply(books, add=lambda *path: self._complete(self.open_workbook(*path) if path else books.Add()))
        lookup = books.vba_lookup
        books.vba_lookup = lambda name, items: (
            _OtherAddin(self.other_addins[name]) if name in self.other_addins else lookup(name, items)
        )
        self.add_module(_DECLARED, name="Declared")
        with ExcelFile(addin) as file:
            for name, source in file.vba_modules().items():
                kind = "class" if name in _CLASSES else "standard"
                self.add_module(_NOT_RUN.sub("", source), name=name.replace("ThisWorkbook", "Events"), kind=kind)
        self.run("Attach", self.windows, _Addin())

    def raise_event(self, handler):
        self.run(f"Events.{handler}", *([] if handler == "Workbook_Open" else [self.workbook]))

    def click(self, label, under=None):
        """Presses a button of the add-in's tab, or of one of its menus, and returns the texts that it showed."""
        with zipfile.ZipFile(self._addin) as package:
            links = ElementTree.fromstring(package.read("_rels/.rels"))
            (part,) = (link.get("Target") for link in links if link.get("Type").endswith("ui/extensibility"))
            tab = ElementTree.fromstring(package.read(part))
        button = tab.find((f".//*[@label='{under}']/" if under else ".//") + f"*[@label='{label}']")
        self.windows.boxes = []
        self.run(button.get("onAction"), _Button(button.get("tag")))
        return self.windows.boxes

    def _complete(self, book):
        _supply(book, isaddin=lambda: False, linksources=self._link_sources, changelink=self._change_link)
        return book

    @property
    def messages(self):
        return [prompt for _, prompt, _, _ in self.dialogs]

    def _link_sources(self, kind):
        return VBAArray([(1, len(self.links))], items=list(self.links)) if self.links else EMPTY

    def _change_link(self, old, new, kind):
        self.changed_links.append((old, new))


def _supply(target, **members):
    modelled = target.vba_get

    def vba_get(name, args=(), named=None):
        return members[name.lower()](*args) if name.lower() in members else modelled(name, args, named)

    target.vba_get = vba_get


def _to_python(value):
    if isinstance(value, VBAArray):
        items = tuple(map(_to_python, value.items))
        height = value.bounds[0][1] - value.bounds[0][0] + 1
        return items if value.dimensions == 1 else tuple(items[row::height] for row in range(height))
    if isinstance(value, VBAErrorValue):
        return ERROR_BASE + value.number
    if isinstance(value, VBAInt):
        return float(value)  # a cell's number is always a Double
    assert not isinstance(value, VBAObject), "an object of Excel's must never reach Python"
    return OMITTED if value is MISSING else None if value is EMPTY else value


def _to_vba(value):
    if not isinstance(value, list):
        return value
    if not isinstance(value[0], list):
        return VBAArray([(0, len(value) - 1)], items=value)
    items = [cell for column in zip(*value, strict=True) for cell in column]
    return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=items)
