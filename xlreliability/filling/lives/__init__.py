"""Reads a log of lives.

Its columns are chosen by their headers and by what they hold (matching, with intervals and tallies), its records are
read (log, with calendar and statuses), and every column left over is tested against them (unused, groups).
"""
