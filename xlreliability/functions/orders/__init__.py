"""The functions over a log of work orders: `settings` and `reading` take the cells, and `declarations` has the rest."""

from xlreliability.functions.orders import declarations

__all__ = ["declarations"]
