"""What headers mean, in the languages of cells/statuses.py.

Each word of a header stands for a notion, and a column is known by its notions in any order: "Mean time to repair"
and "Середній час ремонту" are both mean, time and repair.
"""

import re
from functools import cache

from xlreliability.cells.statuses import FAILURE_WORDS, NEGATIONS, SUSPENSION_WORDS
from xlreliability.cells.words import unaccented

_ITEM = (
    r"unit|part|item|component|equipment|asset|machine|device|element|assembly|specimen|pump|motor|engine|drive|bearing"
    r"|valve|fan|compressor|seal|детал\w*|вуз[ое]?л\w*|узел|узл\w*|обладнан\w*|устаткуван\w*|оборудован\w*"
    r"|[ек]?лемент\w*"
    r"|элемент\w*|компонент\w*|агрегат\w*|виріб|вироб[уиі]в?|издели\w*|об[ъ]?[єе]кт\w*|машин\w*|насос\w*|двигун\w*"
    r"|двигател\w*|підшипник\w*|подшипник\w*|частин\w*|част[ьие]й?|одиниц[яі]|единиц[аы]"
)
_NOTIONS = {
    "": r"of|to|the|a|an|in|at|on|for|per|or|and|by|is|has|was|did|each|one|until|till|before|since|from|so|far"
    r"|actual|current|observed|accumulated|elapsed|weibull|parameter|value|flag|indicator|code|first|whole|new|calendar"
    r"|до|на|в|у|з|із|зі|с|со|за|від|от|для|по|при|або|чи|или|і|и|та|одн\w+"
    r"|фактичн\w*|фактическ\w*|поточн\w*|текущ\w*|перш\w+|перв\w+|вейбул\w*|параметр\w*|коефіцієнт|коэффициент|ознака"
    r"|признак|код|факт|технічн\w*|техническ\w*|календарн\w*",
    "total": r"total|загальн\w*|общ\w+|сумарн\w*|суммарн\w*|всього|всего",
    "item": _ITEM,
    "units": r"units|parts|items|components|assets|machines|pumps|motors|lines|fleet|population|одиниць|единиц|шт|штук"
    r"|ліній|линий|парк",
    "name": r"names?|назва|назви|найменування|название|наименование|імя|имя",
    "kind": r"type|group|description|тип|вид|група|группа|опис|описание",
    "id": r"id|tag|serial|sn|позначення|обозначение",
    "number": r"number|no|nr|num|n|номер|число",
    "count": r"counts?|qty|quantity|quantities|freq|frequency|кількість|кільк|ксть|количество|кол|колво|частота",
    "time": r"times?|t|durations?|час|часу|время|времени|тривалість|длительность|продолжительность|термін|строк|срок",
    "life": r"life|lives|lifetimes?|lifespan|ttf|tbf|survival|ресурс\w*"
    r"|довговічність|долговечность|життя|жизни|безвідмовн\w*|безотказн\w*",
    "worked": r"runtime|uptime|напрацюван\w*|наробіт\w*|наработк\w*",
    "age": r"ages?|вік|возраст",
    "run": r"operating|operation|operational|operated|running|run|service|working|worked|work|use|active|робот\w*"
    r"|робоч\w*"
    r"|работ\w*|рабоч\w*|працю\w*|експлуатаці\w*|эксплуатаци\w*|служби|службы",
    "failure": rf"{FAILURE_WORDS}|відмов\w*|отказ\w*|поломк\w*|аварі\w*|авари\w*"
    r"|unplanned|corrective|позапланов\w*|внепланов\w*|непланов\w*",
    "event": r"events?|поді[яї]|событи[ея]",
    "status": r"status|state|condition|outcome|стан|статус|состояние",
    "result": r"result|результат|исход",
    "suspended": SUSPENSION_WORDS,
    "censor": r"censor|cens|censoring|цензура|цензурування|цензурирование",
    "not": NEGATIONS,
    "right": r"right|still|справа|ще|еще",
    "date": r"dates?|datetime|timestamp|дата|дати|даты",
    "start": r"install|installed|installation|start|started|commission\w*|fitted|встанов\w*|установ\w*|монтаж\w*"
    r"|введен\w*"
    r"|ввод\w*|пуск\w*|запуск\w*|почат\w*|начал\w*",
    "end": r"end|ended|removed|removal|last|seen|inspected|observation|знят\w*|снят\w*|демонтаж\w*|кін[ец]\w*"
    r"|кон[ец][ца]"
    r"|закінчен\w*|окончан\w*|спостережен\w*|наблюден\w*",
    "mean": r"mean|average|avg|середн\w*|средн\w*|сер|ср",
    "between": r"between|між|между",
    "mtbf": r"mtbfs?|mttf",
    "repair": r"repairs?|restore|restoration|mttr|ремонт\w*|відновлен\w*|восстановлен\w*",
    "alpha": r"alphas?|α|альфа",
    "shape": r"shapes?|beta|β|slope|форм[аиы]|бета",
    "b": r"b",
    "scale": r"scales?|eta|η|characteristic|масштаб\w*|характеристичн\w*|характеристическ\w*",
    "spare": r"spares?|reserve|standby|резерв\w*|запасн\w*|запчаст\w*|зіп|зип",
    "stock": r"stocks?|inventory|hand|held|holding|запас|запаси|запасы|склад\w*|залиш\w*|остат\w*|наявн\w*|наличи\w*"
    r"|зберіган\w*|хранен\w*|утриман\w*",
    "crew": r"crews?|teams|repairmen|repairers|бригад\w*|ремонтник\w*",
    "cost": r"costs?|price|loss|вартість|ціна|витрати|втрати|збит\w*|стоимость|цена|затраты|потери|ущерб",
    "idle": r"idle|downtime|простою|простій|простоя|простой",
    "lead": r"lead|delivery|supply|procurement|постач\w*|поставк\w*|доставк\w*",
    "planned": r"planned|preventive|preventative|scheduled|pm|планов\w*|профілакт\w*|профилакт\w*",
    "mode": r"modes?|causes?|mechanism|defect|damage|причин\w*",
    "stress": r"stress|strain|load|temp|temperature|celsius|fahrenheit|kelvin|volts?|voltage|kv|mpa|ksi|humidity|rh"
    r"|pressure|температур\w*|напруг\w*|напряжени\w*|навантажен\w*|нагрузк\w*",
    "replace": r"replacement|replace|maintenance|stop|outage|замін\w*|замен\w*|зупинк\w*|остановк\w*",
}
# Spanish, Portuguese, French, Italian, German and Polish, without accents.
_WESTERN = {
    "": r"de|del|da|do|dos|das|di|du|des|la|el|le|al|en|em|ate|hasta|avant|bis|zum|zur|der",
    "item": r"equipos?|equipamentos?|equipement|maquinas?|macchina|maschine|maszyna|componentes?|pieza|peca|bauteil"
    r"|unidade?|bombas?|pumpe|pompe?a?",
    "units": r"unidades|unites|stuck|sztuk",
    "kind": r"tipo|typ|art|grupo|groupe|gruppe|rodzaj",
    "number": r"numero|nummer|numer",
    "count": r"cantidad|quantidade|qtde?|quantite|nombre|effectif|quantita|anzahl|menge|haufigkeit|ilosc|liczba"
    r"|fre[cq]uencia",
    "time": r"tiempos?|tempos?|temps|zeit|zeiten|czas|duracion|duracao|duree|durata|dauer",
    "life": r"vida|vie|vita|lebensdauer|standzeit|trwalosc",
    "worked": r"laufzeit|betriebszeit|betriebsdauer",
    "age": r"edad|idade|alter|wiek",
    "run": r"uso|operacion|operacao|funcionamiento|funcionamento|fonctionnement"
    r"|funzionamento|servicio|betrieb|pracy|util",
    "event": r"evento|evenement|ereignis|zdarzenie",
    "status": r"estado|situacao|etat|statut|stato|zustand|stan",
    "censor": r"censura|zensierung|zensur|cenzura",
    "date": r"fecha|datum",
    "start": r"instalacion|instalacao|installazione|inicio|debut|inizio|beginn|einbau",
    "end": r"fin|fim|ende|ausbau|koniec",
    "repair": r"reparacion|reparo|conserto|reparation|riparazione|reparatur\w*|naprawy|ttr",
    "cost": r"costo|coste|custo|cout|kosten|koszt",
    "idle": r"parada|paro|arret|fermo|stillstand\w*|ausfalldauer|przestoju|down",
    "mode": r"modo|causa|ursache|ausfallart|ausfallursache|fehlerart|przyczyna",
    "stress": r"temperatura|temperatur|tension|tensao|spannung|carga",
}
_PATTERNS = {
    notion: re.compile(f"{spellings}|{_WESTERN.get(notion, spellings)}") for notion, spellings in _NOTIONS.items()
}

# A reading lists notions; `?` marks one that may be absent. One that starts with `~` is weak: it counts only where
# the cells bear it out and no other column has a firm reading. Words for the equipment may stand in any header.
_NAMES = ("item name? kind?", "name", "~kind", "~units", "~id")
_SHAPES = ("shape b?", "~b")
_REPAIR_TIMES = ("repair time? mean?", "~idle time? mean? failure?")
_MTBFS = (
    "mtbf",
    "mean life failure? time? run?",
    "mean worked between? failure?",
    "mean time between? failure? run?",
    "between failure time? worked? mean?",
)
_UNITS = ("units count? number? total? run? start?", "count total? run? start?", "~run number?", "~number")
READINGS = {
    "times": (
        "time total? run? between? failure? event? suspended? censor?",
        "status end time",
        "end age",
        "life time? run? failure? event? suspended?",
        "worked time? total? between? failure? suspended?",
        "age time? run? failure? event? suspended?",
    ),
    "failed": (
        "failure status? event?",
        "event status? kind?",
        "not suspended",
        "status",
    ),
    "suspended": ("suspended right? status?", "not failure", "right run", "~run"),
    # Headers under which a 1 means a failure to some people and a working unit to others.
    "censor": ("censor status? kind?", "run status", "failure suspended status?", "~result"),
    "counts": ("count units?", "units number?", "~number status"),
    "installed": ("start date? time? run?", "run date"),
    "failure_date": ("failure date? time?",),
    "last_seen": ("end date? time? run?", "suspended date", "censor date"),
    "part_names": _NAMES,
    "part_alphas": ("alpha",),
    "part_scales": ("scale life?",),
    "part_shapes": _SHAPES,
    "part_mtbfs": (*_MTBFS, "~worked failure"),
    "part_repair_times": _REPAIR_TIMES,
    "part_units": _UNITS,
    "part_ages": ("age mean? run?", "~worked total?"),
    "part_lead_times": ("lead time? spare?",),
    "part_planned_costs": ("planned cost total? replace? repair?", "~replace cost"),
    "part_failure_costs": ("failure cost total? replace? repair?",),
    "part_stocks": ("stock spare? count? number?", "spare count? number?"),
    "part_planned_times": ("planned time replace? repair? idle?", "planned replace", "planned idle"),
    "part_hours": ("run time?",),
    "group_names": _NAMES,
    "group_units": _UNITS,
    "group_spares": ("spare stock? count? number?", "stock count?"),
    "group_mtbfs": (*_MTBFS, "worked failure"),
    "group_repair_times": _REPAIR_TIMES,
    "group_crews": ("crew count? number? repair?",),
    "group_spare_costs": ("spare cost stock?", "stock cost"),
    "group_idle_costs": ("idle cost time?",),
}
ANYWHERE = frozenset(("item", "units"))


@cache
def notion(word: str) -> str:
    """What a word stands for: "" for one that says nothing, and the word in quotes for one that is not known."""
    return next((notion for notion, pattern in _PATTERNS.items() if pattern.fullmatch(unaccented(word))), f'"{word}"')


@cache
def parsed(reading: str) -> tuple[frozenset[str], frozenset[str]]:
    """The notions that a reading needs, and all that it allows."""
    notions = reading.removeprefix("~").split()
    needed = frozenset(notion for notion in notions if not notion.endswith("?"))
    return needed, ANYWHERE | {notion.removesuffix("?") for notion in notions}
