"""What the sheets of one workbook share: keys, formats, checks, and the writing that waits for every key."""

import datetime
import io
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from xlsxwriter import Workbook

from xlreliability.templates.kit.content import Value
from xlreliability.templates.kit.inputs import Entry
from xlreliability.templates.kit.long_logs import Log
from xlreliability.templates.kit.places import Place, Places
from xlreliability.templates.kit.style import BASE, STYLES, WHOLE
from xlreliability.templates.kit.words import quoted

# Excel recalculates on opening a file from an older engine than its own, which without the add-in gives #NAME?.
_CURRENT_EXCEL_ENGINE = 191029
# The same source must give the same file.
_CREATED = datetime.datetime(2026, 1, 1)


class Layout:
    """The part of a `Book` that its sheets write to. `given` holds the values that replace inputs' own, by name."""

    def __init__(self, title: str, given: Mapping[str, Entry] | None = None) -> None:
        self._file = io.BytesIO()
        self.workbook = Workbook(self._file, {"in_memory": True})
        self.workbook.set_properties({"title": title, "author": "xlreliability", "created": _CREATED})
        self.workbook.set_calc_mode("auto", calc_id=_CURRENT_EXCEL_ENGINE)
        self.workbook.calc_on_load = False
        self.places = Places()
        self.given = dict(given or {})
        self.inputs: dict[str, Entry] = {}
        self.notes: dict[str, Sequence[str]] = {}
        self.logs: list[Log] = []
        self._tallies: list[Value] = []
        self._texts: list[str] = []
        self._request = "?"
        self._checks: list[str] = []
        self._warnings: list[str] = []
        self._pending: list[Callable[[], None]] = []
        self._formats: dict[tuple[Any, ...], Any] = {}

    def check(self, fault: str, message: str) -> str:
        """Withholds every answer while the condition `fault` holds, and says `message`, an expression, instead.

        Returns the condition that this one check passes. The first fault is the one told, so add a check after those
        of the inputs that it reads. A check that cannot be worked out is passed over: its cause is an earlier fault,
        or shows as an error.
        """
        self._checks.append(f'=IFERROR(IF({fault},{message},"OK"),"OK")')
        return f'[checks.outcome:{len(self._checks)}]="OK"'

    def ask_for_data(self, empty: str, request: str) -> None:
        """A check that there are data. Having none yet is no error, so key results are then blank, and not #N/A."""
        self.check(empty, quoted(request))
        self._request = request

    def warn(self, doubt: str, message: str) -> None:
        """Puts `message`, an expression, in front of every answer while the condition `doubt` holds."""
        self._warnings.append(f'=IFERROR(IF({doubt},"Warning: "&{message}&" ","OK"),"OK")')

    def tally(self, key: str, label: str, formula: str) -> str:
        """Adds a figure to the Checks sheet, and returns what formulas call it."""
        self._tallies.append(Value(key, label, formula, WHOLE))
        return f"[{key}]"

    def text(self, text: str) -> str:
        """Keeps `text` in a cell of the Checks sheet, and returns what formulas call it.

        A message that names the add-in or one of its functions belongs there. In a formula, a host that looks for
        calls to bind could take it for one.
        """
        if text not in self._texts:
            self._texts.append(text)
        return f"[texts.text:{self._texts.index(text) + 1}]"

    def reason(self, key: str, function: str, refused: str, call: str) -> str:
        """Why `function` gave an error in the cell `call`, while the condition `refused` holds.

        It also adds the check that the add-in is there, which must come before any that tells this reason.
        """
        log = f"RELIABILITY_ERRORS({call})"
        quote = f"INDEX({log},MATCH({quoted(function)},INDEX({log},0,1),0),3)"
        no_add_in = f"IF({refused},ISERROR(WEIBULL_MEAN(1+ISERROR({call}),1)),FALSE)"
        self.check(no_add_in, self.text("Install the xlreliability add-in, or save and run xlreliability recalc."))
        return self.tally(f"{key}.reason", "Why not", f'=IF({refused},IFERROR({quote},"it cannot be read"),"")')

    def define(self, name: str, place: Place) -> None:
        """Gives cells a key that is also a defined name."""
        self.places.add(name, place)
        self.workbook.define_name(name, f"={place.address()}")

    def format(self, style: str, **extra: Any) -> Any:
        """XlsxWriter's format for a style with these changes."""
        key = (style, *extra.items())
        if key not in self._formats:
            self._formats[key] = self.workbook.add_format(BASE | STYLES[style] | extra)
        return self._formats[key]

    def later(self, write: Callable[[], None]) -> None:
        """Runs `write` once every key has its place."""
        self._pending.append(write)
