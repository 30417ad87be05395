"""Output that goes to a file or a pipe, under the code page that Windows would give it."""

import json
import os
import subprocess
import sys

import pytest

WORD = "цех №1 ≥ é"


@pytest.fixture
def run():
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    command = [sys.executable, "-m", "xlreliability"]
    return lambda *words: subprocess.run([*command, *words], env=environment, capture_output=True)


def test_a_table_is_utf8(run):
    assert run("eval", f'={{"{WORD}",1}}').stdout.decode("utf-8").rstrip() == f"{WORD}  1"


def test_json_is_utf8_with_no_escapes(run):
    text = run("eval", f'="{WORD}"', "--json").stdout.decode("utf-8")
    assert WORD in text
    assert json.loads(text)["value"] == WORD


def test_a_complaint_is_utf8(run):
    assert WORD in run("new", WORD).stderr.decode("utf-8")
