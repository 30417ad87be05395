"""Reading files as different programs write them, and saving them with nothing lost."""

import codecs
import datetime
import io
import re
from decimal import Decimal
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from openpyxl.chart import LineChart, Reference
from openpyxl.worksheet.table import Table
from scipy.stats import weibull_min

import xlreliability
from tests.headless.books import (
    NUMBERS,
    cached,
    calculated,
    parts,
    plain_book,
    resaved,
    sheet_xml,
    to_bytes,
    with_rows,
    written,
    zipped,
)
from xlreliability import InputError
from xlreliability.files import write_atomically

SHEET, WORKBOOK, STRINGS = "xl/worksheets/sheet1.xml", "xl/workbook.xml", "xl/sharedStrings.xml"
SAMPLE = {"A1": 4, "B1": "Насос & <1>", "C1": "=WEIBULL_SCALE(A1,2)", "A2": '=B1&"!"', "B2": "=C1*k"}
SAMPLE_VALUES = {"A1": 9, "B1": "Насос & <1>", "C1": 3, "A2": "Насос & <1>!", "B2": 15}


def prefixed(text):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", text).replace("xmlns=", "xmlns:x=")


def strict(text):
    text = text.replace("schemas.openxmlformats.org/spreadsheetml/2006", "purl.oclc.org/ooxml/spreadsheetml")
    return text.replace("schemas.openxmlformats.org/officeDocument/2006", "purl.oclc.org/ooxml/officeDocument")


SPELLINGS = {
    "prefixes": prefixed,
    "no addresses": lambda text: re.sub(r' r="\w+"', "", text),
    "address last": lambda text: re.sub(r'<c (r="\w+") (t="s")', r"<c \2 \1", text),
    "single quotes": lambda text: re.sub(r' (t|r)="(\w+)"', r" \1='\2'", text),
    "indented": lambda text: text.replace("><", ">\r\n  <").replace("<t>\r\n  <", "<t><"),
    "comments and CDATA": lambda text: re.sub("<f>(C1.k)</f>", r"<!-- <f>1</f> --><f><![CDATA[\1]]></f>", text),
    "character references": lambda text: text.replace('"!"', "&quot;&#33;&#x22;"),
    "as Calc writes": lambda text: text.replace("<f>", '<f aca="false">').replace('"A1">', '"A1" t="n">'),
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: text.replace("UTF-8", "UTF-16").encode("utf-16"),
    "code page": lambda text: text.replace("UTF-8", "windows-1251").encode("cp1251"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_every_spelling_of_the_xml_gives_the_same(spelling):
    contents = parts(written(SAMPLE, {"k": "=5"}))
    contents |= {name: SPELLINGS[spelling](contents[name].decode()) for name in (SHEET, WORKBOOK, STRINGS)}
    assert dict(calculated(zipped(contents), {"A1": 9}).values) == {f"S!{k}": v for k, v in SAMPLE_VALUES.items()}
    assert cached(resaved(zipped(contents), {"A1": 9})) == SAMPLE_VALUES


def test_a_strict_file_with_odd_part_names_and_iso_dates():
    contents = parts(
        with_rows('<row r="1"><c r="A1" t="d"><v>2024-02-29T12:00:00Z</v></c><c r="B1"><f>A1+1</f></c></row>')
    )
    contents = {name: strict(data.decode()) for name, data in contents.items()}
    contents["Sheets/Перший 1.XML"] = contents.pop(SHEET)
    listing = "xl/_rels/workbook.xml.rels"
    contents[listing] = contents[listing].replace("worksheets/sheet1.xml", "/sheets/Перший%201.xml")
    again = calculated(resaved(zipped(contents)))
    assert again["A1:B1"] == [[45351.5, 45352.5]]
    assert not again.differences()


def test_constants_of_every_kind_reach_formulas_and_the_report():
    kinds = {
        ' t="inlineStr"><is><r><t>a</t></r><r><t xml:space="preserve"> b</t></r><rPh><t>no</t></rPh></is>': "a b",
        ' t="inlineStr"><is><t>line_x000D_end</t></is>': "line\rend",
        ' t="str"><v>12</v>': "12",
        ' t="b"><v>1</v>': True,
        "><v>1.5E-3</v>": 0.0015,
    }
    for xml, expected in kinds.items():
        report = calculated(with_rows(f'<row r="1"><c r="A1"{xml}</c><c r="B1"><f>A1</f></c></row>'))
        assert report["A1:B1"] == [[expected, expected]]


@pytest.mark.parametrize(
    ("xml", "expected"),
    [("><v></v>", "blank"), ("><v/>", "blank"), ("><f></f>", "blank"), (' t="e"><v>#GETTING_DATA</v>', "error")],
)
def test_odd_cells_do_not_stop_the_workbook(xml, expected):
    formula = 'IF(ISBLANK(A1),"blank",IF(ISERROR(A1),"error","other"))'
    assert calculated(with_rows(f'<row r="1"><c r="A1"{xml}</c><c r="B1"><f>{formula}</f></c></row>'))["B1"] == expected


def decorate(book, sheet):
    chart = book.add_chart({"type": "line"})
    chart.add_series({"values": "=S!$C$1:$C$2", "categories": "=S!$A$1:$A$2"})
    sheet.insert_chart("H1", chart)
    sheet.insert_textbox("H20", "a note")
    sheet.add_sparkline("F1", {"range": "S!A1:A5"})
    sheet.write_comment("A1", "a comment")
    sheet.data_validation("A1", {"validate": "custom", "value": "=_xll.WEIBULL_P(A1,1,1)<1"})
    book.add_chartsheet().set_chart(other := book.add_chart({"type": "line"}))
    other.add_series({"values": "=S!$B$1:$B$2"})
    book.add_worksheet("After").write("A1", "=local")
    book.define_name("After!local", "=7")


def test_only_results_change():
    before = parts(written({**NUMBERS, "C1": "=[1]!WEIBULL_SCALE(A1,1)", "C2": "=C1*8"}, extra=decorate))
    before["xl/vbaProject.bin"] = bytes(range(256))
    after = parts(resaved(zipped(before)))
    assert list(after) == list(before)
    changed = {name for name in before if before[name] != after[name]}
    assert changed == {SHEET, "xl/worksheets/sheet2.xml", WORKBOOK, "xl/charts/chart1.xml"}
    assert re.sub(b"<v>.*?</v>", b"", after[SHEET]) == re.sub(b"<v>.*?</v>", b"", before[SHEET])
    assert b"<v>7</v>" in after["xl/worksheets/sheet2.xml"]
    assert b"fullCalcOnLoad" not in after[WORKBOOK]
    assert re.findall(b"<c:v>(.*?)</c:v>", after["xl/charts/chart1.xml"]) == [b"1", b"2", b"1", b"8"]
    assert resaved(zipped(after)) == resaved(resaved(zipped(after)))


def test_portable_removes_every_prefix_from_our_functions_only():
    cells = {"A1": '=org.xlreliability.Functions.WEIBULL_P(1,2,3)&"a.WEIBULL_P("&_xlfn.STDEV.S(1,2)'}
    data = resaved(written(cells, {"p": "=[1]!WEIBULL_P(1,2,3)"}, decorate), portable=True)
    assert '<f>WEIBULL_P(1,2,3)&amp;"a.WEIBULL_P("&amp;_xlfn.STDEV.S(1,2)</f>' in sheet_xml(data)
    assert "<formula1>WEIBULL_P(" in sheet_xml(data)
    assert b">WEIBULL_P(1,2,3)</definedName>" in parts(data)[WORKBOOK]


def test_inputs_are_saved_with_the_styles_of_their_cells():
    def style(book, sheet):
        sheet.write("A1", 1, book.add_format({"bold": True}))
        sheet.set_column("B:B", 10, book.add_format({"italic": True}))

    inputs = {
        "first": None,
        "data": [[np.int64(1), "=1+1"], [Decimal("2.5"), True], [float("nan"), " _x0041_\a"]],
        "D1:F1": np.array(["2024-02-29", "NaT"], dtype="datetime64[ns]"),
        "D2": datetime.timedelta(hours=6),
    }
    data = resaved(
        written({"A6": "old", "H1": "=SUM(data)"}, {"first": "=S!$A$1", "data": "=S!$A$3:$B$6"}, style), inputs
    )
    report = calculated(data)
    assert report["data"] == [[1, "=1+1"], [2.5, True], [None, " _x0041_\a"], [None, None]]
    assert (report["D1"], report["E1"], report["D2"], report["H1"], report.formulas) == (45351, None, 0.25, 3.5, 1)
    sheet = openpyxl.load_workbook(io.BytesIO(data))["S"]
    assert (sheet["A1"].value, sheet["A1"].font.b, sheet["B4"].font.i) == (None, True, True)


def test_an_input_may_replace_a_shared_formula():
    rows = (
        '<row r="1"><c r="A1"><f t="shared" ref="A1:A2" si="0">ROW()*B1</f></c></row>'
        '<row r="2"><c r="A2"><f t="shared" si="0"/></c><c r="B2"><v>4</v></c></row>'
    )
    contents = parts(with_rows(rows)) | {"xl/calcChain.xml": '<calcChain><c r="A1" i="1"/></calcChain>'}
    listing = "xl/_rels/workbook.xml.rels"
    chain = b'<Relationship Id="c" Type="x/calcChain" Target="calcChain.xml"/></Relationships>'
    contents[listing] = contents[listing].replace(b"</Relationships>", chain)
    data = resaved(zipped(contents), {"A1": 7})
    assert cached(data) == {"A1": 7, "A2": 8, "B2": 4}
    assert "<f>ROW()*B2</f>" in sheet_xml(data)
    assert not any("calcChain" in name or b"calcChain" in part for name, part in parts(data).items())
    assert "replaced" in calculated(zipped(contents), {"A1": 7}).warnings["A1"][0]


@pytest.mark.parametrize(
    ("inputs", "complaint"),
    [
        ({"A2:A3": [1, 2, 3]}, "is 2×1 cells but was given 3×1"),
        ({"A2": float("inf")}, "finite number"),
        ({"A2": {"a": 1}}, "finite number"),
        ({"k": 1}, "not for cells"),
        ({"A1": "other"}, "heading of the table"),
        ({"A:XFD": 1}, "over the limit"),
    ],
)
def test_unusable_inputs(inputs, complaint):
    book = plain_book({"A1": "Hours"}, {"k": "5"})
    book["S"].add_table(Table(displayName="Log", ref="A1:A3"))
    with pytest.raises(InputError, match=complaint):
        calculated(book, inputs)


def test_an_openpyxl_workbook_stays_as_it_is(tmp_path):
    book = plain_book({"A1": 4, "B1": "=WEIBULL_SCALE(A1,2)"})
    chart = LineChart()
    chart.add_data(Reference(book["S"], 1, 1, 2, 1))
    book["S"].add_chart(chart, "D1")
    modified = book.properties.modified
    assert xlreliability.recalc(book, inputs={"S!A1": 9})["S!B1"] == 3
    assert (book["S"]["A1"].value, book.properties.modified) == (4, modified)
    book["S"]["A1"] = 16
    xlreliability.recalc(book, tmp_path / "out.xlsx")
    assert cached((tmp_path / "out.xlsx").read_bytes())["B1"] == 4
    assert "xl/charts/chart1.xml" in parts(to_bytes(book))
    with pytest.raises(InputError, match="data_only"):
        xlreliability.recalc(openpyxl.load_workbook(tmp_path / "out.xlsx", data_only=True))


def test_an_openpyxl_picture_can_be_saved_again():
    pillow = pytest.importorskip("PIL.Image")
    pillow.new("RGB", (2, 2)).save(picture := io.BytesIO(), "png")
    book = plain_book({"A1": "=1"})
    book["S"].add_image(openpyxl.drawing.image.Image(picture), "B2")
    xlreliability.recalc(book)
    assert parts(to_bytes(book))["xl/media/image1.png"].startswith(b"\x89PNG")


def test_a_failed_write_leaves_the_earlier_file(tmp_path, monkeypatch):
    def interrupted(_):
        raise KeyboardInterrupt

    write_atomically(target := tmp_path / "new" / "out.xlsx", b"earlier")
    monkeypatch.setattr("os.fsync", interrupted)
    with pytest.raises(KeyboardInterrupt):
        write_atomically(target, b"later")
    assert [(path.name, path.read_bytes()) for path in target.parent.iterdir()] == [("out.xlsx", b"earlier")]


def test_an_output_that_is_open_or_read_only(tmp_path):
    write_atomically(target := tmp_path / "out.xlsx", b"earlier")
    (tmp_path / "~$out.xlsx").touch()
    with pytest.raises(InputError, match="open in Excel"):
        write_atomically(target, b"later")
    target.chmod(0o444)
    with pytest.raises(InputError, match="read-only"):
        write_atomically(target, b"later")
    assert target.read_bytes() == b"earlier"


def test_macros_cannot_be_saved_under_a_plain_name(tmp_path):
    contents = parts(written({}))
    types = contents["[Content_Types].xml"]
    plain, macros = b"openxmlformats-officedocument.spreadsheetml.sheet.main", b"ms-excel.sheet.macroEnabled.main"
    (tmp_path / "in.xlsm").write_bytes(zipped(contents | {"[Content_Types].xml": types.replace(plain, macros)}))
    with pytest.raises(InputError, match=r"end that name in \.xlsm"):
        xlreliability.recalc(tmp_path / "in.xlsm", tmp_path / "out.xlsx")


def test_the_manuals_example(capsys):
    manual = (Path(__file__).parents[2] / "udf_docs" / "headless.md").read_text(encoding="utf-8")
    exec(re.search("```python(.*?)```", manual, re.DOTALL)[1], {})
    shape, _, scale = weibull_min.fit([410, 780, 1150, 1600, 1900, 2300], floc=0)
    assert float(capsys.readouterr().out) == pytest.approx(weibull_min.sf(500, shape, scale=scale), rel=1e-4)
