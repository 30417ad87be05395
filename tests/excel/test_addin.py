"""The built file, read back by other tools, and what VBA's compiler would refuse in it."""

import re
import warnings
import zipfile
from xml.etree import ElementTree

import pytest
from pyopenvba import ExcelFile
from pyopenvba.integrity import check_file
from pyopenvba.interpreter import parse_module
from pyopenvba.interpreter._inventory import members_of

from xlreliability.excel.machine import xlwings_template
from xlreliability.excel.source import command_line, recorded_runtime
from xlreliability.excel.wizard import RESERVED_WORDS
from xlreliability.functions import FUNCTIONS

MAIN = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
X14 = "{http://schemas.microsoft.com/office/spreadsheetml/2009/9/main}"


@pytest.fixture(scope="module")
def sources(built):
    with warnings.catch_warnings(action="ignore"):  # it uses names that pyparsing has deprecated
        from oletools.olevba import VBA_Parser

    parser = VBA_Parser(str(built))
    found = {name.partition(".")[0]: text for _, _, name, text in parser.extract_macros()}
    parser.close()
    return found


@pytest.fixture(scope="module")
def code(sources):
    """Each module without its attributes, texts and comments."""
    noise = re.compile(r"""^Attribute .*|"(?:[^"\n]|"")*"|'.*""", re.MULTILINE)
    return {name: noise.sub("", text) for name, text in sources.items()}


def test_the_package_is_sound(built):
    assert not check_file(built).issues
    with ExcelFile(built) as file:
        assert file.validate() == []


def test_every_function_has_a_wrapper_with_its_description(sources):
    assert re.findall(r"Public Function (\w+)", sources["Formulas"]) == list(FUNCTIONS)
    for name, function in FUNCTIONS.items():
        summary = function.summary.replace('"', '""')
        assert f'Attribute {name}.VB_Description = "{summary}"' in sources["Formulas"]


def test_the_wizard_has_the_category_and_every_arguments_help(built):
    with zipfile.ZipFile(built) as package:
        book = ElementTree.fromstring(package.read("xl/workbook.xml"))
    tags = [part.tag.removeprefix(MAIN) for part in book]
    assert tags[tags.index("sheets") + 1] == "functionGroups"
    assert book.find(f"{MAIN}functionGroups/{MAIN}functionGroup").get("name") == "Reliability"
    helps = {name.get("name"): [text.text for text in name[0]] for name in book.iter(f"{X14}definedName")}
    assert [len(texts) for texts in helps.values()] == [len(function.arguments) for function in FUNCTIONS.values()]
    assert helps["RESERVE_PROB"][3].startswith("Optional, default 1. ")
    assert all(len(text) <= 255 for texts in helps.values() for text in texts)


def test_the_vba_is_ascii_in_lines_that_the_editor_takes(sources, runtime):
    for text in sources.values():
        assert text.isascii()
        assert "{{" not in text
        assert max(map(len, text.splitlines())) < 1024
    assert recorded_runtime(sources) == runtime
    assert command_line(sources) == runtime.command_line()


def test_names_are_legal_and_unique(sources):
    public = [name.lower() for name in sources]
    for text in sources.values():
        module = parse_module(text.replace("WithEvents ", ""))
        public += [procedure.name.lower() for procedure in module.procedures if procedure.scope != "private"]
        for procedure in module.procedures:
            names = [procedure.name.lower(), *(parameter.name.lower() for parameter in procedure.params)]
            assert len(set(names)) == len(names)
            assert all(re.fullmatch(r"[a-z]\w*", name) and name not in RESERVED_WORDS for name in names)
    assert len(set(public)) == len(public)


def test_no_variable_has_a_reserved_name(code):
    declared = {name.lower() for text in code.values() for name in re.findall(r"(\w+)(?:\(\))? As ", text)}
    assert "book" in declared
    assert not declared & RESERVED_WORDS


def test_no_function_is_named_like_a_cell_or_one_of_excels_own():
    for name in FUNCTIONS:
        assert not re.fullmatch(r"[A-Z]{1,3}\d+|R\d*C\d*", name)
        assert name.lower() not in members_of("WorksheetFunction", "excel")


def test_every_member_used_is_in_excels_type_library(code):
    classes = "Application AutoCorrect ListObject Name ProtectedViewWindows Range Workbook Worksheet"
    known = {name for owner in classes.split() for name in members_of(owner, "excel")}
    # Those of collections, ours, xlwings', Err's and the ribbon's
    not_excels = {"add", "open", "remove", "ask", "conduct", "calludf", "description", "number", "raise", "tag"}
    used = {name.lower() for text in code.values() for name in re.findall(r"\.([A-Za-z]\w*)", text)}
    assert "formulaarray" in used
    assert used - known - not_excels == set()


def test_it_calls_the_dll_as_the_installed_xlwings_does(sources):
    declaration = re.compile(r'Declare PtrSafe Function XLPyDLLActivateAuto Lib "(.+?)" \((.*)\) As Long')

    def signatures(text):
        found = declaration.findall(text)
        return [(dll, re.findall(r"(ByRef|ByVal) \w+ As (\w+)", arguments)) for dll, arguments in found]

    with ExcelFile(xlwings_template()) as stock:
        assert signatures(sources["PythonServer"]) == signatures(stock.get_module("xlwings")) != []


def test_xlwings_licence_stays_but_nothing_that_a_workbook_could_steer(sources, code):
    assert "Zoomer Analytics" in sources["xlwings"]
    assert "POSSIBILITY OF SUCH DAMAGE" in sources["xlwings"]
    assert not code["xlwings"].strip()
    assert {name for name, text in code.items() if "Declare " in text} == {"PythonServer", "MenuHost"}  # classes
    assert not re.search(r"\b(Evaluate|Run|Shell|CallByName|CreateObject|ExecuteExcel4Macro)\b", "".join(code.values()))
    assert not re.search(r"Workbook|Sheet|Environ", code["PythonServer"])
