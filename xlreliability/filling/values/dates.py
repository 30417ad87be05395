from xlreliability.tabular.values.dates import is_date, read_dates  # noqa: F401
