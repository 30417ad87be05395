"""A portable workbook has no link to the add-in, and keeps its other links."""

import io

import openpyxl
import pytest
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link import external

from tests.headless.books import calculated, parts, plain_book, resaved, to_bytes

ADD_IN = "C:/Users/a/XLSTART/xlreliability.xlam"


def linked(cells, *targets, names=None):
    """A workbook with a link to each target, of which Data!A1 was 7."""
    book = plain_book(cells, names)
    for target in targets:
        row = external.ExternalRow(r=1, cell=[external.ExternalCell(r="A1", v="7")])
        data = external.ExternalSheetDataSet([external.ExternalSheetData(sheetId=0, row=[row])])
        link = external.ExternalLink(external.ExternalBook(external.ExternalSheetNames(["Data"]), (), data, "rId1"))
        link.file_link = Relationship(type="externalLinkPath", Target=target, TargetMode="External", Id="rId1")
        book._external_links.append(link)
    return to_bytes(book)


def targets(data):
    return [link.file_link.Target for link in openpyxl.load_workbook(io.BytesIO(data))._external_links]


def test_nothing_of_the_link_is_left():
    data = resaved(
        linked({"A1": "=[1]!WEIBULL_SCALE(4,2)"}, ADD_IN, names={"p": "[1]!WEIBULL_P(1,2,3)"}), portable=True
    )
    assert [name for name, xml in parts(data).items() if "external" in name or b"xternal" in xml] == []
    assert calculated(data)["A1"] == 2


@pytest.mark.parametrize(("ours", "other"), [(1, 2), (2, 1)])
def test_other_links_keep_their_workbooks(ours, other):
    cells = {"A1": f"=[{ours}]!WEIBULL_SCALE([{other}]Data!A1,1)", "A2": f"='[{other}]Data'!A1&\"[{other}]x!\"&far"}
    links = [ADD_IN, "other.xlsx"][:: other - ours]
    data = resaved(linked(cells, *links, names={"far": f"[{other}]Data!$A$1"}), portable=True)
    assert targets(data) == ["other.xlsx"]
    assert calculated(data)["A1:A2"] == [[7], [f"7[{other}]x!7"]]


def test_a_link_that_is_still_used_stays():
    assert targets(resaved(linked({"A1": "=[1]!WEIBULL_P(1,2,3)", "A2": "=[1]!OWN(1)"}, ADD_IN), portable=True)) == [
        ADD_IN
    ]
