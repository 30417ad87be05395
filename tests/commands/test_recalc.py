import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.headless.books import cached, sheet_xml, written
from xlreliability.cli import main

BOOK = written(
    {"A1": 4, "B1": "=_xll.WEIBULL_SCALE(A1,2)", "B2": '="The scale is "&B1&" h."'},
    {"alpha": "=S!$A$1", "result_scale": "=S!$B$1", "result_answer": "=S!$B$2", "inverse": "=1/(S!$A$1-9)"},
)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("book.xlsx").write_bytes(BOOK)


@pytest.fixture
def recalc(capsys):
    def run(*arguments):
        status = main(["recalc", *arguments])
        printed = capsys.readouterr()
        return status, printed.out if "--json" in arguments else "".join(printed)

    return run


def files():
    return sorted(path.as_posix() for path in Path().rglob("*") if path.is_file())


def test_by_default_it_prints_the_key_results_and_saves_nothing(recalc):
    status, printed = recalc("book.xlsx")
    assert status == 0
    assert printed.splitlines() == [
        "book.xlsx: 2 formulas, 0 errors; not saved (add -o FILE or --in-place)",
        "  The scale is 2 h.",
        "  result_scale = 2",
    ]
    assert files() == ["book.xlsx"]
    assert Path("book.xlsx").read_bytes() == BOOK


def test_set_get_and_save(recalc):
    status, printed = recalc("book.xlsx", "--set", "alpha=6,25", "--get", "S!A1:B1", "-o", "out.xlsx", "--json")
    assert (status, json.loads(printed)["values"]) == (0, {"S!A1:B1": [[6.25, 2.5]]})
    assert cached(Path("out.xlsx").read_bytes())["B1"] == 2.5


@pytest.mark.parametrize(
    ("typed", "value"),
    [("90%", 0.9), ("true", True), ("", None), ("=1+1", "=1+1"), ("'12", "12"), ("2024-02-29", 45351), ("nan", "nan")],
)
def test_set_reads_a_value_as_a_cell_would(recalc, typed, value):
    _, printed = recalc("book.xlsx", "--set", f"'S'!D1={typed}", "--get", "D1", "--json")
    assert json.loads(printed)["values"] == {"D1": value}


def test_errors_are_listed_and_the_book_is_still_saved(recalc):
    status, printed = recalc("book.xlsx", "--set", "alpha=-1", "--in-place", "--portable")
    assert status == 1
    assert printed.index("S!B1: #NUM! alpha is -1") < printed.index("S!B2: #NUM! it depends on S!B1")
    assert "<f>WEIBULL_SCALE(A1,2)</f><v>#NUM!</v>" in sheet_xml(Path("book.xlsx").read_bytes())


def test_an_error_in_a_name_that_was_asked_for(recalc):
    status, printed = recalc("book.xlsx", "--set", "alpha=9", "--get", "inverse")
    assert status == 1
    assert "inverse: #DIV/0!" in printed


def test_check(recalc):
    status, printed = recalc("book.xlsx", "--check")
    assert status == 1
    assert "S!B1: stored 0, calculated 2" in printed
    assert Path("book.xlsx").read_bytes() == BOOK
    recalc("book.xlsx", "--in-place")
    assert recalc("book.xlsx", "--check")[0] == 0


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        (["book.xlsx", "-o", "./book.xlsx"], "--in-place"),
        (["book.xlsx", "-o", "."], "--in-place"),
        (["book.xlsx", "-o", "out.xlsm"], "end that name in .xlsx"),
        (["book.xlsx", "--jobs", "0"], "from 1 up"),
        (["book.xlsx", "--decimal", "comma"], "add --cases"),
        (["book.xlsx", "--cases", "missing.csv"], "missing.csv: there is no such file"),
        (["book.xlsx", "--cases", "cases.csv", "--in-place"], "leaves the workbook as it is"),
        (["book.xlsx", "book.xlsx", "--cases", "cases.csv"], "runs one workbook"),
        (["book.xlsx", "-o", "out.xlsx", "--get", "result_scal"], "did you mean result_scale"),
        (["book.xlsx", "-o", "out.xlsx", "--set", "alpha=1,234"], "ambiguous"),
        (["book.xlsx", "--set", "alpha"], "lacks a name or a value"),
        (["book.xlsx", "--portable"], "add -o"),
        ([".", "-o", "out.xlsx"], "give a folder"),
        (["missing.xlsx", "-o", "out.xlsx"], "missing.xlsx: there is no such file"),
    ],
)
def test_an_unusable_input_writes_nothing(recalc, arguments, complaint):
    status, printed = recalc(*arguments)
    assert status == 2
    assert complaint in printed
    assert files() == ["book.xlsx"]


def test_folders_go_on_past_a_bad_file_and_keep_equal_names_apart(recalc):
    for name, data in {"a/x.xlsx": BOOK, "a/~$x.xlsx": b"lock", "a/bad.xlsx": b"1,2", "b/x.xlsx": BOOK}.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(data)
    for _ in range(2):  # the first run's results are not the second's inputs
        status, printed = recalc("a", "b", "-o", "a/out")
        assert status == 2
        assert "bad.xlsx: the file is not" in printed
        assert [name for name in files() if "out" in name] == ["a/out/a/x.xlsx", "a/out/b/x.xlsx"]
    assert [book["formulas"] for book in json.loads(recalc("*/x.xlsx", "--json")[1])] == [2, 2]


def test_several_books_give_a_table_on_standard_output_and_progress_beside_it(capsys):
    Path("copy.xlsx").write_bytes(BOOK)
    assert main(["recalc", ".", "--get", "result_scale", "--set", "alpha=9"]) == 0
    printed = capsys.readouterr()
    assert printed.out.splitlines() == ["book,result_scale,errors,warnings", "book.xlsx,3,,", "copy.xlsx,3,,"]
    assert printed.err.splitlines()[-2:] == ["2 of 2 books done", "2 books: 0 with errors"]


def test_a_terminal_gets_columns_and_one_line_of_progress(capsys, monkeypatch):
    Path("cases.csv").write_text("alpha\n9\n100\n", encoding="utf-8")
    for stream in (sys.stdout, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    main(["recalc", "book.xlsx", "--cases", "cases.csv", "--get", "result_scale", "--jobs", "1"])
    printed = capsys.readouterr()
    assert printed.out.splitlines() == [
        "case  alpha  result_scale  errors  warnings",
        "1     9      3",
        "2     100    10",
    ]
    assert printed.err.startswith("0 of 2 cases done\r")


@pytest.mark.parametrize(
    ("arguments", "made"),
    [
        (["book.xlsx", "-o", "r.csv"], ["r.csv"]),
        ([".", "--get", "alpha", "-o", "r.xlsx"], ["r.xlsx"]),
        ([".", "-o", "out", "--table", "r.csv"], ["out/book.xlsx", "r.csv"]),
        (["book.xlsx", "--cases", "cases.csv", "-o", "r.xlsx"], ["r.xlsx"]),
        (["book.xlsx", "--cases", "cases.csv", "-o", "out"], ["out/book-1.xlsx"]),
    ],
)
def test_what_out_means(recalc, arguments, made):
    Path("cases.csv").write_text("alpha\n9\n", encoding="utf-8")
    assert recalc(*arguments)[0] == 0
    assert files() == ["book.xlsx", "cases.csv", *made]
    if "r.xlsx" in made:
        assert cached(Path("r.xlsx").read_bytes(), "Results")["B1"] == "alpha"


def test_cases_as_json(recalc):
    Path("cases.csv").write_text("alpha,D1\n9,2024-02-29\n-1,\n", encoding="utf-8")
    status, printed = recalc("book.xlsx", "--cases", "cases.csv", "--json", "--jobs", "1")
    good, bad = json.loads(printed)
    assert status == 1
    assert (good["case"], good["inputs"]["alpha"], good["values"]["result_scale"]) == (1, 9, 3)
    assert "alpha is -1" in bad["errors"][0]["reason"]


def test_a_table_that_cannot_be_saved_is_printed(recalc):
    status, printed = recalc(".", "--get", "alpha", "-o", "book.xlsx/r.csv")
    assert status == 2
    assert "book.xlsx,4,," in printed


def test_a_file_is_recalculated_without_importing_openpyxl_or_scipy():
    code = "import sys, xlreliability; xlreliability.recalc('book.xlsx', 'out.xlsx'); print(*sys.modules)"
    modules = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "formualizer" in modules
    assert not {"openpyxl", "scipy"} & set(modules)


def test_explain_prints_the_rewritten_formula_and_its_helpers(recalc):
    status, printed = recalc("book.xlsx", "--explain", "result_answer")
    assert status == 0
    assert 'rewritten: ="The scale is "&_TEXT(B1)&" h."' in printed
    assert "_TEXT(value): " in printed
    [found] = json.loads(recalc("book.xlsx", "--explain", "inverse", "--json")[1])
    assert (found["formula"], "sheet_1!$A$1" in found["rewritten"]) == ("1/(S!$A$1-9)", True)
    assert files() == ["book.xlsx"]


@pytest.mark.parametrize(
    ("more", "remedy"), [(["A1"], "holds no formula"), (["B1", "--get", "B1"], "leave the rest out")]
)
def test_explain_says_what_it_cannot_do(recalc, more, remedy):
    status, printed = recalc("book.xlsx", "--explain", *more)
    assert (status, remedy in printed) == (2, True)
