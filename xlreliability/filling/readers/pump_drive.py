"""The pump drive's template takes a log of lives too."""

from xlreliability.filling.readers.life_data import read

__all__ = ["read"]
