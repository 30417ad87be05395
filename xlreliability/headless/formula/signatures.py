"""How Excel's built-in functions take ranges, which decides what an old-style formula means.

A formula that was not entered as an array formula or a spill takes one cell from a range wherever one value is
expected: the cell in its own row or column. Each letter of a signature describes an argument:

    V  one value
    R  a range, whole; but operators inside it still take one cell, as in =SUM(A1:A9*2)
    A  an array, worked out in full

The letters after a `|` repeat. A function that is not listed takes single values only.
"""

from itertools import chain, cycle, islice

_SIGNATURES = {
    "|R": """AND AREAS AVEDEV AVERAGE AVERAGEA COLUMN CONCAT COUNT COUNTA COUNTBLANK DAVERAGE DCOUNT DCOUNTA DEVSQ
        DGET DMAX DMIN DPRODUCT DSTDEV DSTDEVP DSUM DVAR DVARP FORMULATEXT GCD GEOMEAN GETPIVOTDATA HARMEAN IMPRODUCT
        IMSUM ISFORMULA ISREF KURT LCM MAX MAXA MEDIAN MIN MINA MULTINOMIAL N OR PRODUCT ROW SHEET SHEETS SKEW SKEW.P
        STDEV STDEV.P STDEV.S STDEVA STDEVP STDEVPA SUM SUMSQ T VAR VAR.P VAR.S VARA VARP VARPA XOR""",
    "|A": """ARRAYTOTEXT CHISQ.TEST CHITEST CHOOSECOLS CHOOSEROWS COLUMNS CORREL COVAR COVARIANCE.P COVARIANCE.S DROP
        EXPAND F.TEST FILTER FREQUENCY FTEST GROUPBY GROWTH HSTACK INTERCEPT LINEST LOGEST MDETERM MINVERSE MMULT MODE
        MODE.MULT MODE.SNGL PEARSON PERCENTOF PIVOTBY ROWS RSQ SLOPE SORT SORTBY STEYX SUMPRODUCT SUMX2MY2 SUMX2PY2
        SUMXMY2 TAKE TEXTSPLIT TOCOL TOROW TRANSPOSE TREND TRIMRANGE UNIQUE VSTACK WRAPCOLS WRAPROWS""",
    "R|V": """LARGE OFFSET PERCENTILE PERCENTILE.EXC PERCENTILE.INC PERCENTRANK PERCENTRANK.EXC PERCENTRANK.INC
        QUARTILE QUARTILE.EXC QUARTILE.INC SMALL TRIMMEAN Z.TEST ZTEST""",
    "A|V": "INDEX IRR MIRR",
    "V|R": "CELL CHOOSE IF NPV SUBTOTAL",
    "V|A": "FORECAST FORECAST.ETS FORECAST.LINEAR FVSCHEDULE LOOKUP XNPV",
    "VR|V": "HLOOKUP MATCH RANK RANK.AVG RANK.EQ VLOOKUP",
    "VA|V": "TEXTAFTER TEXTBEFORE XMATCH",
    "VAAR|V": "XLOOKUP",
    "AA|V": "PROB T.TEST TTEST XIRR",
    "RV|R": "AVERAGEIF SUMIF TEXTJOIN",
    "|RV": "COUNTIFS COUNTIF",
    "R|RV": "AVERAGEIFS MAXIFS MINIFS SUMIFS",
    "|VR": "IFS",
    "VV|R": "NETWORKDAYS WORKDAY",
    "VVA|R": "AGGREGATE",
    "VVV|R": "NETWORKDAYS.INTL SERIESSUM WORKDAY.INTL",
}
_BY_NAME = {name: signature for signature, names in _SIGNATURES.items() for name in names.split()}


def names(text: str) -> frozenset[str]:
    return frozenset(text.split())


RETURN_ARRAYS = names(
    """CHOOSECOLS CHOOSEROWS DROP EXPAND FILTER FREQUENCY GROWTH HSTACK LINEST LOGEST MINVERSE MMULT MODE.MULT MUNIT
    RANDARRAY SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRANSPOSE TREND UNIQUE VSTACK WRAPCOLS WRAPROWS"""
)
RETURN_REFERENCES = names("INDEX INDIRECT OFFSET XLOOKUP")
CHOOSERS = names("CHOOSE IF IFS")  # they return one of their R arguments as it is
CHOOSE_BY_ELEMENT = names("CHOOSE IFS")  # given an array to choose by, they spread their other arguments too
TAKE_ARRAYS_AS_VALUES = RETURN_ARRAYS | names("IF IFERROR IFNA TYPE")  # the calculator needs no help with these
CATCH_ERRORS = names("ERROR.TYPE IFERROR ISERR ISERROR ISNUMBER ISTEXT TYPE")
# The calculator turns an error in place of their table into another error. The number is the table's argument.
# Fault: error-as-table.
READ_TABLES = {"INDEX": 0, "ROWS": 0, "COLUMNS": 0, "MATCH": 1, "VLOOKUP": 1, "HLOOKUP": 1}
# They search a whole column faster in its short spelling, and find the same.
SEARCH_COLUMNS = names("MATCH VLOOKUP")
# Any number of ranges mean the same to these, so a union or a reference across sheets can be listed part by part.
TAKE_LISTS = names(
    """AND AVEDEV AVERAGE AVERAGEA CONCAT COUNT COUNTA DEVSQ GEOMEAN HARMEAN HSTACK KURT MAX MAXA MEDIAN MIN MINA OR
    PRODUCT SKEW STDEV STDEV.P STDEV.S STDEVA STDEVP STDEVPA SUBTOTAL SUM SUMSQ VAR VAR.P VAR.S VARA VARP VARPA VSTACK
    XOR"""
)
# They began in the Analysis ToolPak, and give #VALUE! for a range where one value belongs.
REFUSE_RANGES = names(
    """CONVERT CUMIPMT CUMPRINC DELTA EDATE EFFECT EOMONTH ERF ERF.PRECISE ERFC ERFC.PRECISE FACTDOUBLE FVSCHEDULE
    GESTEP ISEVEN ISODD MROUND NETWORKDAYS NOMINAL QUOTIENT RANDBETWEEN SQRTPI WEEKNUM WORKDAY XIRR XNPV YEARFRAC"""
)
# They pass over text in a range, but read text that is typed as an argument, or fail on it.
TAKE_NUMBERS = TAKE_LISTS - names("AND CONCAT COUNTA HSTACK OR SUBTOTAL VSTACK XOR") | names(
    "MODE MODE.MULT MODE.SNGL SKEW.P"
)
TAKE_CONDITIONS = names("IF IFS NOT")
# Their single values need not be numbers.
TAKE_ANY_VALUE = TAKE_CONDITIONS | names(
    """ARABIC CELL DECIMAL ERROR.TYPE IFERROR IFNA INDIRECT ISBLANK ISERR ISERROR ISLOGICAL ISNA ISNONTEXT
    ISNUMBER ISTEXT SWITCH"""
)
RETURN_TEXT = names(
    """CLEAN CONCAT CONCATENATE DOLLAR FIXED LEFT LOWER MID PROPER REPLACE REPT RIGHT SUBSTITUTE T TEXT TEXTAFTER
    TEXTBEFORE TEXTJOIN TEXTSPLIT TRIM UPPER"""
)
RETURN_CELLS = RETURN_REFERENCES | RETURN_ARRAYS | names("ANCHORARRAY HLOOKUP LOOKUP VLOOKUP")
PASS_ON = CHOOSERS | names("IFERROR IFNA LET SINGLE SWITCH")  # their result is one of their arguments
VOLATILE = names("CELL INFO NOW RAND RANDARRAY RANDBETWEEN TODAY")  # their result is not fixed by the workbook
# They look at where their first argument lies, and need not read its cells.
LOCATE = names("CELL COLUMN COLUMNS INDEX ISREF OFFSET ROW ROWS")


def argument_classes(function: str, count: int) -> list[str]:
    """V, R or A for each of the first `count` arguments."""
    first, _, repeated = _BY_NAME.get(function, "|V").partition("|")
    return list(islice(chain(first, cycle(repeated)), count))
