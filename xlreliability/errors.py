"""The exceptions that every layer raises. Each message is one sentence: the cause, then the remedy."""

from xlreliability.arrays import BoolArray


class ReliabilityError(ValueError):
    """Anything that the product refuses. `code` is the error that a cell shows for it."""

    code = "#VALUE!"


class WrongTypeError(ReliabilityError):
    """An argument is missing, or is not the kind of thing that the function takes."""


class DomainError(ReliabilityError):
    """A number is outside what the model allows."""

    code = "#NUM!"


class NoSolutionError(DomainError):
    """The arguments are valid, but no answer exists for them."""


class RowError(DomainError):
    """One record of a data range is at fault.

    `index` counts the records that the function received. `{row}` in the message is replaced by
    the record's place in the user's range, where headers and blank rows count too.
    """

    def __init__(self, index: int, message: str) -> None:
        super().__init__(index, message)
        self.index = int(index)
        self.message = message

    def __str__(self) -> str:
        return self.message.replace("{row}", f"row {self.index + 1}")


def refuse_rows(wrong: BoolArray, message: str) -> None:
    """Raises a `RowError` for the first row that is wrong."""
    if wrong.any():
        raise RowError(int(wrong.argmax()), message)


class InputError(ReliabilityError):
    """A file or a command-line option cannot be used. Commands exit with status 2."""
