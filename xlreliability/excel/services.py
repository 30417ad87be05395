"""What the add-in asks of Python for its menu and its list of errors. None of these is a worksheet function."""

from typing import Any

import xlwings as xw

from xlreliability.excel.values import from_excel
from xlreliability.functions import error_log


@xw.func
def start_item(key: str) -> list[str]:
    """The first request of the menu item with this key."""
    from xlreliability import menu

    return list(menu.start(key))


def resume_item(*reply: Any) -> list[str]:
    """The request that follows this reply."""
    from xlreliability import menu

    return list(menu.resume([from_excel(value) for value in reply]))


resume_item.__annotations__ = {}  # xlwings would choose its converters by them
xw.func(xw.arg("*reply", ndim=2, err_to_str=True)(resume_item))


@xw.func
def retract_errors(unused: str) -> str:
    """Forgets the errors of the last call. xlwings needs an argument and a result."""
    error_log.retract()
    return ""
