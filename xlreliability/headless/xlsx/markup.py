"""XML as text: decoding, escaping, and one regular spelling that the fast passes can rely on."""

import codecs
import re
from xml.etree import ElementTree
from xml.parsers import expat

from xlreliability.errors import InputError
from xlreliability.headless.addresses import Area, a1

DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
PREFIX = r"(?:[\w.-]+:)?"
TRUE = "1", "true"

_DECLARED = re.compile(rb"""<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
_PROLOGUE = re.compile(rb"<\?xml [^>]*\?>\s*")
_MARKS = (
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ((b"<\0",), "utf-16-le"),
    ((b"\0<",), "utf-16-be"),
    ((codecs.BOM_UTF8,), "utf-8-sig"),
)
_CHARACTER = re.compile(r"&#(x[0-9a-fA-F]{1,6}|[0-9]{1,7});")
_ATTRIBUTE = re.compile(r"""([\w:.-]+)\s*=\s*(?:"([^"]*)"|'([^']*)')""")
_CODED = re.compile(r"_x([0-9A-Fa-f]{4})_")
_CODED_IN_FORMULA = re.compile(r"_x(000[9AaDd]|005[Ff])_")
_NEEDS_CODE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_IRREGULAR = (
    re.compile(r'<c(?! r="[A-Z]{1,3}+[0-9]{1,7}+")[\s/>]'),
    re.compile(r'<row(?! r="[0-9]{1,7}+")[\s/>]'),
)
_SINGLE_QUOTED = re.compile(r"<[^<>']*+(?<==)'")


def damaged(detail: object) -> InputError:
    return InputError(f"the workbook is damaged ({detail}); open it in Excel or Calc and save it again")


def decode(data: bytes) -> str:
    """A part's text, without its declaration. A DTD is refused, so no entity is ever expanded."""
    declared = _DECLARED.match(data)
    marked = (encoding for marks, encoding in _MARKS if data.startswith(marks))
    try:
        encoding = next(marked, declared[1].decode() if declared else "utf-8")
        start = prologue.end() if (prologue := _PROLOGUE.match(data)) else 0  # so that a large text needs no copy
        text = str(memoryview(data)[start:], encoding)
    except (UnicodeError, LookupError) as fault:
        raise damaged(fault) from None
    if "\0" in text or "\x01" in text or "\x02" in text:  # no XML holds these, so other modules use them as marks
        raise damaged("a part holds control characters")
    if "<!DOCTYPE" in text:
        raise InputError("the workbook declares an XML DTD, which no spreadsheet writes; ask for a clean copy")
    return text[text.find("?>") + 2 :].lstrip() if text.startswith("<?xml ") else text


def parse(text: str) -> ElementTree.Element:
    """The tree of a small part, with the namespaces taken off its tags and attributes."""
    try:
        root = ElementTree.fromstring(text)
    except ElementTree.ParseError as fault:
        raise damaged(fault) from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
        element.attrib = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
    return root


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def escape_each(texts: list[str]) -> list[str]:
    """Working on them as one text is several times faster than one by one."""
    joined = "\0".join(texts)
    return texts if len(escaped := escape(joined)) == len(joined) else escaped.split("\0")


def escape_attribute(text: str) -> str:
    return escape(text).replace('"', "&quot;").replace("\n", "&#10;").replace("\t", "&#9;")


def unescape(text: str) -> str:
    if "&" not in text:
        return text
    text = text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", '"').replace("&apos;", "'")
    return _CHARACTER.sub(_character, text).replace("&amp;", "&")


def _character(match: re.Match[str]) -> str:
    code = int(match[1][1:], 16) if match[1][0] == "x" else int(match[1])
    if not (code in (9, 10, 13) or 32 <= code <= 0x10FFFF):
        raise damaged(f"{match[0]} is not a character")
    return "&amp;" if code == ord("&") else chr(code)


def write_string(text: str) -> str:
    """A cell's text for a file. What XML cannot hold is written `_x0007_`, as Excel does."""
    return escape(_NEEDS_CODE.sub(lambda match: f"_x{ord(match[0]):04X}_", text))


def uncoded(text: str) -> str:
    """The text with each `_x0007_` read as its character."""
    return _CODED.sub(lambda match: chr(int(match[1], 16)), text) if "_x" in text else text


def uncoded_formula(text: str) -> str:
    """The same for a formula, in which only line ends, tabs and `_` are coded."""
    return _CODED_IN_FORMULA.sub(lambda match: chr(int(match[1], 16)), text) if "_x00" in text else text


def attributes(tag: str) -> dict[str, str]:
    return {name: unescape(double or single) for name, double, single in _ATTRIBUTE.findall(tag)}


def without_attributes(tag: str, *names: str) -> str:
    return re.sub(rf"""\s+(?:{"|".join(names)})\s*=\s*(?:"[^"]*"|'[^']*')""", "", tag)


def split_at(text: str, tag: str) -> tuple[str, str, str]:
    """What stands before, inside and after the content of the one element `tag`.

    The content has no namespace prefixes, comments or single quotes, and each row and cell starts with its
    address. Excel, Calc and most libraries write it so; any other spelling is rewritten.
    """
    start = re.search(rf"<({PREFIX}){tag}\b([^>]*?)(/?)>", text)
    if start is None:
        raise damaged(f"a part has no {tag}")
    prefix, settings, empty = start.groups()
    closing = "" if empty else f"</{prefix}{tag}"
    end = start.end() if empty else text.rfind(closing)
    if end < 0:
        raise damaged(f"{tag} is cut short")
    content, after = text[start.end() : end], text[end if empty else text.find(">", end) + 1 :]
    if prefix:
        namespace = attributes(text[: start.end()]).get(f"xmlns:{prefix[:-1]}", "")
        settings = f'{without_attributes(settings, "xmlns")} xmlns="{escape_attribute(namespace)}"'
    if prefix or not _is_regular(content):
        content = _Respeller(prefix).respell(content)
    return f"{text[: start.start()]}<{tag}{settings}>", content, f"</{tag}>{after}"


def _is_regular(content: str) -> bool:
    # Looking for one character first is many times faster, and usually settles it.
    if any(mark in content and f"<{mark}" in content for mark in "!?"):
        return False
    if "'" in content and _SINGLE_QUOTED.search(content):
        return False
    return not any(pattern.search(content) for pattern in _IRREGULAR)


class _Respeller:
    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self._pieces: list[str] = []
        self._row = self._column = 0

    def respell(self, content: str) -> str:
        parser = expat.ParserCreate()
        parser.buffer_text = True
        parser.StartElementHandler = self._start
        parser.EndElementHandler = lambda name: self._pieces.append(f"</{name.removeprefix(self._prefix)}>")
        parser.CharacterDataHandler = lambda text: self._pieces.append(escape(text))
        try:
            parser.Parse(f"<content>{content}</content>", True)
        except (expat.ExpatError, ValueError) as fault:
            raise damaged(fault) from None
        return "".join(self._pieces[1:-1])

    def _start(self, name: str, given: dict[str, str]) -> None:
        name = name.removeprefix(self._prefix)
        if name == "row":
            self._row, self._column = int(given.pop("r", self._row + 1)), 0
            given = {"r": str(self._row), **given}
        elif name == "c":
            area = Area.parse(given.pop("r")) if "r" in given else Area.at(self._row, self._column + 1)
            if area is None:
                raise ValueError(f"a cell of row {self._row} has no valid address")
            self._column = area.left
            given = {"r": a1(area.top, area.left), **given}
        self._pieces.append("<" + name + "".join(f' {k}="{escape_attribute(v)}"' for k, v in given.items()) + ">")
