"""The optimisations that can be turned off."""

from enum import Flag, auto


class DisabledOptimisations(Flag):
    """A pass whose results show that one of these was wrong for the workbook is repeated without it."""

    NONE = 0
    RESIDUE_SCAN = auto()  # a long column's last subtraction skips `_SNAP`, and its results are scanned instead
    NATIVE_COERCION = auto()  # the calculator itself reads a cell's text as a number
    RANGE_CACHE = auto()  # a range that was handed to Python is kept for the next formula
    NO_CALLERS = auto()  # a long column's functions are not told which cell calls them
    GROWING_RANGES = auto()  # `A$1:A9` is cut from its whole column, which can make a false cycle
