"""The text of a formula: its syntax, the spellings of function names, and what arguments each built-in takes."""
