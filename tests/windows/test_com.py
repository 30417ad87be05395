"""The installed add-in's own command line, xlwings' DLL and real COM, with the values that its VBA would pass."""

from pathlib import Path

import pytest

from tests.excel.com_process import ERROR_BASE, OMITTED
from tests.menu.logs import LOG
from tests.support import close
from xlreliability.cells.values import as_grid
from xlreliability.excel.client import UDFS, Client
from xlreliability.functions import FUNCTIONS, example_cells

SERVICES = "xlreliability.excel.services"


@pytest.fixture(scope="module")
def client(installed):
    return Client(installed)


def missing():
    """The one error VARIANT that pywin32 can make. It reads each as its number, so the others are sent as numbers."""
    import pythoncom
    from win32com.client import VARIANT

    return VARIANT(pythoncom.VT_ERROR, OMITTED)


@pytest.fixture
def call(client):
    """As a wrapper does, it sends every argument, the omitted ones as Missing."""

    def send(name, *cells):
        omitted = [missing()] * (len(FUNCTIONS[name].arguments) - len(cells))
        return client.ask(UDFS, name, [*cells, *omitted])

    return send


@pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)
def test_example(call, function):
    result = call(function.name, *(missing() if cell is None else cell for cell in example_cells(function)))
    rows = result if isinstance(result, tuple) and isinstance(result[0], tuple) else [result]
    (row, column), expected = function.example.at, function.example.expected
    found = as_grid(rows)[row - 1][column - 1]
    assert found == (expected if isinstance(expected, str) else close(expected, function.example.rel))


def test_blanks_errors_and_text_in_a_range(call):
    cells = [[0.0, None], [ERROR_BASE + 2007, "їжак"]]
    assert call("WEIBULL_P", cells, 1.0, 1.0) == ((1.0, "#VALUE!"), ("#DIV/0!", "#VALUE!"))
    assert '"їжак"' in call("RELIABILITY_ERRORS")[1][2]


def test_a_premature_error_is_retracted(client, call):
    before = call("RELIABILITY_ERRORS")
    assert call("WEIBULL_MEAN", None, 1.0) == "#VALUE!"
    client.ask(SERVICES, "retract_errors", [""])
    assert call("RELIABILITY_ERRORS") == before


def test_a_formula_is_freed_of_another_machines_path(client):
    formula = r"='C:\Users\Іван\xlreliability.xlam'!WEIBULL_P(Насос!A1,2,3)"
    assert client.ask("xlreliability.excel.binding", "bare_formula", [formula]) == "=WEIBULL_P(Насос!A1,2,3)"


@pytest.fixture
def reply(client):
    return lambda *values: client.ask(SERVICES, "resume_item", values or [""])


def test_the_menu_imports_a_log(client, reply, tmp_path):
    (log := tmp_path / "цех №1.csv").write_text(LOG, encoding="cp1251")
    assert client.ask(SERVICES, "start_item", ["import"])[0] == "choose_file"
    assert reply(str(log))[:2] == ("open", str(tmp_path / "цех №1 life-data.xlsx"))
    assert "Напрацювання" in reply()[1]
    assert reply()[0] == "end"


def test_the_menu_explains_an_error(client, call, reply):
    assert client.ask(SERVICES, "start_item", ["why"])[0] == "read"
    assert reply("Насос", 7, 2, ERROR_BASE + 2036) == ("formula", "Насос", "B7")
    assert reply("=WEIBULL_P(A7,1,1)", 7, 2)[0] == "recalculate"
    call("WEIBULL_P", -3.0, 1.0, 1.0)
    assert reply()[1].startswith("The #NUM! in B7 has this cause:\n\nWEIBULL_P: t is -3")


def test_the_help_is_written_to_the_users_own_temporary_folder(client, reply, keep):
    client.ask(SERVICES, "start_item", ["help"])
    verb, path, _ = reply()
    assert (verb, Path.home() in Path(path).parents) == ("open_copy", True), path
    keep(path)
