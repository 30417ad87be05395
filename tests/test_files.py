"""A file that cannot be written gets the remedy for its own cause."""

import errno
import os
from pathlib import Path

import pytest

from xlreliability.errors import InputError
from xlreliability.files import write_atomically


def remedy(path):
    with pytest.raises(InputError) as refusal:
        write_atomically(path, b"new")
    return str(refusal.value).rpartition("; ")[2]


def failing(number):
    def fail(*arguments, **options):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.mark.parametrize(
    ("number", "exists", "words"),
    [
        (errno.EACCES, True, "close it"),
        (errno.EACCES, False, "you may not write in"),
        (errno.EROFS, True, "you may not write in"),
        (errno.ENOSPC, True, "free some space"),
        (errno.EINVAL, False, "none of < >"),
        (errno.EIO, True, "check the drive"),
    ],
)
def test_only_a_locked_file_is_blamed_on_excel(tmp_path, monkeypatch, number, exists, words):
    target = tmp_path / "pumps.xlsx"
    if exists:
        target.write_bytes(b"old")
    monkeypatch.setattr(Path, "replace", failing(number))
    assert words in remedy(target)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"] * exists


def test_a_missing_drive(tmp_path, monkeypatch):
    monkeypatch.setattr(Path, "mkdir", failing(errno.ENOENT))
    monkeypatch.setattr(os.path, "exists", lambda path: False)
    assert remedy(tmp_path / "pumps.xlsx").startswith(f"connect {tmp_path.anchor}")


def test_a_file_where_a_folder_should_be(tmp_path):
    (tmp_path / "plant").touch()
    assert "plant is a file" in remedy(tmp_path / "plant" / "2024" / "pumps.xlsx")


def test_a_name_that_is_too_long(tmp_path):
    assert "shorter path" in remedy(tmp_path / f"{'p' * 300}.xlsx")
