"""Finds a file's header, and matches its columns to a template's."""
