"""The exceptions that stand for an error in a cell."""


class FormulaError(Exception):
    """Part of a formula gives this error in Excel too."""

    def __init__(self, code: str, reason: str) -> None:
        super().__init__(code, reason)
        self.code = code
        self.reason = reason


class NotCalculatedError(FormulaError):
    """Part of a formula may well work in Excel, but cannot be calculated here."""

    def __init__(self, reason: str, code: str = "#N/A") -> None:
        super().__init__(code, reason)


def unsupported(what: str) -> NotCalculatedError:
    return NotCalculatedError(f"{what} cannot be calculated without Excel; open the workbook there, or rewrite it")
