"""Pieces of formula that put numbers into sentences, in the reader's own number format."""

# Stands for the input `time_unit` in any text, and inside a formula's strings.
UNIT = "[time_unit]"
_LONGEST_STRING = 240


def quoted(text: str) -> str:
    """`text` as a formula's string, or as several joined, since Excel allows none over 255 characters."""
    cut = text.rfind(" ", 1, _LONGEST_STRING) if len(text) > _LONGEST_STRING else -1
    return f"{quoted(text[:cut])}&{quoted(text[cut:])}" if cut > 0 else '"' + text.replace('"', '""') + '"'


def amount(x: str) -> str:
    """A number of 0 or more, to three significant digits or to the unit; with an exponent if it is far from 1."""
    power = f"INT(LOG10({x}))"
    return f'IF({x}=0,"0",IF(ABS({power}-3)>8,FIXED({x}/10^{power},2)&"E"&{power},FIXED({x},MAX(0,2-{power}))))'


def duration(x: str) -> str:
    """A time with its unit, such as `350 km` or `26,300 h (3.0 years)`."""
    return f'{amount(x)}&" "&time_unit&{in_calendar(x)}'


def in_calendar(x: str) -> str:
    """A long time once more, in days or years. It is empty for a short one, and for a unit such as km."""
    hours = f"N({x})*[hours_in_unit]"
    days = f'IF(AND({hours}>=240,[hours_in_unit]<24)," ("&FIXED({hours}/24,0)&" days)","")'
    years = f'" ("&FIXED({hours}/8760,IF({hours}<876000,1,0))&" years)"'
    return f"IF(AND({hours}>=17520,[hours_in_unit]<8760),{years},{days})"


def money(x: str) -> str:
    """A sum of 0 or more, with cents only where they matter."""
    return f"FIXED({x},IF({x}<10,2,0))"


def percent(x: str) -> str:
    """A share to a tenth of a percent, which never rounds to a certainty."""
    return f'IF({x}<0.0005,"under "&FIXED(0.1,1),IF({x}>=0.9995,"over "&FIXED(99.9,1),FIXED(100*{x},1)))&"%"'


def typed_percent(x: str) -> str:
    """A share that the user typed, with the digits that they gave."""
    return f'ROUND(100*{x},8)&"%"'


def counted(n: str, noun: str) -> str:
    """Such as `1 spare` or `3 spares`."""
    return f'FIXED({n},0)&IF({n}=1," {noun}"," {noun}s")'
