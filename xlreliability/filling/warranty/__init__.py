"""Warranty returns as files hold them: a triangle, or a list with a row for each lot and period."""
