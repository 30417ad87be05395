import pytest
from openpyxl import Workbook

from xlreliability.errors import InputError
from xlreliability.filling.options import Options
from xlreliability.filling.readers import read_for
from xlreliability.filling.source import load
from xlreliability.tabular.doubts import doubts_of
from xlreliability.templates import TEMPLATES


@pytest.fixture
def saved(tmp_path):
    """Writes text, bytes, a workbook or rows of cells as a file. In text, ¶ ends a line."""

    def save(content):
        path = tmp_path / "data"
        if isinstance(content, list):
            rows, content = content, Workbook()
            for row in rows:
                content.active.append(row)
        if isinstance(content, Workbook):
            content.save(path)
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.replace("¶", "\n").encode())
        return path

    return save


@pytest.fixture
def read(saved):
    def read(content, template="life-data", **options):
        given = Options(**options)
        return read_for(TEMPLATES[template], load(saved(content), given), given)

    return read


@pytest.fixture
def lives(read):
    """A log's times, with those of running units negative."""

    def lives(content, **options):
        return [-time if status == "suspended" else time for time, status, *_ in read(content, **options).rows]

    return lives


@pytest.fixture
def doubts(read):
    def doubts(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        return doubts_of(caught.value)

    return doubts


@pytest.fixture
def followed(read):
    """Reads a log as a user would who always takes the first answer to each doubt, in at most two rounds."""

    def followed(content, **options):
        for _ in range(2):
            try:
                return read(content, **options)
            except InputError as fault:
                for doubt in doubts_of(fault):
                    options = doubt.answers[0].added_to(options)
        return read(content, **options)

    return followed


@pytest.fixture
def refusal(read):
    def refusal(content, template="life-data", **options):
        with pytest.raises(InputError) as caught:
            read(content, template, **options)
        return str(caught.value)

    return refusal
