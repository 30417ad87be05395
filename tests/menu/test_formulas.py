import pytest

from xlreliability.menu.formulas import called, is_one_call, references

CALC = "ORG.XLRELIABILITY.FUNCTIONS."


@pytest.mark.parametrize(
    ("formula", "found"),
    [
        ('=IF(A1="B2",$C$3:D9,1.5E+3)+TRUE+#N/A', [("S", "A1"), ("S", "$C$3:D9")]),
        (
            "='It''s (1)'!A:A+Насос!B2+v1.2!C3+my.name",
            [("It's (1)", "A:A"), ("Насос", "B2"), ("v1.2", "C3"), ("S", "my.name")],
        ),
        (f"={CALC}LIFE_P($'It''s'.A1:B2;$Насос.$B$2)", [("It's", "A1:B2"), ("Насос", "$B$2")]),
        ("=SUM(Log[[#All],[t (h)]],Log[t])", [("S", "Log[[#All],[t (h)]]"), ("S", "Log[t]")]),
    ],
)
def test_references_in_either_spelling(formula, found):
    assert references(formula, "S") == found


def test_calls_lose_their_prefixes():
    assert called(f"=if('C:\\a.xlam'!LIFE_P(1),{CALC}LIFE_AT(2),\"NA()\")") == ["IF", "LIFE_P", "LIFE_AT"]


@pytest.mark.parametrize(
    ("formula", "is_one"),
    [
        ('=WEIBULL_P((A1+1),SUM(2),")")', True),
        (f"{{={CALC}WEIBULL_P(A1:A2;1;1)}}", True),
        ("=WEIBULL_P(1,2,3)*(2)", False),
        ("=WEIBULL_P(1,2,3)+WEIBULL_P(1,2,3)", False),
        ("=TRANSPOSE(WEIBULL_P(A1:A2,2,3))", False),
        ("", False),
    ],
)
def test_one_call(formula, is_one):
    assert is_one_call(formula) == is_one
