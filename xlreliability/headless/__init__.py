"""Recalculates workbooks with no spreadsheet program.

A file is read (book), inputs are typed in (inputs), a throw-away copy with rewritten formulas goes to the
calculator (calculation), and the results are patched into the original file (save).
"""

from xlreliability.files import write_atomically
from xlreliability.headless.book import Book
from xlreliability.headless.formula import evaluate
from xlreliability.headless.package import SAVE_AS_XLSX
from xlreliability.headless.recalculate import recalc, recalc_bytes
from xlreliability.headless.report import Report

__all__ = ["SAVE_AS_XLSX", "Book", "Report", "evaluate", "recalc", "recalc_bytes", "write_atomically"]
