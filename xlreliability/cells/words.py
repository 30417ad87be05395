"""Headers and status marks as plain words, however they were typed."""

import re
import unicodedata

_CAMEL = re.compile(r"\b[A-Za-z][a-z]{2,}(?:[A-Z][a-z]+)*[A-Z][a-z]{2,}")
_SIGNS = str.maketrans({"ё": "е", "'": None, "’": None, "ʼ": None, "`": None, "#": " no ", "µ": "μ"})
_WORD = re.compile(r"[^\W\d_]+|\d+")
_LATIN_TO_CYRILLIC = str.maketrans("aceiopxy", "асеіорху")


def words(text: str) -> list[str]:
    """The words in lower case. A Latin letter in a Cyrillic word becomes the one that it looks like."""
    spaced = _CAMEL.sub(lambda name: re.sub("(?=[A-Z])", " ", name[0]), unicodedata.normalize("NFKC", text))
    plain = spaced.casefold().translate(_SIGNS)
    return [word.translate(_LATIN_TO_CYRILLIC) if re.search("[а-я]", word) else word for word in _WORD.findall(plain)]


def phrase(text: str) -> str:
    """The words with single spaces; a text that has none, such as `+`, stays as it is."""
    return " ".join(words(text)) or text.strip()


def unaccented(text: str) -> str:
    """The text with plain Latin letters for accented ones. Cyrillic й and ї stay."""
    if text.isascii():
        return text
    bare = re.sub(r"(?<=[a-z])[\u0300-\u036f]+", "", unicodedata.normalize("NFD", text))
    return unicodedata.normalize("NFC", bare).replace("ł", "l")
