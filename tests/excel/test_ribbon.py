"""The Reliability tab: its XML, and each button from the VBA through xlwings to the menu and back."""

import zipfile

import pytest
from openxml_audit.codegen.constraint_bridge import get_element_constraint_for_element
from openxml_audit.context import ValidationContext
from openxml_audit.package import OpenXmlPackage
from openxml_audit.parts import OpenXmlPart
from openxml_audit.schema.validator import SchemaValidator
from openxml_audit.validator import FileFormat
from pyopenvba.formula._calc import registry
from pyopenvba.formula._calc.cells import CellError
from pyopenvba.interpreter import VBAErrorValue

from tests.menu.logs import DOUBTFUL, LOG
from xlreliability.excel import ribbon
from xlreliability.excel.values import ERRORS
from xlreliability.templates import TEMPLATES

CODES = {number: code for code, number in ERRORS.items()}


@pytest.fixture
def excel(start_excel, monkeypatch):
    """An Excel whose cells can call WEIBULL_P with numbers, which the model by itself cannot."""
    excel = start_excel()

    def weibull_p(context, *numbers):
        result = excel.run("WEIBULL_P", *numbers)
        return CellError(CODES[result.number]) if isinstance(result, VBAErrorValue) else result

    declared = registry.Function("WEIBULL_P", weibull_p, (registry.V,) * 3, 3, 3)
    monkeypatch.setitem(registry.FUNCTIONS, "WEIBULL_P", declared)
    return excel


def run(excel, *statements):
    excel.add_module("\n".join(["Sub Steps()", *statements, "End Sub"]), name="User")
    excel.run("User.Steps")


def schema_errors(path):
    """What the Open XML SDK's schema for Custom UI, as openxml-audit has it, finds wrong in the ribbon."""
    with OpenXmlPackage(path) as package:
        context = ValidationContext(package=package, file_format=FileFormat.MICROSOFT_365)
        part = OpenXmlPart(package, f"/{ribbon.PART}")
        undeclared = [  # which the validator passes over in this namespace
            set(element.attrib) - {attribute.local_name for attribute in constraint.attributes}
            for element in part.xml.iter()
            if (constraint := get_element_constraint_for_element(element.tag, element))
        ]
        return [*SchemaValidator(True).validate_part(part, context), *filter(None, undeclared)]


def test_the_ribbon_follows_its_schema(built):
    assert schema_errors(built) == []


@pytest.mark.parametrize(
    ("old", "new"), [("onAction", "onClick"), ('size="large"', 'size="huge"'), ("tabs>", "group>")]
)
def test_that_check_can_fail(built, tmp_path, old, new):
    with zipfile.ZipFile(built) as sound, zipfile.ZipFile(tmp_path / "bad.xlam", "w") as spoilt:
        for name in sound.namelist():
            spoilt.writestr(name, ribbon.custom_ui().replace(old, new) if name == ribbon.PART else sound.read(name))
    assert schema_errors(tmp_path / "bad.xlam")


def test_the_ids_differ_and_every_template_is_offered_twice():
    xml = ribbon.custom_ui()
    ids = [piece.partition('"')[0] for piece in xml.split(' id="')[1:]]
    assert len(set(ids)) == len(ids)
    assert all(f'tag="new.{name}"' in xml and f'tag="import.{name}"' in xml for name in TEMPLATES)


def test_new_from_template_opens_a_copy_and_binds_it(excel):
    assert excel.click("Electric drill", under="New from template") == []
    assert excel.evaluate("ActiveWorkbook.Name") == "electric-drill.xlsx"
    assert "bare_formula" in dict(excel.windows.calls)


def test_import_opens_the_filled_workbook(excel, tmp_path):
    (log := tmp_path / "цех №1.csv").write_text(LOG, encoding="cp1251")
    excel.file_chosen = str(log)
    (report,) = excel.click("Life data", under="Import into template")
    assert "Напрацювання" in report
    assert excel.evaluate("ActiveWorkbook.Name") == "цех №1 life-data.xlsx"


@pytest.mark.parametrize(("button", "books"), [("yes", 2), ("cancel", 1)])
def test_a_doubt_is_a_question(excel, tmp_path, button, books):
    (log := tmp_path / "log.csv").write_text(DOUBTFUL)
    excel.file_chosen, excel.windows.buttons = str(log), [button]
    assert "What to do" in excel.click("Life data", under="Import into template")[0]
    assert excel.evaluate("Workbooks.Count") == books


def test_a_cancelled_file_dialog_does_nothing(excel):
    assert excel.click("Import a log") == []
    assert excel.evaluate("Workbooks.Count") == 1


def test_why_follows_an_error_through_a_name_to_another_sheet(excel):
    run(
        excel,
        'Worksheets.Add(, Worksheets(1)).Name = "Насос 1"',
        'Sheets(2).Range("C2").Formula = "=WEIBULL_P(1,2,3)"',
        'Sheets(2).Range("C3").Formula = "=WEIBULL_P(-5,2,3)"',
        'Sheets(2).Range("C9").Formula = "=WEIBULL_P(1,-7,3)"',
        """ActiveWorkbook.Names.Add "shares", "='Насос 1'!$C$2:$C$3" """,
        "Sheets(1).Activate",
        'Range("B7").Formula = "=2*SUM(shares)"',
        'Range("B7").Select',
    )
    assert excel.click("Why this error?") == [
        "B7 depends on the #NUM! in C3 on sheet Насос 1.\n\nWEIBULL_P: t is -5; give a number of 0 or more."
    ]


def test_why_finds_the_first_cell_of_an_array(excel):
    run(excel, 'Range("A1:A2").FormulaArray = "=1+WEIBULL_P({1;-2},2,3)"', 'Range("A2").Select')
    assert "t is -2" in excel.click("Why this error?")[0]


def test_why_with_no_workbook(excel):
    run(excel, "ActiveWorkbook.Close False")
    assert excel.click("Why this error?")[0].startswith("Select a cell")


def test_help_opens_at_the_selected_function(excel):
    run(excel, 'Range("A1").Formula = "=1-WEIBULL_P(1,2,3)"')
    assert excel.click("Function help") == []
    assert excel.evaluate('ActiveSheet.Name & " " & ActiveCell.Value2') == "Reference WEIBULL_P"


def test_a_python_that_does_not_start_is_told(excel):
    excel.windows.can_start = False
    assert "xlreliability doctor" in excel.click("Function help")[0]
