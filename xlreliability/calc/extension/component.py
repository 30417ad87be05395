"""What LibreOffice sees: the add-in with its help, the job that runs when a workbook is loaded, and the menu."""

from __future__ import annotations

import json
import time
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.lang import Locale, XServiceName
from com.sun.star.sheet import LocalizedName, XAddIn, XCompatibilityNames
from com.sun.star.task import XJob, XJobExecutor
from com.sun.star.util import XModifyListener

from .binding import bind, speller
from .blanks import Survey
from .calculator import Calculator
from .formulas import MENU, SERVICE
from .link import Link
from .menu_host import MenuHost

SETTINGS = json.loads(Path(__file__).with_name("settings.json").read_text(encoding="utf-8"))
FUNCTIONS = SETTINGS["functions"]
_ENGLISH = Locale("en", "US", "")
_CATEGORY = "Add-In"  # Calc's categories are fixed


class _Surveys(unohelper.Base, XModifyListener):
    """Keeps a document's survey for the length of one recalculation.

    Calc may calculate a row before it announces the edit, so a survey also lapses after a pause. The pause is as long
    as the survey took to make, which is too short for a person to type in, yet bounds the time spent on surveys.
    """

    def __init__(self) -> None:
        self._document: Any = None
        self._survey: Survey | None = None
        self._last_use = self._pause = 0.0

    def is_blank(self, document: Any, *question: Any) -> bool:
        start = time.monotonic()
        if self._survey is None or start - self._last_use > self._pause or document != self._document:
            self.modified(None)
            if not hasattr(document, "getSheets") or document.getSheets() is None:  # a macro's call, which has no cells
                return False
            self._document, self._survey, self._pause = document, Survey(document), 0.0
            document.addModifyListener(self)
        try:
            return self._survey.is_blank(*question)
        finally:
            self._last_use = time.monotonic()
            self._pause = min(0.5, max(self._pause, self._last_use - start))

    def modified(self, event: Any) -> None:
        if self._document is not None:
            self._document.removeModifyListener(self)
        self.disposing(event)

    def disposing(self, event: Any) -> None:
        self._document = self._survey = None


def _office_folder() -> str:
    expander = uno.getComponentContext().getValueByName("/singletons/com.sun.star.util.theMacroExpander")
    return str(Path(uno.fileUrlToSystemPath(expander.expandMacros("$BRAND_BASE_DIR"))).resolve())


_link = Link(SETTINGS["command"], _office_folder())
_calculator = Calculator(SETTINGS, _link, _Surveys().is_blank)


class _Help(unohelper.Base, XAddIn, XServiceName, XCompatibilityNames):
    """What the function wizard shows."""

    def __init__(self, context: Any) -> None:
        self._locale = _ENGLISH

    def getServiceName(self) -> str:
        return SERVICE

    def setLocale(self, locale: Any) -> None:
        self._locale = locale

    def getLocale(self) -> Any:
        return self._locale

    def getProgrammaticFuntionName(self, name: str) -> str:  # misspelt in LibreOffice's interface
        return name

    def getDisplayFunctionName(self, name: str) -> str:
        return name

    def getFunctionDescription(self, name: str) -> str:
        return str(FUNCTIONS[name]["help"])

    def getDisplayArgumentName(self, name: str, position: int) -> str:
        return str(FUNCTIONS[name]["arguments"][position]["name"])

    def getArgumentDescription(self, name: str, position: int) -> str:
        return str(FUNCTIONS[name]["arguments"][position]["help"])

    def getProgrammaticCategoryName(self, name: str) -> str:
        return _CATEGORY

    def getDisplayCategoryName(self, name: str) -> str:
        return _CATEGORY

    def getCompatibilityNames(self, name: str) -> tuple[Any, ...]:
        return (LocalizedName(_ENGLISH, name),)


def _method(name: str) -> Any:
    return lambda self, *values: _calculator.call(name, values[:-1], values[-1])


def _add_in(context: Any) -> Any:
    # The interface is unknown to LibreOffice until the installation is complete.
    from org.xlreliability import XFunctions

    return type("Functions", (_Help, XFunctions), {name: _method(name) for name in FUNCTIONS})(context)


def _connect(document: Any) -> None:
    try:
        for title in bind(document, speller(FUNCTIONS)):
            reason = (
                f"the sheet {title} has a password, so its formulas were not connected; "
                "unprotect it, save the workbook and open it again"
            )
            _calculator.record("", "#NAME?", reason)
    except Exception as fault:  # LibreOffice would drop it in silence
        reason = f"xlreliability failed to connect this workbook's formulas ({fault!r}); please report it"
        _calculator.record("", "#NAME?", reason)


class _OnLoad(unohelper.Base, XJob):
    def __init__(self, context: Any) -> None:
        pass

    def execute(self, arguments: tuple[Any, ...]) -> None:
        environment = next(argument.Value for argument in arguments if argument.Name == "Environment")
        _connect(next(entry.Value for entry in environment if entry.Name == "Model"))


class _Menu(unohelper.Base, XJobExecutor):
    def __init__(self, context: Any) -> None:
        self._context = context

    def trigger(self, key: str) -> None:
        MenuHost(self._context, _link, _calculator, _connect).conduct(key)


g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(_add_in, SERVICE, (SERVICE, "com.sun.star.sheet.AddIn"))
g_ImplementationHelper.addImplementation(_OnLoad, "org.xlreliability.OnLoad", ("org.xlreliability.OnLoad",))
g_ImplementationHelper.addImplementation(_Menu, MENU, (MENU,))
