"""What a file's cells mean: numbers, units, dates and statuses."""
