"""What the header of an event log's column speaks of, in SAP's and Maximo's field names and in a dozen languages.

Stems are sought anywhere in the header, since exports run words together: ACTFINISH, Störungsbeginn, machineID.
"""

import re
from functools import lru_cache

from xlreliability.cells.words import phrase, unaccented

# Regular expressions, apart by spaces. An underscore stands for a space.
_STEMS = {
    # What a row is about.
    "asset": r"""
        asset equip(?!e\b) \beq(?:pt|p|unr|num)?\b machin maschin maquin macchin maszyn makin \bmesin \bstroj \bativo
        ^activo (?:del|id|codigo)_activo \banlage gerat urzadzen apparat attrezz обладнан устаткув оборудован машин
        верстат стан(?:ок|ка) агрегат \bео\b \bактив\b 设备 設備
    """,
    "unit": r"""
        \bunit unidad \bsystem sistema vehic veicul fahrzeug pojazd \bengine(?!er) motor truck \bbus\b aircraft \bvin\b
        turbin \bwtg pump bomba compress inverter device comput station \btag\b serial locomot tractor crane elevator
        conveyor generator transformer robot \btool\b \bpress\b \bplaca \bplate\b \bob[jy]e[ck]t \bnode server
        \btrain(?:set)?\b \brake\b wagon
        об[ъ]?[єе]кт насос установк технік[аи] техник[аи] \b[іи]нв\b \binv(?:entory|entar\w*)?_(?:no|nr|num)
        \bfleet_(?:no|num|id) \bрег\w*_no інвентарн инвентарн автомоб пристр устройств одиниц единиц
    """,
    "place": r"""
        func\w*_?loc \bf_?loc\b tplnr techn\w*_platz ubicacion_tec poste_techn local_de_inst sede_tecn
        те?хн\w*_м[іе]с[тц]
    """,
    "site": r"""
        \bsite \bplant[ae]?\b \bline\b \blin[eh]a\b \blinie \bligne \blinia \barea\b location \bwerk\b \bfarm factory
        depot \bshop \bsetor \bsector \bцех дільниц участок \bліні \bлини площадк
    """,
    "part": r"""
        [ck]ompon composant \b(?:obj\w*)?parts?(?:code|no|num|name|id)?\b assembl sub_?system subsistema \bspare
        \bitem(?:num)?\b bauteil baugrupp objektteil \bteil\b \bpie[cz][ea]s?\b \bpecas?\b repuesto \bpezz ricambi
        \borgane \bczesc podzespol \bparca \bmodul oteil bautl компонент детал \bвуз[ол] \bуз[ел] [еэ]лемент запчаст
        складов 部件 零件 部品
    """,
    "order": r"""
        order \bwo work \bjob maint notif \bmeld auftrag \bord(?:en|em|re|ine) \bo[ts]\b manten manut wartung instandh
        interven trabajo travau servi[cz] activit action \btask zlecen obslug bakim \bpm auart qmart \bevent ereignis
        evenement замовл заказ наряд заявк робіт робот работ обслугов обслужив \bто\b \bтоір \bтоир поді[яї] событи
        \baviso \bavis\b \bnota\b
    """,
    "failure": r"""
        fail malf break_?d fault defe[ck]t incident outage \btrip storung ausfall panne defaill averia avaria \bfall[ao]
        falha quebra guast awari usterk poruch storing ariza kerusakan \bausv[nb] \bausbs \bauzt[vb] msaus відмов отказ
        авар поломк несправн неисправн 故障
    """,
    "repair": r"repair repar ripara instandsetz napraw onarim \bm?ttr ремонт",
    "stop": r"""
        down(?!load) (?:hours?|hrs|min\w*|time)_lost lost_(?:hours?|hrs|min\w*|time) \bstop \bidle stillst \barret
        \bparad[ao] \bparo\b \bfermo przestoj postoj prostoj durus immobilis indispon inactiv прост[іо][йяюї] зупин
        останов 停机 停機
    """,
    # What a column gives of it.
    "id": r"id\b \bident num\b \bno\b \bn[ro]?\b number nummer numer \b[ck]od \btag\b serial equnr номер \bкод",
    "name": r"name \bnom descr \bdesc text txt bezeich beschreib denomin nazwa \bopis назв наймен наимен опис",
    "type": r"""
        typ \btip[oi]\b kind class \bclase [ck]ategor \bcat\b art\b(?<!start)(?<!part) rodzaj \bturu?\b \bnatur group
        grup model famil \bjenis \bdruh \bsoort \bвид \bтип категор \bклас груп модел 类型 類型
    """,
    "status": r"status \bstate\b estado statut \betat\b \bstato\b situac статус \bстан\b состоян",
    "cause": r"caus reason \bmode\b \bmodo\b problem symptom damage motivo ursache grund schaden przyczyn причин",
    "detail": r"""
        priori severit criti[ck] techni[ck] tecnic operator operador mechanic engineer \bby\b person respons crew team
        shift turno schicht cent(?:er|re|ro) \bw?o?r?k?ctr depart vendor supplier manufact fabric hersteller comment
        remark \bnotes?\b observ currency moneda \bcount\b quantit \bqty \byear\b \bmonth\b \bweek\b quarter \bsolution
        planner owner kostenstelle пріоритет приоритет викона[вн] исполнител відповідал ответствен \bзміна \bсмена
        бригад примітк примечан кількіст количеств
    """,
    "date": r"dat[aeu] \bdt\b stamp fecha tarih tanggal \bausvn \bausbs \b[eg][ls]tr[ip]\b \bwhen\b дат[аиы] 日期",
    "time": r"""
        time (?<=[a-z])_t$ zeit \bhora\b \bheure\b \bora\b \btemp[os] tiempo \bczas godzina \bsaat \btijd \bcas\b \bчас
        врем \bauzt[vb]
    """,
    "duration": r"\bdur dauer trwani \bsure length elapsed \bm?ttr auszt тривал длительн продолжительн",
    "age": r"\bage\b \balter\b \be?dad\b \bidade \bwiek cumul acumul \bвік\b возраст накопи[чт] накопл",
    "meter": r"""
        (?<!para)(?<!dia)meter odomet horomet horimet \breading mileage \bsm[ur]\b counter zahler compteur contador
        licznik kilometra przebieg betriebsst лічильник счетчик мото пробіг пробег напрацюв наработк показан одометр
    """,
    "gap": r"""
        between \b[mt]?tbf \bttf \bgaps?\b inter_?arriv interval since_(?:last|prev) \bentre\b zwischen \bміж между
        \blife to_fail (?:на|до)_(?:відмов|отказ)
    """,
    "cost": r"""
        [ck]ost tot_?sum \bcout \bcusto(?!m) koszt maliyet biaya naklad amount importe \bvalor montant expens spend
        \bgasto price preis \bprix \bpre[cz] вартіст стоимост витрат затрат \bсум+а \bціна \bцена
    """,
    # Which one of several.
    "start": r"""
        start \bstrt begin \bfrom\b anfang \bvon\b \bini[cz] debut desde \bod\b poczat rozpocz basla mulai zacat occur
        ocorr \bausvn auztv [gt]s?tr[ip]\b time_on\b почат начал виникн возникн
    """,
    "end": r"""
        (?<![a-z])end(?!er[e]) end(?:e|date|time)?\b(?<!pend)(?<!tend) finish \bfin(?:al|e)?\b \bfim\b \bto$ \bbis\b
        until hasta termin[oe] compl(?!ain) repaired fixed cleared return restart \bback\b \bup\b conclu koniec zakoncz
        bitis selesai konec \beind remise \bausbs auztb [gt]l?[et]tr[ip]\b time_off\b кін[ец] конец конц закінч оконч
        заверш \bпуск запуск
    """,
    "restoration": r"restor resol[vu][ect] відновл восстановл усун устран",
    "closed": r"clos cierre cerrad fechamento encerr clotur abschl chius zamkn \bteco закри закры",
    "reported": r"""
        report notif creat open raised request logged \bmeld angelegt erfass aviso abert apert criac zglosz qmdat erdat
        заявк повідом сообщ створ созда реєстр регистр
    """,
    "actual": r"\bact(?:ual|start|fin|lab|mat|tool|serv|tot|cost|\b) \bist \breal \breel effett rzeczyw факт",
    "total": r"\btot total gesamt \bsum \brazem загальн \bобщ всього всего разом итого",
    "share": r"""
        labou?r lab_?cost material mat_?cost tool_?cost serv\w*_?cost cost\w*_(?:serv|tool) misc contract mano_de_obra
        mao_de_obra main_d_?oeuvre lohn \bman_?h \bwages матер[іи]ал трудо
    """,
    "planned": r"\bplan(?!t) sched \bsched prevent \bprevi[su] program geplant \bплан профіла профила",
    "expected": r"""
        \bdue targ \best(?:im|dur|lab|mat|\b) budget \bnext required deadline expect \bsla\b \bsoll orcad presup
        \bunit_(?:cost|price) \brate\b \bper\b \bloss lost_(?:prod|rev|sale) наступн следующ \bтермін \bсрок
    """,
    "basic": r"\bbas(?:ic)?\b \bbsc \beck базис",
    "history": r"""
        install(?!ac) instala[cd]\w+$ commission purchas acqui aquisi warrant \blast\b previous updat modif change
        einbau inbetrieb mise_en_service встановл введен \bввод монтаж змінен изменен
    """,
}
_PATTERNS = {notion: re.compile("|".join(stems.split()).replace("_", " ")) for notion, stems in _STEMS.items()}
_UNPLANNED = re.compile(r"\b(?:un|non ?|not |no |nao |не ?|поза|вне)(?:plan|sched|program|план)\w*|cor+e[ck]?t+iv\w*")

# A column under any header names parts where it holds such words.
PART_NAME = re.compile(
    r"(?:comp(?:onent)?(?= \d)|part|seal|bearing|belt|gear ?box|coupling|impeller|shaft|hose|filter|brake|chain|battery"
    r"|tyre|tire|gasket|blade|roller|sensor|lager|dichtung|rodamiento|rolamento|roulement|підшипник|подшипник"
    r"|ущільнення|уплотнение|сальник|муфта|ремінь|ремень)s?(?: \w{1,2})?"
)
# Among the reasons for stops, these show that not all are failures. So does a bare "Breakdown" beside others.
NO_FAILURE = re.compile(
    r"^(?:routine |general )?(?:maint\w*|manten\w*|manut\w*|wartung|service|то|обслуговування|обслуживание)$"
    r"|delay|change ?over|set ?up|weather|\brain\b|lunch|\bbreak$|meeting|training|wait|shortage|standby|\bidle|refuel"
    r"|shift change|holiday|\bno (?:material|operator|order|demand)|rust(?:en|zeit)|limpe?[zi]|\bespera|falta de"
    r"|attente|переналад|переналаг|очікуван|ожидан|відсутн|отсутств"
)
STOPPED = frozenset(("down", "idle", "stopped", "standby"))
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
    found = {notion for notion, pattern in _PATTERNS.items() if pattern.search(text)}
    if "place" in found:  # "Ubicación técnica" names no technician
        found -= {"detail", "history"}
    return frozenset(found | {"end"} if "restoration" in found else found)
