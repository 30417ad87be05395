import re
from pathlib import Path

from tests.headless.books import written
from xlreliability.headless import pipeline, rewrite
from xlreliability.headless.rewrite.helpers import CONTRACTS


def test_the_helpers_that_are_written_implemented_and_listed_are_the_same():
    book = pipeline.read(written({"A1": "=1+1"}))
    implemented = {name for name in pipeline.settle(book, pipeline.Layout(book)).calls.functions([]) if name[0] == "_"}
    modules = [path for path in Path(rewrite.__file__).parent.glob("*.py") if path.name != "helpers.py"]
    source = "".join(path.read_text("utf-8") for path in modules)
    called = set(re.findall(r'(?<![\w.])_[A-Z_]+(?=[("])', source))
    assert called == implemented == {call.partition("(")[0] for call in CONTRACTS}


def test_the_stages_can_be_called_one_by_one():
    book = pipeline.read(written({"A1": 1, "B1": "=A1*2"}), {"A1": 4})
    layout = pipeline.Layout(book)
    diagnosis = pipeline.diagnose(pipeline.calculate(pipeline.rewrite(book, layout), layout))
    assert diagnosis.report["B1"] == pipeline.read(pipeline.saved(book, layout, diagnosis)).stored(0)[1, 2] == 8
