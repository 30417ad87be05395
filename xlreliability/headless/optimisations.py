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
    # These are right for every workbook, and are turned off only to test that.
    FAMILIES = auto()  # filled formulas share one rewriting, and their number decides what is worth doing
    SHEET_CACHE = auto()  # a sheet's rewriting is kept for the next workbook
    RESULT_CACHE = auto()  # a function is not called again with the same arguments
    STAND_INS = auto()  # the calculator's own function stands in where the supplied one would be slow
    NATIVE_OPERATORS = auto()  # operands stay in the calculator where it can be made to treat them as Excel does


ALL_OPTIMISATIONS = ~DisabledOptimisations.NONE  # the one switch
