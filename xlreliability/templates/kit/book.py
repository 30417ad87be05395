"""A workbook being laid out: its sheets, and the last one, which holds its checks."""

from collections.abc import Mapping, Sequence

from xlreliability.errors import InputError
from xlreliability.templates.kit.content import Field, Value
from xlreliability.templates.kit.inputs import Entry
from xlreliability.templates.kit.layout import Layout
from xlreliability.templates.kit.long_logs import with_logs
from xlreliability.templates.kit.sheet import Sheet
from xlreliability.templates.kit.style import TEXT, WHOLE
from xlreliability.templates.kit.time_unit import HOURS_IN_UNIT
from xlreliability.templates.kit.words import quoted

WIDTHS = (220, 116, *[84] * 8)


class Book(Layout):
    """Sheets appear in the order in which they are added; the kit adds `Checks` last."""

    def __init__(self, title: str, given: Mapping[str, Entry] | None = None) -> None:
        super().__init__(title, given)
        self._sheets: list[Sheet] = []

    def sheet(self, name: str, title: str, about: str, widths: Sequence[int] = WIDTHS) -> Sheet:
        """A new sheet, with columns of these widths in pixels. Inputs and values need at least six columns."""
        sheet = Sheet(self, name, widths)
        sheet.head(title, about)
        self._sheets.append(sheet)
        return sheet

    def workings(self, widths: Sequence[int] = WIDTHS) -> Sheet:
        """The sheet `Workings`. It is hidden, which is the only way to keep a sheet out of a workbook's print."""
        return self._hidden("Workings", "What the other sheets and their charts are drawn from.", widths)

    def close(self) -> bytes:
        """The .xlsx file, not yet calculated."""
        if unknown := [name for name in self.given if name not in self.inputs]:
            raise InputError(f"this template has no input {unknown[0]}; name one of {', '.join(self.inputs)}")
        self._add_checks()
        for write in self._pending:
            write()
        # Once one sheet has a print area, Calc prints no sheet without one.
        cut_short = any(sheet.printed for sheet in self._sheets)
        for sheet in self._sheets:
            sheet.finish(with_print_area=cut_short)
        self.workbook.close()
        return with_logs(self._file.getvalue(), self.logs)

    def _hidden(self, name: str, about: str, widths: Sequence[int]) -> Sheet:
        sheet = self.sheet(name, name, about, widths)
        sheet.worksheet.hide()
        return sheet

    def _add_checks(self) -> None:
        sheet = self._hidden("Checks", "While any check fails, the workbook gives its reason and no answer.", WIDTHS)
        first = '{=IFERROR(MATCH(TRUE,[checks.outcome]<>"OK",0),0)}'
        told = '=IF([first_failed]=0,"",INDEX([checks.outcome],[first_failed]))'
        waiting = f"=[problem]={quoted(self._request)}"
        own = [
            Value("first_failed", "First check that fails", first, WHOLE),
            Value("waiting", "It asks for data", waiting, TEXT),
        ]
        sheet.values("Tallies", [*self._tallies, *own, *[HOURS_IN_UNIT] * ("time_unit" in self.inputs)])
        warning = '""'
        for row in range(len(self._warnings), 0, -1):
            warning = f'IF([doubts.outcome:{row}]="OK",{warning},[doubts.outcome:{row}])'
        for key, heading, formula in (("warning", "Warning given", f"={warning}"), ("problem", "Reason given", told)):
            sheet.table(f"{key}s", "", 1, [Field("told", heading, formula, TEXT, len(WIDTHS))])
            self.places.add(key, self.places[f"{key}s.told"])
        for key, column, heading, contents in (
            ("checks", "outcome", "Outcome of each check", self._checks),
            ("doubts", "outcome", "Outcome of each search for a doubt", self._warnings),
            ("texts", "text", "Messages, and the titles of axes", self._texts),
        ):
            if contents:
                sheet.table(key, "", len(contents), [Field(column, heading, contents, TEXT, len(WIDTHS))])
