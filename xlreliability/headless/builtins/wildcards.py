"""Excel's patterns: `*` is any text, `?` any one character, and `~` makes what follows stand for itself."""

import re
from functools import lru_cache

_SPECIAL = re.compile(r"[*?~]")
_PIECE = re.compile(r"~.?|.", re.DOTALL)


def has_wildcards(text: str) -> bool:
    return _SPECIAL.search(text) is not None


@lru_cache(maxsize=1024)
def pattern(text: str) -> re.Pattern[str]:
    stretches = [""]
    for piece in _PIECE.findall(text):
        if piece == "*":
            stretches.append("")
        else:
            stretches[-1] += "." if piece == "?" else re.escape(piece.removeprefix("~"))
    # Each inner stretch keeps its first match, or many stars would take exponential time.
    inner = "".join(f"(?>.*?{stretch})" for stretch in stretches[1:-1])
    last = f".*{stretches[-1]}" if len(stretches) > 1 else ""
    return re.compile(stretches[0] + inner + last, re.IGNORECASE | re.DOTALL)
