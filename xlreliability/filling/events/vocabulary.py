"""What the header of an event log's column speaks of, in SAP's and Maximo's field names and in a dozen languages.

Stems are sought anywhere in the header, since exports run words together: ACTFINISH, Störungsbeginn, machineID.
"""

import re
from functools import lru_cache

from xlreliability.cells.words import phrase, unaccented

_STEMS = {
    # What a row is about.
    "asset": r"asset|equip|\beq(?:pt|p|unr|num)?\b|machin|maschin|maquin|macchin|maszyn|makin|\bmesin|\bstroj|\b[ar]?ativo"
    r"|^activo|(?:del|id|codigo) activo|\banlage|gerat|urzadzen|apparat|attrezz|обладнан|устаткув|оборудован|машин"
    r"|верстат|стан(?:ок|ка)|агрегат|\bео\b|\bактив\b",
    "unit": r"\bunit|unidad|\bsystem|sistema|vehic|veicul|fahrzeug|pojazd|\bengine(?!er)|motor|truck|\bbus\b|aircraft"
    r"|\bvin\b|turbin|\bwtg|pump|bomba|compress|inverter|device|comput|station|\btag\b|serial|locomot|tractor|crane"
    r"|elevator|conveyor|generator|transformer|robot|\bpress\b|\bplaca|\bplate\b|\bob[jy]e[ck]t|\bnode|server|об[ъ]?[єе]кт"
    r"|насос|установк|технік[аи]|техник[аи]|інвентарн|инвентарн|автомоб|пристр|устройств|одиниц|единиц",
    "place": r"func\w* ?loc|\bf ?loc\b|tplnr|techn\w* platz|ubicacion tec|poste techn|local de inst|sede tecn"
    r"|те?хн\w* м[іе]с[тц]",
    "site": r"\bsite|\bplant[ae]?\b|\bline\b|\blin[eh]a\b|\blinie|\bligne|\blinia|\barea\b|location|\bwerk\b|\bfarm|factory"
    r"|depot|\bshop|\bsetor|\bsector|\bцех|дільниц|участок|\bліні|\bлини|площадк",
    "part": r"[ck]ompon|composant|\b(?:obj\w*)?parts?(?:code|no|num|name|id)?\b|assembl|sub ?system|subsistema|\bspare"
    r"|\bitem(?:num)?\b|bauteil|baugrupp|objektteil|\bteil\b|\bpie[cz][ea]s?\b|\bpecas?\b|repuesto|\bpezz|ricambi|\borgane"
    r"|\bczesc|podzespol|\bparca|\bmodul|oteil|bautl|компонент|детал|\bвуз[ол]|\bуз[ел]|[еэ]лемент|запчаст|складов",
    "order": r"order|\bwo|work|\bjob|maint|notif|\bmeld|auftrag|\bord(?:en|em|re|ine)|\bo[ts]\b|manten|manut|wartung|instandh"
    r"|interven|trabajo|travau|servi[cz]|activit|action|\btask|zlecen|obslug|bakim|\bpm|auart|qmart|\bevent|ereignis"
    r"|evenement|замовл|заказ|наряд|заявк|робіт|робот|работ|обслугов|обслужив|\bто\b|\bтоір|\bтоир|поді[яї]|событи",
    "failure": r"fail|malf|break ?d|fault|defe[ck]t|incident|outage|\btrip|storung|ausfall|panne|defaill|averia|avaria"
    r"|\bfall[ao]|falha|quebra|guast|awari|usterk|poruch|storing|ariza|kerusakan|\bausv[nb]|\bausb[s]|\bauzt[vb]|msaus"
    r"|відмов|отказ|авар|поломк|несправн|неисправн",
    "repair": r"repair|repar|ripara|instandsetz|napraw|onarim|\bm?ttr|ремонт",
    "stop": r"down(?!load)|\bstop|\bidle|stillst|\barret|\bparad[ao]|\bparo\b|\bfermo|przestoj|postoj|prostoj|durus"
    r"|immobilis|indispon|inactiv|прост[іо][йяюї]|зупин|останов",
    # What a column gives of it.
    "id": r"id\b|\bid|num\b|\bno\b|\bn[ro]?\b|number|nummer|numer|\b[ck]od|\btag\b|serial|equnr|номер|\bкод",
    "name": r"name|\bnom|descr|\bdesc|text|txt|bezeich|beschreib|denomin|nazwa|\bopis|назв|наймен|наимен|опис",
    "type": r"typ|\btip[oi]\b|kind|class|\bclase|[ck]ategor|\bcat\b|art\b(?<!start)(?<!part)|rodzaj|\bturu?\b|\bnatur|group|grup|model"
    r"|famil|\bjenis|\bdruh|\bsoort|\bвид|\bтип|категор|\bклас|груп|модел",
    "status": r"status|\bstate\b|estado|statut|\betat\b|\bstato\b|situac|статус|\bстан\b|состоян",
    "cause": r"caus|reason|\bmode\b|\bmodo\b|problem|symptom|damage|motivo|ursache|grund|schaden|przyczyn|причин",
    "detail": r"priori|severit|criti[ck]|techni[ck]|tecnic|operator|operador|mechanic|engineer|\bby\b|person|respons|crew|team"
    r"|shift|turno|schicht|cent(?:er|re|ro)|\bw?o?r?k?ctr|depart|vendor|supplier|manufact|fabric|hersteller|comment|remark"
    r"|\bnotes?\b|observ|currency|moneda|\bcount\b|quantit|\bqty|\byear\b|\bmonth\b|\bweek\b|quarter|resolution|solution"
    r"|planner|owner|kostenstelle|пріоритет|приоритет|викона[вн]|исполнител|відповідал|ответствен|\bзміна|\bсмена|бригад"
    r"|примітк|примечан|кількіст|количеств",
    "date": r"dat[aeu]|\bdt\b|stamp|fecha|tarih|tanggal|\bwhen\b|дат[аиы]",
    "time": r"time|(?<=[a-z]) t$|zeit|\bhora\b|\bheure\b|\bora\b|\btemp[os]|tiempo|\bczas|godzina|\bsaat|\btijd|\bcas\b|\bчас|врем",
    "duration": r"\bdur|dauer|trwani|\bsure|length|elapsed|\bm?ttr|auszt|тривал|длительн|продолжительн",
    "age": r"\bage\b|\balter\b|\be?dad\b|\bidade|\bwiek|cumul|acumul|\bвік\b|возраст|накопи[чт]|накопл",
    "meter": r"(?<!para)(?<!dia)meter|odomet|horomet|horimet|\breading|mileage|\bsm[ur]\b|counter|zahler|compteur|contador"
    r"|licznik|kilometra|przebieg|betriebsst|лічильник|счетчик|мото|пробіг|пробег|напрацюв|наработк|показан|одометр",
    "gap": r"between|\b[mt]?tbf|\bttf|\bgaps?\b|inter ?arriv|interval|since (?:last|prev)|\bentre\b|zwischen|\bміж|между|\blife",
    "cost": r"[ck]ost|\bcout|\bcusto|koszt|maliyet|biaya|naklad|amount|importe|\bvalor|montant|expens|spend|\bgasto|price"
    r"|preis|\bprix|\bpre[cz]|вартіст|стоимост|витрат|затрат|\bсум+а|\bціна|\bцена",
    # Which one of several.
    "start": r"start|\bstrt|begin|\bfrom\b|anfang|\bvon\b|\bini[cz]|debut|desde|\bod\b|poczat|rozpocz|basla|mulai|zacat|occur"
    r"|ocorr|\bausvn|auztv|[gt]s?tr[ip]\b|time on\b|почат|начал|виникн|возникн",
    "end": r"(?<![a-z])end(?!er[e])|end(?:e|date|time)?\b(?<!pend)(?<!tend)|finish|\bfin(?:al|e)?\b|\bfim\b|\bto$|\bbis\b|until"
    r"|hasta|termin[oe]|compl|restor|resol[vu][ec]|repaired|fixed|cleared|return|restart|back|\bup\b|conclu|koniec|zakoncz"
    r"|bitis|selesai|konec|\beind|remise|\bausbs|auztb|[gt]l?[et]tr[ip]\b|time off\b|кін[ец]|кон[ец][цa-я]|закінч|оконч|заверш"
    r"|відновл|восстановл|усун|устран|\bпуск|запуск",
    "closed": r"clos|cierre|cerrad|fechamento|encerr|clotur|abschl|chius|zamkn|\bteco|закри|закры",
    "reported": r"report|notif|creat|open|raised|request|logged|\bmeld|angelegt|erfass|aviso|abert|apert|criac|zglosz|qmdat"
    r"|erdat|заявк|повідом|сообщ|створ|созда|реєстр|регистр",
    "actual": r"\bact(?:ual|start|fin|lab|mat|tool|serv|tot|cost|\b)|\bist|\breal|\breel|effett|rzeczyw|факт",
    "total": r"\btot|total|gesamt|\bsum|\brazem|загальн|\bобщ|всього|всего|разом|итого",
    "share": r"lab[o]?u?r|lab ?cost|material|mat ?cost|tool|serv|misc|contract|mano de obra|mao de obra|main d ?oeuvre|lohn"
    r"|\bman ?h|\bwages|матер[іи]ал|трудо",
    "planned": r"\bplan(?!t)|sched|\bsched|prevent|\bprevi[su]|program|geplant|\bплан|профіла|профила",
    "expected": r"\bdue|targ|\best(?:im|dur|lab|mat|\b)|budget|\bnext|required|deadline|expect|\bsla\b|\bsoll|orcad|presup"
    r"|\bunit (?:cost|price)|\brate\b|\bper\b|\bloss|\blost|наступн|следующ|\bтермін|\bсрок",
    "basic": r"\bbas(?:ic)?\b|\bbsc|\beck|базис",
    "history": r"install(?!ac)|instala[cd]\w+$|commission|purchas|acqui|aquisi|warrant|\blast\b|previous|updat|modif|changed?\b"
    r"|einbau|inbetrieb|mise en service|встановл|введен|\bввод|монтаж|змінен|изменен",
}
_PATTERNS = {notion: re.compile(stems) for notion, stems in _STEMS.items()}
_UNPLANNED = re.compile(r"\b(?:un|non ?|not |no |nao |не ?|поза|вне)(?:plan|sched|program|план)\w*|cor+e[ck]?tiv\w*")

# A column under any header names parts where it holds such words.
PART_NAME = re.compile(
    r"(?:comp(?:onent)?|part|seal|bearing|belt|gear ?box|coupling|impeller|shaft|hose|filter|brake|chain|battery|tyre|tire"
    r"|gasket|blade|roller|sensor|lager|dichtung|rodamiento|rolamento|roulement|підшипник|подшипник|ущільнення|уплотнение"
    r"|сальник|муфта|ремінь|ремень)s?(?: \w{1,2})?"
)
CANCELLED = re.compile(
    r"\b(?:can|cancel\w*|dlfl|dlt|void\w*|rejected|deleted|duplicate|storniert|an+ul\w+|скасован\w*|отменен\w*)\b"
)


def plain(text: str) -> str:
    """The words of a header or a name, in lower case and without accents."""
    return unaccented(phrase(text)).replace("ł", "l").replace("ı", "i")


@lru_cache(maxsize=4096)
def notions(header: str) -> frozenset[str]:
    """All that a header speaks of: "Malfunct. start" of a failure and a start."""
    text = _UNPLANNED.sub("failure", plain(header))
    return frozenset(notion for notion, pattern in _PATTERNS.items() if pattern.search(text))
