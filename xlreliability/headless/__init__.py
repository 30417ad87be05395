"""Recalculates workbooks with no spreadsheet program. pipeline.py has the stages, each of which is a folder."""

from xlreliability.files import write_atomically
from xlreliability.headless.evaluation import evaluate
from xlreliability.headless.pipeline import recalc_bytes
from xlreliability.headless.recalculate import recalc
from xlreliability.headless.report import Report
from xlreliability.headless.xlsx.book import Book
from xlreliability.headless.xlsx.package import SAVE_AS_XLSX

__all__ = ["SAVE_AS_XLSX", "Book", "Report", "evaluate", "recalc", "recalc_bytes", "write_atomically"]
