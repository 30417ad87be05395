"""What the text in a grid's cells spells: numbers and dates."""
