"""A user's file as a grid of cells, whatever its format and encoding."""
