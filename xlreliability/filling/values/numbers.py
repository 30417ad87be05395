from xlreliability.tabular.values.numbers import is_number, read_numbers  # noqa: F401
