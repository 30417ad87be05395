"""The one vocabulary of statuses, for cells and for files: which words mark a failure, and which a suspension.

Spellings are in lower case, with no accents on Latin letters. Besides English, Ukrainian and Russian they cover
the usual words of Spanish, Portuguese, French, Italian, German and Polish.
"""

import re
from functools import lru_cache

from xlreliability.cells.words import phrase, unaccented

FAILURE_WORDS = (
    r"fail|fails|failed|failures?|breakdown|broken|fault|dead|died|deaths?"
    r"|fall[ao]s?|fallad[ao]s?|averias?|averiad[ao]s?|falhas?|falhou|falharam|quebra|pannes?|defaill\w+|guast[oia]"
    r"|ausfall|ausfalle|ausfaelle|ausgefallen|defekt|awari[aei]|uszkodz\w+"
)
SUSPENSION_WORDS = (
    r"suspended|suspensions?|susp|censored|survived|survivors?|surviving|alive|unfailed|runouts?"
    r"|censurad[ao]s?|suspens[ao]s?|suspensao|suspensoes|suspensiones|suspendid[ao]s?|sobreviv[ie]+ntes?"
    r"|censuree?s?|suspendue?s?|censurat[oia]|sospes[oia]|zensiert\w*|intakt|ucie[tc]\w+|o?cenzurowan\w+|sprawn[yae]"
    r"|цензур(?:ован|ирован[ноаы])\w*|призупин\w+|приостанов\w+|справн\w+|исправ(?:ен|н\w+)"
)
NEGATIONS = r"not|non|не|без|nao|sem|sin|nicht|ohne|kein|sans|senza|nie|bez"
_FAILED = re.compile(
    rf"{FAILURE_WORDS}|broke|faulty|event|uncensored|exact|en panne|rot[ao]|rott[ao]|quebrad[ao]|quebrou|kaputt"
    r"|відмов(?:а|и|ив|ила|ило|или)|зламан\w+|зламав\w*|поломка|несправ\w+|аварія|вийш\w+ з ладу"
    r"|отказ|отказал[аои]?|отказавш\w+|слома\w+|неисправ\w+|авария|выш\w+ из строя|故障|失效"
)
_RUNNING = re.compile(
    rf"{SUSPENSION_WORDS}|(?:right|r) ?censored|censor|censura|suspend|survive|run out|intact|ok|good|healthy|active"
    r"|(?:still )?(?:running|working|operating|operational|in service|in operation|in use)"
    r"|(?:ще |еще )?(?:працю\w+|работает|работают|[ву] роботі|в работе|в експлуатації|в эксплуатации)"
    r"|робоч\w+|рабоч\w+|працездатн\w+|работоспособ\w+|цензурирован\w*|цензуруван\w*"
    r"|operando|operativ[ao]|funciona(?:ndo)?|funzionante|e[nm] (?:servi[cz]i?o|operacion|operacao|service|marche)"
    r"|in (?:betrieb|servizio)|la(?:e)?uft(?: noch)?|pracuje|删失|截尾|打ち切り"
)
_NOT = re.compile(rf"(?:no|немає|нет|{NEGATIONS}) (.*)|(.*) (?:немає|нет)")
_CENSORING = {
    "left": re.compile(
        r"left|(?:left|l) ?censored|links(?: ?zensiert)?|(?:.* )?(?:izquierda|esquerda|gauche|зліва|слева)"
    ),
    "right": re.compile(r"right|rechts(?: ?zensiert)?|(?:.* )?(?:derecha|direita|droite|справа)"),
    "interval": re.compile(r"(?:i |interval\w* ?)censored|(?:censura\w* )?interval\w*|[іи]нтервал\w*"),
}
TICKS = frozenset(("x", "х", "✓", "✔"))
YES = TICKS | {"1", "true", "t", "yes", "y", "так", "да", "істина", "истина"}
YES |= {"si", "sim", "ja", "oui", "tak", "verdadero", "verdadeiro", "wahr", "vrai", "vero", "prawda"}
NO = frozenset(("0", "false", "no", "n", "ні", "нет", "хибність", "хибно", "ложь"))
NO |= {"nao", "nein", "non", "nie", "falso", "falsch", "faux", "falsz"}
_NO_MODE = re.compile(r"|c|[-–—]+|n a|na|none|null|nan|немає|нема|ningun[ao]|nenhuma?|keine?r?|aucune?|nessun[ao]|brak")
_ONE_OR_ZERO = re.compile(r"([01])(?:[.,]0*)?(?:e[+-]?0+)?", re.IGNORECASE)
_WHOLE = re.compile(r"(-?\d+)[.,]0{0,2}|(-?\d)\.0+")
_LEGEND = re.compile(r"(?<!\w)(\w+)\s*(?:=|:|[-–—]|\sif\s)\s*([^\W\d]+(?: [^\W\d]+(?!\w|\s*[=:–—-]))*)")


@lru_cache(maxsize=4096)
def status_mark(text: str) -> str:
    """A text as statuses are compared: "1.0" is "1", and "Failed." is "failed"."""
    if number := _ONE_OR_ZERO.fullmatch(text) or _WHOLE.fullmatch(text):
        return number[number.lastindex or 1]
    return unaccented(phrase(text)) if any(map(str.isalpha, text)) else text.strip()


@lru_cache(maxsize=4096)
def told(word: str) -> bool | None:
    """True for a mark that means a failure under any heading, False for a unit that has not failed, else None."""
    if _FAILED.fullmatch(word):
        return True
    if _RUNNING.fullmatch(word):
        return False
    negated = _NOT.fullmatch(word)
    opposite = told(negated[1] or negated[2]) if negated else None
    return None if opposite is None else not opposite


def censoring(word: str) -> str:
    """Which of "left", "right" and "interval" censoring a mark names, if any."""
    return next((kind for kind, pattern in _CENSORING.items() if pattern.fullmatch(word)), "")


def parse_flag(text: str) -> bool | None:
    """True where `text` marks a failure, False where it marks a unit still running, None where it is neither."""
    word = status_mark(text)
    if word in ("f", "s"):
        return word == "f"
    # Digits are for the caller to read as numbers, and a tick or a T needs the column's other marks.
    if word in (YES | NO) - TICKS - {"0", "1", "t"}:
        return word in YES
    return told(word)


def is_suspension(text: str) -> bool:
    """Whether a text among failure modes stands for a unit that has not failed: "S", "running", "none" or "0"."""
    word = status_mark(text)
    return (
        word in NO or word == "s" or told(word) is False or censoring(word) == "right" or bool(_NO_MODE.fullmatch(word))
    )


def legend(text: str, of_yes: bool | None) -> dict[str, bool]:
    """Whether each mark is a failure, by a text such as "Status (0 = failed, 1 = running)".

    `of_yes` is what "yes" means there, as in "Censored (1 = yes)".
    """
    pairs = [(status_mark(left), status_mark(right)) for left, right in _LEGEND.findall(text)]
    pairs += [(status_mark(code), status_mark(word)) for word, code in re.findall(r"([^\W\d]+)\s*[=:]\s*(\d)", text)]
    meant = [
        (code, of_yes == (word in YES) if word in YES | NO and len(word) > 1 and of_yes is not None else told(word))
        for code, word in pairs
    ]
    return {code: failed for code, failed in reversed(meant) if failed is not None}


def meaning_of_yes(stated: dict[str, bool], otherwise: bool | None) -> bool | None:
    """Whether 1 is a failure. Saying what 0 means says what 1 means."""
    implied = [failed == (word in YES) for word, failed in stated.items() if word in YES or word in NO]
    return implied[0] if implied else otherwise
