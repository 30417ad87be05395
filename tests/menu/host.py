"""A host for the menu that has no workbook: it records the requests, and replies from a script."""

from xlreliability import menu


def conduct(key, file="", button="no"):
    """Runs an item, in which the user picks `file` and presses `button` at every question. Gives the requests."""
    made, request = [], menu.start(key)
    while request.verb != "end":
        made.append(request)
        assert len(made) < 60, "the dialogs go round in a circle"
        request = menu.resume([{"choose_file": str(file), "ask": button}.get(request.verb, "")])
    return made


def shown(requests):
    return "\n".join(request.first for request in requests if request.verb in ("tell", "ask"))
