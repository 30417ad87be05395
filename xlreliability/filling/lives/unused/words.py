"""Whether a column of unknown words or of remarks may be a status, or only describes the units."""

import re

from xlreliability.cells.statuses import told
from xlreliability.cells.words import unaccented, words
from xlreliability.filling.columns.contents import Content
from xlreliability.filling.events.vocabulary import notions

ABOUT_THE_UNIT = r"supplier|vendor|manufacturer|make|model|batch|lot|site|plant|area|location|operator|technician"
SIDE = r"side|position|pos|hand|location|wheel|wing|eye|seite|lado|cote|сторона|бік|trun\w*"
_DESCRIBES = (
    rf"{ABOUT_THE_UNIT}|{SIDE}|\w*(?:name|type|group)|maker|mfr|mfg|oem|brand|source|origin|series|version|variant|design"
    r"|material|alloy|grade|coating|finish|treatment|process|method|colou?r|size|duty|load|speed|level|application|usage"
    r"|environment|climate|season|fluid|medium|product|fuel|oil|grease|lub\w+|region|zone|country|city|building|room|floor"
    r"|well|field|mine|rig|ship|vessel|fleet|route|lab|bench|cell|bay|axle|customer|client|company|contractor|user"
    r"|inspector|tester|tech|fitter|driver|installer|sex|gender|arm|rx|sample|orientation|config\w*"
    r"|facility|mill|store|warehouse|division|section|organi[sz]ation|project|program\w*|test|trial|experiment|gear|shaft"
    r"|підрозділ|подразделение|відділ|отдел|підприємство|предприятие|філія|филиал|склад|серія|серия|замовник|заказчик"
    r"|lieferant|werkstoff|standort|marke|farbe|fornecedor|proveedor|fournisseur|fornitore|dostawca|producent|marca|marque"
    r"|постачальник|поставщик|виробник|производитель|изготовитель|завод|марка|бренд|матер[іи]ал|партія|партия|місце|место"
    r"|оператор|механ[іи]к|майстер|мастер|слюсар|слесарь|рег[іи]он|місто|город|режим|середовище|среда|колір|цвет"
)
_NAMING = {"asset", "unit", "place", "site", "part", "detail", "type", "name", "id", "cause"}
_QUALITY = re.compile(
    r"left|right|front|rear|top|bottom|upper|lower|inner|outer|north|south|east|west|day|night|high|low|hot|cold|wet|dry"
    r"|light|heavy|small|large|old|indoors?|outdoors?|summer|winter|male|female|control|red|blue|steel"
)
EVERYDAY_WORDS = frozenset(("ok", "good", "active"))
_STILL = re.compile(r"still (?:on|in|going|fine|good|ok)|no damage|test (?:stopped|ended|terminated)|end of test")
_WORDS = re.compile(r"[^\W\d]+(?: [^\W\d]+)*")
_CODE = re.compile(r"[A-ZА-Я]{1,4}|[a-zа-я]")


def may_describe_the_unit(content: Content) -> bool:
    """Whether the header says so, or a value that is a side, a size or the like."""
    named = content.says(_DESCRIBES) or notions(content.heading.text) & _NAMING or not content.is_unknown
    return bool(named or any(map(_QUALITY.fullmatch, content.marks)))


def are_plain_words(content: Content) -> bool:
    """Two words that recur, or a few with no capitals. Names have capitals, and labels differ in their last letter."""
    marks = sorted(set(content.marks) - {""})
    cells = [str(cell) for cell in content.levels if cell is not None]
    if not (content.is_category and all(map(_WORDS.fullmatch, marks))) or all(map(_CODE.fullmatch, cells)):
        return False
    is_label = len({word[:-1] for word in marks}) == 1 and len(marks[0]) > 1
    return not is_label and (len(marks) == 2 or (2 < len(marks) < 6 and all(cell == cell.lower() for cell in cells)))


def tells_of_survival(remark: str) -> bool:
    """Whether a remark says that its unit had not failed, as "still running in May" and "did not fail" do."""
    found = [unaccented(word) for word in words(remark)]
    pairs = [" ".join(found[n : n + size]) for size in (2, 3) for n in range(len(found) - size + 1)]
    if any(_STILL.fullmatch(pair) or told(pair) is False for pair in pairs):
        return not any(told(word) for word in found) or any(told(p) is False and told(p.split()[-1]) for p in pairs)
    return False
