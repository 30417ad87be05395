import re
from pathlib import Path

import pytest

import xlreliability
from tests.menu.host import conduct, shown
from tests.menu.logs import DOUBTFUL, LOG
from tests.support import sheet
from xlreliability import menu
from xlreliability.errors import InputError
from xlreliability.functions import error_log
from xlreliability.menu import importing
from xlreliability.tabular.doubts import Doubt, UnclearFileError
from xlreliability.templates import Template

OPTION = re.compile(r"(?<![\w-])(--[a-z]|-o\b)|xlreliability new")


@pytest.fixture
def log(tmp_path):
    (path := tmp_path / "цех [1].csv").write_text(LOG, encoding="utf-8")
    return path


@pytest.fixture
def uncalculated(monkeypatch):
    """Leaves out the slow part, for tests of the dialogs."""
    monkeypatch.setattr(Template, "draft", lambda *_: b"a workbook")
    monkeypatch.setattr("xlreliability.filling.filled.recalc_bytes", lambda draft, save: (None, draft))


def test_the_result_is_saved_beside_the_log_and_replaces_nothing(log):
    (earlier := log.with_name("цех 1 life-data.xlsx")).write_bytes(b"the user's work")
    sheet("WEIBULL_P", -1.0, 1.0, 1.0)
    errors = error_log.recent()
    _, opened, report = conduct("import", log)
    assert error_log.recent() == errors
    assert opened[:2] == ("open", str(log.with_name("цех 1 life-data 2.xlsx")))
    assert "3 failures and 1 suspension" in xlreliability.recalc(opened.first)["result_answer"]
    assert "Rows read from цех [1].csv: 4" in report.first
    assert (earlier.read_bytes(), log.read_text(encoding="utf-8")) == (b"the user's work", LOG)


def test_where_the_logs_folder_is_read_only_it_goes_to_the_users_documents(log, monkeypatch, uncalculated):
    def write(path, data):
        if path.parent == log.parent:
            raise InputError("no")

    (documents := log.parent / "Documents").mkdir()
    monkeypatch.setattr(Path, "home", lambda: log.parent)
    monkeypatch.setattr(importing, "write_atomically", write)
    assert Path(conduct("import.life-data", log)[1].first).parent == documents


@pytest.mark.parametrize("button", ["no", "cancel"])
def test_a_doubt_says_what_to_change_and_nothing_is_written(log, button):
    log.write_text(DOUBTFUL)
    requests = conduct("import.life-data", log, button)
    assert [request.verb for request in requests[1:]] == ["ask"] * (len(requests) - 1 if button == "no" else 1)
    assert '"replaced"' in shown(requests)
    assert "What to do: " in shown(requests)
    assert list(log.parent.iterdir()) == [log]


@pytest.mark.parametrize(
    ("file", "words"),
    [("gone.csv", "no such file"), ("https://example.com/log.csv", "save a copy"), (__file__, "not been imported")],
)
def test_a_file_that_is_no_log(file, words):
    assert words in shown(conduct("import", file))


@pytest.mark.parametrize("button", ["yes", "no"])
def test_no_dialog_names_an_option(shared_reference, monkeypatch, uncalculated, button):
    monkeypatch.setattr(importing, "_save", lambda workbook, log, template: Path("saved.xlsx"))
    logs = sorted((shared_reference / "logs").glob("*-a.*"))
    assert logs
    for path in logs:
        text = shown(conduct("import", path, button))
        assert not OPTION.search(text), text
        assert "itself failed" not in text


def test_an_option_in_any_message_is_kept_out(log, monkeypatch):
    def refuse(*_):
        raise UnclearFileError(Doubt('"1,5" does not fit --decimal point', "correct it; or add --skip 3"))

    monkeypatch.setattr(importing, "_filled", refuse)
    assert shown(conduct("import", log)).endswith('"1,5" does not fit your answer.\nWhat to do: Correct it.')


@pytest.mark.parametrize("key", ["", "new", "new.../../secret", "os.system"])
def test_a_key_can_only_select_an_item(key):
    assert "another version" in shown(conduct(key))


def test_a_reply_to_a_python_that_was_restarted():
    conduct("import")
    assert "restarted" in menu.resume(["yes"]).first
    assert menu.resume([""]).verb == "end"
