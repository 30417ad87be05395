"""Saves our functions under their plain names, and drops the links to the add-in that they no longer use."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from itertools import count

from xlreliability.headless.formula import spelling, syntax
from xlreliability.headless.xlsx import markup
from xlreliability.headless.xlsx.book import Book

_FORMULA = re.compile(
    rf"(<{markup.PREFIX}(?:f|formula[12]?|definedName|calculatedColumnFormula|totalsRowFormula)(?:\s[^>]*)?(?<!/)>)"
    r"([^<]*(?:[.!]\w+\(|_xldudf_\w+\(|\[\d+\])[^<]*)",
    re.IGNORECASE,
)
_LINK = re.compile(r"(?<![\w\]])\[(\d+)\]")
_REFERENCE = re.compile(rf"<({markup.PREFIX}externalReference)\s[^>]*>(?:\s*</\1>)?")
_NO_REFERENCES = re.compile(rf"<({markup.PREFIX}externalReferences)>\s*</\1>")
_DRAWN = re.compile(r"(?:charts|drawings|ctrlprops|macrosheets)/[^/]+\.[xv]ml$")


def portable_parts(book: Book, replaced: Mapping[str, str | None]) -> dict[str, str | None]:
    """The further changes to the parts in `replaced`."""
    package, sheets = book.package, [sheet.part for sheet in book.sheets]
    tables = [part for sheet in sheets for part in package.related(sheet, "table")]
    texts = {part: replaced.get(part) or package.text(part) for part in (book.part, *sheets, *tables)}
    plain = {part: _respelled(text, spelling.portable) for part, text in texts.items()}
    freed = (_links_in(texts.values()) - _links_in(plain.values())) & set(range(1, len(book.links) + 1))
    if freed:
        # Links go by their place in a list, so those after a dropped one move up. A chart or a button would not follow.
        others = (package.read(part).decode("latin-1") for part in package.parts if _DRAWN.search(part))
        fixed = _links_in([*others, *(_FORMULA.sub("", text) for text in plain.values())])
        freed = {number for number in freed if number > max(fixed, default=0)}
        plain = {part: _respelled(text, partial(_renumbered, freed)) for part, text in plain.items()}
        numbers = count(1)
        listed = _REFERENCE.sub(lambda match: "" if next(numbers) in freed else match[0], plain[book.part])
        plain[book.part] = _NO_REFERENCES.sub("", listed)
    dropped = [part for number in freed if (part := book.links[number - 1].part)]
    return package.without(book.part, dropped, replaced) | {
        part: plain[part] for part in texts if plain[part] != texts[part]
    }


def _links_in(texts: Iterable[str]) -> set[int]:
    return {int(number) for text in texts if "[" in text for number in _LINK.findall(text)}


def _renumbered(dropped: set[int], formula: str) -> str:
    for token in reversed(list(syntax.tokens(formula))):
        owner = _LINK.sub(lambda link: f"[{int(link[1]) - sum(n < int(link[1]) for n in dropped)}]", token.owner)
        formula = formula[: token.start - len(token.owner)] + owner + formula[token.start :]
    return formula


def _respelled(xml: str, change: Callable[[str], str]) -> str:
    def respell(match: re.Match[str]) -> str:
        formula = markup.unescape(match[2])
        return match[0] if (changed := change(formula)) == formula else match[1] + markup.escape(changed)

    return _FORMULA.sub(respell, xml)
