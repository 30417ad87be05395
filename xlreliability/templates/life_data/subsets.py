"""Each failure mode and each group with its own fit, and whether they overturn the pooled fit."""

from xlreliability.templates.kit import UNIT, Field, Sheet, Value, rows_of
from xlreliability.templates.kit.style import ANY_SIZE, NUMBER, TEXT, WHOLE
from xlreliability.templates.life_data.data import WHOLE_LOG
from xlreliability.templates.life_data.fit import pattern

LISTED = 20
SPLIT = "N([mode_count])+N([group_count])>0"
# Chances of a false alarm. Modes differ more often than not, while a group may be any column that the file had.
MODES_LEVEL, GROUPS_LEVEL = 0.05, 0.01
_KEYS = ("kind", "name", "failures", "suspensions", "scale", "shape", "shape_lower", "shape_upper")
_KEYS_AFTER = ("b10", "b10_lower", "b10_upper", "mean", "note")


def add(sheet: Sheet) -> None:
    def column(key: str, heading: str, form: str) -> Field:
        return Field(f"own_{key}", heading, f"=[@subsets.{key}]", form)

    mark = 'IF(AND(ISNUMBER([@subsets.scale]),[@subsets.note]<>""),"*","")'
    fields = [
        Field("title", "Mode or group", f'=PROPER([@subsets.kind])&": "&[@subsets.name]&{mark}', TEXT),
        Field("meaning", "Its shape means", "=[@judged.meaning]", TEXT),
        column("failures", "Failures", WHOLE),
        column("scale", f"Scale (η), {UNIT}", ANY_SIZE),
        column("shape", "Shape (β)", NUMBER),
        column("shape_lower", "β, lower bound", NUMBER),
        column("shape_upper", "β, upper bound", NUMBER),
        column("b10", f"B10, {UNIT}", ANY_SIZE),
        column("b10_lower", "B10, lower bound", ANY_SIZE),
        column("b10_upper", "B10, upper bound", ANY_SIZE),
    ]
    note = (
        f'=IF({SPLIT},"Adjusted likelihood bounds, or plain ones where marked *. Each mode is taken as if alone."'
        f'&IF([mode_count]+[group_count]>{LISTED}," These {LISTED} have the most failures.",""),'
        '"The log has none. Fill in Failure mode or Group on the Data sheet to fit each on its own.")'
    )
    shown = 'AND([problem]="",[@subsets.kind]<>"")'
    sheet.table("own", "Each failure mode and each group", LISTED, fields, note, when=shown)


def add_workings(sheet: Sheet) -> None:
    keys = (*_KEYS, *_KEYS_AFTER)
    call = f'LIFE_SUBSETS({WHOLE_LOG},confidence_level,"adjusted",{LISTED})'
    fits = Field("all", keys, rows_of(call, LISTED, "[split]=1"), NUMBER, columns=keys)
    sheet.table("subsets", "What LIFE_SUBSETS gives", LISTED, [fits])
    meaning = pattern("N([@subsets.failures])", "[@subsets.shape_lower]", "[@subsets.shape_upper]")
    wears = 'AND([@meaning]="wear-out",[@subsets.kind]=[differing])'
    fields = [
        Field("meaning", "Its shape means", f'=IF(N([@subsets.failures])=0,"no failures",{meaning})', TEXT),
        Field("wear", "Its lower bound, if it wears out", f'=IF({wears},[@subsets.shape_lower],"")'),
    ]
    sheet.table("judged", "What their shapes mean", LISTED, fields)

    def below(p: str, level: float) -> str:
        return f"=IF(ISNUMBER({p}),IF({p}<{level},1,0),0)"

    clearest = "=IF(COUNT([judged.wear])=0,0,MATCH(MAX([judged.wear]),[judged.wear],0))"
    sheet.values(
        "Whether they differ",
        [
            Value("split", "There are some (1 is yes)", f"=IF({SPLIT},[usable],0)", WHOLE),
            Value("modes_differ", "The modes do (1 is yes)", below("[modes_p]", MODES_LEVEL), WHOLE),
            Value("groups_differ", "The groups do (1 is yes)", below("[groups_p]", GROUPS_LEVEL), WHOLE),
            Value("differing", "The sentence tells of", '=IF([groups_differ]=1,"group","mode")', TEXT),
            Value("clearest", "The one that most clearly wears out", clearest, WHOLE),
            Value(
                "overturned",
                "The pooled fit is overturned",
                "=MAX([modes_differ],[groups_differ],[mixed_overturns])",
                WHOLE,
            ),
        ],
    )
