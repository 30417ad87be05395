"""The layout kit that every template is built on.

A template adds sheets to a `Book`, and blocks to each `Sheet` from the top down; it never names a cell. Whatever it
places has a key, and formulas and charts refer to keys, in any order and from any sheet:

    [scale]          a `Value`
    [curve.t]        the column `t` of the table `curve`; a data table's columns go by their defined names
    [curve.t:3]      its third row
    [@curve.t]       its cell in the row being written, and [^curve.t] the one above
    [t], [@t]        the same within the table itself
    [#]              the number of the row being written, from 1

Inputs, data columns and keys that start with `result_` are also defined names. Text that starts with `=` is a formula,
and `{=…}` is a Ctrl+Shift+Enter array. Only `Input` values and data rows, which may be a user's, are never formulas.

Formulas must run in Excel 2016, Calc and the headless host. So: no function newer than Excel 2013, no TEXT (its formats
depend on the language), no array as the index of a lookup or of INDEX (`rows_of` does that), and no `""` or #N/A in a
scatter chart's data: repeat its last point instead. Read a function's result with INDEX: in Calc, VLOOKUP may not find
its labels, except in the cells of a `Field`.

Each call of one of our functions is a trip to Python, and Excel repeats it whenever a cell that it depends on is
edited. So make one array call for a whole column, and let it depend only on its own arguments: guard it with
`[NAME.ok]` of an input or `[KEY.readable]` of a data table. `[problem]`, key results and whatever reads them depend on
every input: they may hide what a call gave, but must not feed one.

Every template lists `TIME_UNIT` among its inputs. `UNIT` stands for it in any label, heading, note, axis title or
string of a formula.
"""

from xlreliability.templates.kit.book import Book
from xlreliability.templates.kit.charts import Axis, Chart, Series, mark_fields
from xlreliability.templates.kit.content import Field, Value, arguments, array, pairs_across, rows_of
from xlreliability.templates.kit.inputs import Column, DataTable, Input, Rows
from xlreliability.templates.kit.paper_check import Comparison, paper_check
from xlreliability.templates.kit.sheet import Sheet
from xlreliability.templates.kit.template import Template
from xlreliability.templates.kit.time_unit import TIME_UNIT
from xlreliability.templates.kit.words import UNIT

__all__ = [
    "TIME_UNIT",
    "UNIT",
    "Axis",
    "Book",
    "Chart",
    "Column",
    "Comparison",
    "DataTable",
    "Field",
    "Input",
    "Rows",
    "Series",
    "Sheet",
    "Template",
    "Value",
    "arguments",
    "array",
    "mark_fields",
    "pairs_across",
    "paper_check",
    "rows_of",
]
