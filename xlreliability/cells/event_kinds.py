"""What an order type or the name of an event says happened, in cells and in files alike.

Only plain words are read. A code such as PM01, or a word such as "replacement", means different things in different
plants, and gives None.
"""

import re
import unicodedata
from functools import lru_cache

KINDS = ("failure", "planned", "installed", "start", "end", "other")

# Spelt without accents and breves, which `_plain` removes.
_UNPLANNED = re.compile(
    r"\b(?:un|non ?|not |no |nao |nicht |nie|не ?|поза|вне)(?:plan+(?:ed|ifi|ej|owa)|schedul|program+|geplant|план)\w*"
)
_FAILURE = re.compile(
    r"\b(?:fail(?:ure|ed|s|ures)?\b|break ?downs?\b|broken?\b|cor+e[ck]?t+i[vf]|curati[vf]|reactive|emergenc|faults?\b"
    r"|malfunction|forced\b|korrektiv|storung|ausfall|pannes?\b|depannage|defaillance|averias?\b|avarias?\b|fall[ao]s?\b"
    r"|falhas?\b|quebra|guast[oi]\b|awari|poruch|storing\b|ariza|plansiz"
    r"|відмов|отказ|авар|поломк|несправн|неисправн"
    r"|кор+[еи][кг]\w*(?:ую|увал|тив))"
)
_REPAIR = re.compile(
    r"\b(?:repair(?:s|ed)?|reparatur|instandsetzung|reparation|reparacion|reparo|riparazione|naprawa|oprava)\b|^ремонт$"
)
_PLANNED = re.compile(
    r"\b(?:prevent|praventiv|prewenc|planned|scheduled|overhaul|geplant|vorbeugend|planifi|programad|programmat"
    r"|planli|planejad|planow|планов|профіла|профила|превентив|капітальн|капитальн|ппр\b)"
)
_OTHER = re.compile(
    r"\b(?:inspe[ckz]|ispezion|check(?:s|ing)?\b|calibra|kalibr|lubri|greasing|cleaning|monitoring|prufung|przeglad"
    r"|огляд|осмотр|інспек|инспек|перевірк|проверк|діагност|диагност|змащ|смазк)"
)
_DOUBT = re.compile(r"\b(?:no|not|non|without|finding|false|kein\w*|sin|sem|sans|не|без|нет|немає)\b")
# "Lubrication loss" and "Check valve" are no work that was done.
_NO_WORK = re.compile(
    r"\b(?:loss|lack|poor|insufficient|inadequate|improper|missed|error|drift|check valves?|falta|mangel)\b"
)
_WHOLE = {
    "failure": "f|cm|em|bd",
    "planned": "pm|ppm",
    "installed": r"install(?:ed|ation)?|commission(?:ed|ing)|new|einbau|встановлен\w+|установлен\w*|установка|монтаж"
    r"|(?:введення|ввод) в [еэ]ксплуатац\w+",
    "start": r"(?:start|begin)(?: of (?:record|observation|study))?|початок|начало",
    "end": r"end(?:ed)?(?: of (?:the )?(?:record|observation|study|test|data|history|follow up))?|(?:right )?censored"
    r"|retired|scrapped|decommission(?:ed|ing)|ende|fin|fim|(?:кінець|конец)(?: спостереж\w+| наблюден\w+)?|списан\w*",
    "other": "other|insp|cal",
}


@lru_cache(maxsize=4096)
def kind_named(text: str) -> str | None:
    """Which of `KINDS` the text plainly says: "Corrective maintenance" is a failure, "Inspection" is other work."""
    words = _plain(text)
    if kind := next((kind for kind, spelling in _WHOLE.items() if re.fullmatch(spelling, words)), None):
        return kind
    words = _UNPLANNED.sub("failure", words)
    failure, planned, other, repair = (bool(p.search(words)) for p in (_FAILURE, _PLANNED, _OTHER, _REPAIR))
    if _DOUBT.search(words) or (failure and (planned or other)) or (other and (repair or _NO_WORK.search(words))):
        return None
    if other:
        return "other"
    return "planned" if planned else "failure" if failure or repair else None


def _plain(text: str) -> str:
    letters = (sign for sign in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(sign))
    return " ".join(re.findall(r"[^\W_]+", "".join(letters).replace("ı", "i")))
