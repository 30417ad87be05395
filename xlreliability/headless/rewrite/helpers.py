"""The Python functions that rewritten formulas call, each with its contract. runtime/ implements them.

`caller` stands for three arguments, the calling cell's sheet, row and column. A `key` is text that names a range.
Besides these, our own functions are called as `NAME(caller,…)` and the supplied built-ins as `_X_NAME(caller,…)`.
With `NO_CALLER_SUFFIX` after its name, either kind is called without a caller.
"""

import re

SUPPLIED_PREFIX = "_X_"  # leaves the calculator's own function under its name
NO_CALLER_SUFFIX = "_"
# Begins a key, which goes on with the sheet's number, `!` and the range. It is ASCII, since one wider character would
# double the memory that a whole sheet's XML takes.
RANGE_KEY = "\x7f@"

CONTRACTS = {
    # Arrays
    "_KEEP(caller,array)": "keeps the result of an array formula or spill, and gives its first value",
    "_PART(sheet,top,left,row,column,first)": "one further value of the array kept at top, left, whose cell is first",
    "_FIRST(caller,array)": "the first value, which is all that a plain formula shows; the rest is warned of",
    "_EACH(name,classes,…)": "the calculator's own function, applied to each element",
    "_ROWS(text)": "the row numbers of an address such as 1:9",
    "_BLANK()": "an omitted argument",
    # Errors
    "_FAIL(caller,code,reason)": "an error that Excel gives too",
    "_REFUSE(caller,code,reason)": "marks the caller as not calculated",
    "_WATCH(caller,value)": "the value; notes a failure of the calculator's in it, which IFERROR is about to hide",
    "_GAP(caller)": "#N/A as a gap in a chart, which the report does not list",
    # Excel's 15 digits, coercion and collation
    "_SNAP(result,term)": "the result of a last addition or subtraction, or 0 where it is only the term's rounding",
    "_TEXT(value)": "a number as the text that & joins",
    "_COMPARABLE(value)": "a number at 15 digits, or text in a form that sorts by the alphabet",
    "_LOW(number)": "the least double that has the same 15 digits",
    "_HIGH(number)": "the greatest double that has the same 15 digits",
    "_IS_NON_ASCII(value)": "whether it is text that the calculator cannot compare in any case",
    "_SPELLING(range,text)": "the text in the letter case that the range has it in, or FALSE if in several",
    "_NUMBER(caller,value)": "text coerced to a number",
    "_LOGICAL(value)": "the text TRUE or FALSE coerced to a logical value",
    # The range cache
    "_CACHE(key,empty_rows,range)": "keeps the range, which goes on for some empty rows, and gives its key",
    "_CACHED(key)": "the key if its range is kept, or else #N/A",
    "_TOP(key,rows)": "a key for the first rows of a kept range",
    # Dynamic references
    "_INDIRECT(caller,is_read,text,a1)": "the text as a plain address; notes which cells the caller reaches",
    "_OFFSET(caller,is_read,sheet,top,left,height,width,rows,…)": "rows; notes which cells the caller reaches",
    "_ANYWHERE(caller,value)": "the value; notes that the caller may reach any cell",
    "_FORMULA(caller,key,each,whether)": "the formula of the first cell or of each, or whether there is one",
    "_KEY(sheet,top,left,height,width)": "the key of these cells, or FALSE where one of the numbers is an error",
    "_TEXT_KEY(address)": "the key of the address that _INDIRECT gave, or FALSE",
    "_IS_COLUMNS(key)": "whether the key names whole columns",
    "_IN_USE(key)": "the key's address, down to the last row in use",
    "_LEFT_OFF(key)": "how many rows that address leaves off",
}


def contracts_in(rewritten: str) -> list[str]:
    """A line for each helper that a rewritten formula calls."""
    called = set(re.findall(r"\b_[A-Z_]+(?=\()", rewritten))
    return [f"{call}: {contract}" for call, contract in CONTRACTS.items() if call.partition("(")[0] in called]
