"""Turns a file's records into the rows of a template's table."""
