"""A reader for each template, in a module of the template's name: `work_orders.py` for `work-orders`.

A reader is `read(table, grids, options) -> Reading`. A template with no module here has its columns copied.
"""

from importlib import import_module
from importlib.util import find_spec

from xlreliability.filling.options import Options
from xlreliability.filling.reading import Reading
from xlreliability.filling.rows.table import read_table
from xlreliability.tabular.cells import Grid
from xlreliability.templates import Template


def read_for(template: Template, grids: list[Grid], options: Options) -> Reading:
    """The file's records as rows of the template's table. What is not certain raises `UnclearFileError`."""
    module = f"{__name__}.{template.name.replace('-', '_')}"
    read = import_module(module).read if find_spec(module) else read_table
    return read(template.table, grids, options)
