"""The Reliability menu, which Excel shows as a ribbon tab and Calc in its menu bar.

All its logic is here. A host calls `start` with the key of the chosen item, then serves each `Request` and passes
the reply to `resume`, until it is told to end. `requests` lists the few things that a host has to be able to do.
"""

from xlreliability.menu.items import TITLE, Item, items
from xlreliability.menu.session import resume, start

__all__ = ["TITLE", "Item", "items", "resume", "start"]
