"""The first stage: reads the file format, and types inputs into it."""
