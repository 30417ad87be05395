"""What the add-in does to a workbook that opens."""

from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
from pyopenvba import ExcelFile
from pyopenvba.apps.excel._model import Range
from pyopenvba.exceptions import VBARuntimeError

from tests.excel.simulated_excel import ADDIN
from xlreliability.excel.machine import xlwings_template
from xlreliability.templates import shipped

BINDING = "xlreliability.excel.binding"
TEMPLATES = sorted((Path(__file__).parents[2] / "workbooks").glob("*.xlsx"))
THEIRS = r"C:\Users\Іван\AppData\Roaming\Microsoft\Excel\XLSTART\xlreliability.xlam"
STATISTICS = r"C:\AddIns\Statistics.xlam"
CALC = "ORG.XLRELIABILITY.FUNCTIONS."


@pytest.fixture
def entered(monkeypatch):
    """Each formula that the add-in enters, as (property, address)."""
    log, modelled = [], Range.vba_set

    def vba_set(cells, name, *rest, **named):
        modelled(cells, name, *rest, **named)
        if name.startswith("Formula"):
            log.append((name, f"{cells.sheet.name}!{cells.Address(False, False)}"))

    monkeypatch.setattr(Range, "vba_set", vba_set)
    return log


@pytest.fixture
def book(tmp_path):
    return xlsxwriter.Workbook(tmp_path / "book.xlsx")


@pytest.fixture
def sheet(book):
    return book.add_worksheet("S")


@pytest.fixture
def opened(book, start_excel):
    def open_book(event="App_WorkbookOpen", links=()):
        book.close()
        excel = start_excel(book.filename, links)
        if event:
            excel.raise_event(event)
        return excel

    return open_book


@pytest.mark.parametrize(
    ("formula", "bare"),
    [
        ("=weibull_p(1,2,3)", "=WEIBULL_P(1,2,3)"),
        (f"=1+'{THEIRS}'!WEIBULL_P(A1,{CALC}WEIBULL_MEAN(1,2),3)", "=1+WEIBULL_P(A1,WEIBULL_MEAN(1,2),3)"),
        ("=@'D:\\O''Neil [old]\\XLRELIABILITY (1).xlam'!WEIBULL_P(1,2,3)", "=@WEIBULL_P(1,2,3)"),
        ("='https://host/a b/xlreliability.xlam'!WEIBULL_P(1,2,3)", "=WEIBULL_P(1,2,3)"),
        ("=xlreliability.xlam!WEIBULL_P('My \"log'!A1,Log!B2,3)", "=WEIBULL_P('My \"log'!A1,Log!B2,3)"),
        (f'="""{CALC}WEIBULL_P("&{CALC}WEIBULL_P(1,2,3)', f'="""{CALC}WEIBULL_P("&WEIBULL_P(1,2,3)'),
        (f"=T[[#All],[pump''s '[\"]]+{CALC}WEIBULL_P(1,2,3)", "=T[[#All],[pump''s '[\"]]+WEIBULL_P(1,2,3)"),
        (
            "=_xldudf_WEIBULL_P(_xldudf_XLWINGS_WEIBULL_MEAN(1,2),_xludf.LIFE_P(1))",
            "=WEIBULL_P(WEIBULL_MEAN(1,2),LIFE_P(1))",
        ),
        ("=_xldudf_CONTOSO_WEIBULL_P(1,2,3)+_xll.WEIBULL_P(1,2,3)", ""),
        ('="WEIBULL_P(1,2,3)"', ""),
        ("='WEIBULL_P(t)'!A1+T[WEIBULL_P(t)]", ""),
        ("=MY_WEIBULL_P(1)+Module1.WEIBULL_P(1)+ЇWEIBULL_P(1)+WEIBULL_P", ""),
        ("='C:\\xlreliability\\Other.xlam'!WEIBULL_P(1,2,3)", ""),
        ("=WEIBULL.DIST(1,2,3,TRUE)", ""),
    ],
)
def test_only_our_calls_are_rewritten(com, formula, bare):
    assert com.ask("call", BINDING, "bare_formula", (formula,)) == bare


@pytest.mark.parametrize("event", ["App_WorkbookOpen", "Workbook_Open"])
def test_each_kind_of_formula_stays_its_kind_and_no_other_is_touched(book, sheet, opened, entered, event):
    sheet.write_formula("A1", "=WEIBULL_P(F1:F5,2,3)")
    sheet.write_formula("A2", '="WEIBULL_P("&F1')
    sheet.write_string("A3", "=WEIBULL_P(1,2,3)")
    sheet.write_formula("A4", "=SUM(F1:F5)")
    sheet.write_array_formula("C1:C3", "{=RESERVE_STATES(F1,$F$2,F3)}")
    sheet.write_dynamic_array_formula("D1:D3", "=RESERVE_STATES(1,1,0.1)")
    hidden = book.add_worksheet("Hidden")
    hidden.write_formula("B2", "=IFERROR(WEIBULL_MEAN(1,2),0)")
    hidden.very_hidden()
    excel = opened(event)
    assert sorted(entered) == [
        ("Formula2", "Hidden!B2"),
        ("Formula2", "S!A1"),
        ("Formula2", "S!D1"),
        ("FormulaArray", "S!C1:C3"),
    ]
    assert excel.evaluate('Range("A1").Formula2') == "=@WEIBULL_P(F1:F5,2,3)"
    assert excel.evaluate('Range("D1").Formula2') == "=RESERVE_STATES(1,1,0.1)"
    assert excel.evaluate('Range("C3").FormulaArray') == "=RESERVE_STATES(F1,$F$2,F3)"
    assert excel.evaluate("ActiveWorkbook.Saved")
    assert excel.messages == []


def test_excel_without_formula2(sheet, opened, entered, monkeypatch):
    def lacking(cells):
        raise VBARuntimeError(438, "Object doesn't support this property or method")

    sheet.write_formula("A1", f"={CALC}WEIBULL_P(1,2,3)")
    monkeypatch.setattr(Range._vba_members["formula2"], "getter", lacking)
    assert opened().sheet().formula("A1") == "=WEIBULL_P(1,2,3)"
    assert entered == [("Formula", "S!A1")]


def test_an_unrelated_workbook_starts_no_python(book, sheet, opened, entered):
    sheet.write_formula("A1", "=SUM(my_cells)")
    book.define_name("my_cells", "=S!$B$1:$B$9")
    book.add_worksheet("Empty").protect()
    excel = opened()
    assert (entered, excel.windows.starts, excel.messages) == ([], [], [])


def test_calls_that_excel_has_bound_are_left(sheet, opened, entered):
    sheet.write_formula("A1", "=WEIBULL_P(1,2,3)", None, 0.88)
    sheet.write_formula("A2", "=WEIBULL_P(-1,2,3)", None, "#NUM!")
    sheet.write_formula("A3", "=WEIBULL_P(1,2,3)", None, "#NAME?")
    sheet.write_formula("A4", "=IFERROR(_xldudf_WEIBULL_P(1,2,3),0)", None, 0.88)
    excel = opened(links=[ADDIN, STATISTICS])
    assert (entered, excel.changed_links) == ([("Formula2", "S!A3"), ("Formula2", "S!A4")], [])


@pytest.mark.parametrize(
    "formula",
    [
        '=IFERROR(WEIBULL_P(1,2,3),"Install the xlreliability add-in, or xlreliability.xlam!")',
        f'=WEIBULL_P(1,2,3)&"say ""{CALC}"" or _xldudf_"',
        '=WEIBULL_P(\'xlreliability "log\'!A1,2,3)&"xlreliability.xlam!"',
    ],
)
def test_words_in_a_text_or_a_sheets_name_are_no_sign_of_an_unbound_call(book, sheet, opened, entered, formula):
    book.add_worksheet('xlreliability "log')
    sheet.write_formula("A1", formula, None, 0.88)
    book.define_name("mean_life", formula.replace("A1", "$A$1"))
    assert (opened(links=[ADDIN]).windows.starts, entered) == ([], [])


def test_a_call_that_is_only_quoted_starts_no_python(sheet, opened):
    sheet.write_formula("A1", '=IF(B1,"Type =RELIABILITY_ERRORS() in a cell","")')
    assert opened().windows.starts == []


@pytest.mark.parametrize("link", [STATISTICS, THEIRS, r"C:\Data\prices.xlsx"])
def test_a_link_to_anything_else_does_not_stop_the_binding(sheet, opened, entered, link):
    sheet.write_formula("A1", "=WEIBULL_P(1,2,3)", None, 0.88)
    opened(links=[link])
    assert entered == [("Formula2", "S!A1")]


@pytest.mark.parametrize(("readable", "cells"), [(True, "A2 A3"), (False, "A3")])
def test_only_the_calls_that_a_loaded_addin_could_own_are_left(sheet, opened, entered, tmp_path, readable, cells):
    rival = tmp_path / "Statistics.xlam"
    with ExcelFile(xlwings_template()) as file:
        file.set_module(
            "Module1", "Function Weibull_P(t)\r\nEnd Function\r\nPrivate Function WEIBULL_Q(t)\r\nEnd Function"
        )
        file.save(rival)
    if not readable:
        rival.write_bytes(b"locked")
    sheet.write_formula("A1", "=WEIBULL_P(1,2,3)", None, 0.88)
    sheet.write_formula("A2", "=WEIBULL_Q(1,2,3)", None, 0.12)
    sheet.write_formula("A3", f"={CALC}WEIBULL_P(1,2,3)", None, 0.88)
    excel = opened(event=None, links=[STATISTICS])
    excel.other_addins["Statistics.xlam"] = rival
    excel.raise_event("App_WorkbookOpen")
    assert entered == [("Formula2", f"S!{cell}") for cell in cells.split()]


def test_another_machines_addin_is_replaced_by_this_one(book, sheet, opened):
    sheet.write_formula("A1", f"='{THEIRS}'!WEIBULL_P(1,2,3)", None, 0.88)
    book.define_name("mean_life", f"='{THEIRS}'!WEIBULL_MEAN(S!$B$1,2)")
    excel = opened(links=[r"C:\Data\prices.xlsx", THEIRS, r"C:\not xlreliability.xlam"])
    assert excel.changed_links == [(THEIRS, ADDIN)]
    assert excel.sheet().formula("A1") == "=WEIBULL_P(1,2,3)"
    assert excel.named_range("mean_life").refers_to == "=WEIBULL_MEAN(S!$B$1,2)"


def test_a_protected_sheet_is_left_with_one_message_until_the_user_asks(book, sheet, opened, entered):
    for cell in ("A1", "A2"):
        sheet.write_formula(cell, f"='{THEIRS}'!WEIBULL_P(1,2,3)")
    sheet.protect()
    book.add_worksheet("Open").write_formula("A1", f"={CALC}WEIBULL_P(1,2,3)")
    excel = opened(links=[THEIRS])
    assert (entered, excel.changed_links) == ([("Formula2", "Open!A1")], [])
    (message,) = excel.messages
    assert message.count("Sheet S is protected") == 1

    excel.evaluate("Sheets(1).Unprotect")
    excel.run("RebindFormulas")
    assert excel.sheet().formula("A2") == "=WEIBULL_P(1,2,3)"


def test_an_array_too_long_to_enter_is_kept_and_named(sheet, opened):
    long = f"=WEIBULL_P(F1:F2,{'+'.join(['$F$10'] * 50)},2)"
    sheet.write_array_formula("A1:A2", f"{{{long}}}")
    sheet.write_formula("B1", f"={CALC}WEIBULL_P(1,2,3)")
    excel = opened()
    assert excel.evaluate('Range("A1:A2").FormulaArray') == long
    assert excel.sheet().formula("B1") == "=WEIBULL_P(1,2,3)"
    assert "S!A1 could not be entered again" in excel.messages[0]


def test_a_formula_in_a_cell_formatted_as_text_stays_a_formula(book, sheet, opened):
    sheet.write_formula("A1", f"={CALC}WEIBULL_P(1,2,3)", book.add_format({"num_format": "@"}))
    excel = opened()
    assert excel.evaluate('Range("A1").HasFormula')
    assert excel.sheet().formula("A1") == "=WEIBULL_P(1,2,3)"
    assert excel.evaluate('Range("A1").NumberFormat') == "@"


@pytest.mark.parametrize("exception", [False, True])
def test_a_table_column_is_entered_whole_unless_a_row_differs(sheet, opened, entered, exception):
    columns = [{"header": "t"}, {"header": "p", "formula": f"={CALC}WEIBULL_P($F$1,2,3)"}]
    sheet.add_table("A1:B4", {"name": "Log", "columns": columns})
    if exception:
        sheet.write_number("B3", 0.5)
    excel = opened()
    assert (("Formula2", "S!B2:B4") in entered) != exception
    assert excel.sheet().formula("B4") == "=WEIBULL_P($F$1,2,3)"
    assert (excel.sheet().value("B3") == 0.5) == exception


def test_settings_come_back_and_formulas_stay_where_python_cannot_start(sheet, opened, entered):
    sheet.write_formula("A1", "=WEIBULL_P(1,2,3)", None, 0.88)
    excel = opened(event=None)
    excel.windows.can_start = False
    excel.raise_event("App_WorkbookOpen")
    assert (entered, excel.sheet().value("A1")) == ([], 0.88)
    assert "xlreliability doctor" in excel.messages[0]
    assert excel.evaluate("Application.EnableEvents And Application.Calculation = xlCalculationAutomatic")
    assert excel.settings.fills and excel.settings.expands


def test_the_workbooks_own_macros_do_not_hear_of_it(sheet, opened):
    sheet.write_formula("A1", "=WEIBULL_P(1,2,3)")
    sheet.set_vba_name("Sheet1")
    excel = opened(event=None)
    excel.add_module('Sub Worksheet_Change(Target): MsgBox "changed": End Sub', name="Sheet1", kind="document")
    excel.raise_event("App_WorkbookOpen")
    assert excel.messages == []
    excel.evaluate('Range("B1").ClearContents')
    assert excel.messages == ["changed"]


def test_a_workbook_leaving_protected_view_waits_until_it_is_activated(sheet, opened, entered):
    sheet.write_formula("A1", "=WEIBULL_P(1,2,3)")
    excel = opened(event=None)
    excel.settings.protected_views = 1
    excel.raise_event("App_WorkbookOpen")
    assert entered == []
    excel.raise_event("App_WorkbookActivate")
    excel.raise_event("App_WorkbookActivate")
    assert entered == [("Formula2", "S!A1")]


@pytest.mark.parametrize("template", TEMPLATES, ids=lambda path: path.stem)
def test_every_call_in_a_template_can_be_entered_again(com, template):
    for sheet in openpyxl.load_workbook(template):
        for cell in (cell for row in sheet.iter_rows() for cell in row if cell.data_type == "f"):
            formula = getattr(cell.value, "text", cell.value)
            if bare := com.ask("call", BINDING, "bare_formula", (formula,)):
                assert bare == formula
                assert not sheet.protection.sheet, sheet.title
                assert isinstance(cell.value, str) or len(formula) <= 255, f"{sheet.title}!{cell.coordinate}"


def test_a_template_is_bound_whole_beside_another_addin_and_never_again(com, start_excel, entered):
    template = shipped("electric-drill")
    formulas = [
        getattr(cell.value, "text", cell.value)
        for sheet in openpyxl.load_workbook(template)
        for row in sheet.iter_rows()
        for cell in row
        if cell.data_type == "f"
    ]
    calls = [formula for formula in formulas if com.ask("call", BINDING, "bare_formula", (formula,))]
    bound = start_excel(template, [ADDIN])
    bound.raise_event("App_WorkbookOpen")
    assert (bound.windows.starts, entered) == ([], [])
    start_excel(template, [STATISTICS]).raise_event("App_WorkbookOpen")
    assert len(entered) == len(calls) > 0
