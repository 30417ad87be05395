"""The text in a file's bytes. A code page is taken only on the evidence of the words that it spells."""

import codecs
import re

from xlreliability.errors import InputError
from xlreliability.tabular.doubts import Answer, Doubt, UnclearFileError

_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((codecs.BOM_UTF8,), "utf-8"),
)
_CONTROL = re.compile(r"[\x01-\x08\x0e-\x19]")
_LINE_END = re.compile(rb"\r\n?|\n")
_WORD = re.compile(rb"[A-Za-z\x80-\xff]+")
# Signs that both code pages have at the same place, and so tell nothing.
_SHARED = re.compile(rb"[\x85\x91-\x97\x99\xa0\xa7\xa9\xab\xad\xae\xb0\xb1\xb5\xb7\xbb]")
_UPPER, _LOWER = "А-ЯЁІЇЄҐЎ", "а-яёіїєґў"
# People type a Latin i for the Ukrainian one. A capital after the second letter betrays another code page.
_CYRILLIC = re.compile(
    rf"[№€]|№?„?(?=.*[{_UPPER}{_LOWER}])(?:[{_UPPER}I]+|[{_LOWER}]?(?:[{_UPPER}I]{{0,4}}[{_LOWER}i]+)+|[{_LOWER}][{_UPPER}])"
)
_WESTERN = re.compile(
    r"[€£¥×Øø½¼¾àÀèé]|„?(?!.*[À-ÿ]{3})(?=.*[A-Za-z])(?:[A-ZÀ-ÞŠŒŽß]+|(?:[A-ZÀ-ÞŠŒŽ]?[a-zß-ÿšœž]+)+)[²³ºª]?"
)
_CODE_PAGES = {"windows-1251": _CYRILLIC, "windows-1252": _WESTERN}
_CLEAR_MAJORITY = 0.75


def decode(data: bytes, encoding: str | None = None) -> tuple[str, str]:
    """The text, and the code page if one had to be inferred. A byte-order mark outranks `encoding`."""
    declared = next((name for marks, name in _MARKS if data.startswith(marks)), encoding or _wide(data))
    inferred = ""
    try:
        text = data.decode(declared or "utf-8")
    except LookupError:
        raise InputError(f"there is no encoding {encoding}; give one such as utf-8, cp1251 or cp1252") from None
    except UnicodeDecodeError as fault:
        if declared:
            raise _which_code_page(data, fault.start, f"is not valid {declared}") from None
        _check_is_text(data.decode("latin-1"))
        inferred = _code_page(data)
        text = data.decode(inferred, errors="replace")
    _check_is_text(text)
    return text.lstrip("\ufeff"), inferred


def _check_is_text(text: str) -> None:
    # Fixed-width exports pad with NULs; other control characters come only by the odd slip.
    if len(_CONTROL.findall(text[:100_000])) > 2 + len(text[:100_000]) / 100:
        raise InputError("the file is neither text nor a workbook; give a CSV, TSV or .xlsx file")


def _wide(data: bytes) -> str | None:
    """UTF-16 with no mark: every digit and delimiter has a zero byte, always on the same side."""
    even, odd = data[:4096:2].count(0), data[1:4096:2].count(0)
    if abs(even - odd) <= len(data[:4096]) / 20:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(data: bytes) -> str:
    words = [word for word in dict.fromkeys(_WORD.findall(_SHARED.sub(b" ", data))) if not word.isascii()]
    if not words:
        return "windows-1252"
    spelt = {
        name: sum(len(word) for word in words if len(word) < 40 and pattern.fullmatch(word.decode(name, "replace")))
        for name, pattern in _CODE_PAGES.items()
    }
    worse, better = sorted(spelt, key=spelt.__getitem__)
    if spelt[better] >= _CLEAR_MAJORITY * sum(map(len, words)) and spelt[worse] <= spelt[better] / 2:
        return better
    word = max(words, key=len)[:30]
    readings = " or ".join(f'"{word.decode(name, "replace")}"' for name in _CODE_PAGES)
    raise _which_code_page(data, data.find(word), f"could read {readings}, and the file does not show its code page")


def _which_code_page(data: bytes, offset: int, complaint: str) -> InputError:
    line = len(_LINE_END.findall(data, 0, offset)) + 1
    letters = {"cp1251": "Cyrillic", "cp1252": "Western", "cp1250": "Central European", "cp866": "Cyrillic from DOS"}
    letters |= {"cp1254": "Turkish", "gb18030": "Chinese", "cp932": "Japanese"}
    answers = [Answer(f"its letters are {kind}", encoding=name) for name, kind in letters.items()]
    return UnclearFileError(Doubt(f"line {line} {complaint}", "save the file again as CSV UTF-8", answers, [line]))
