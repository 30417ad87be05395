"""The Reliability tab: the menu's items as a Custom UI part ([MS-CUSTOMUI2]), which Excel 2010 and later read."""

import re
from xml.etree.ElementTree import Element, SubElement, tostring

from xlreliability import menu

PART = "customUI/customUI14.xml"
RELATIONSHIP = (
    f'<Relationship Id="ribbon" Target="{PART}" '
    'Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility"/>'
)
# Excel looks for a callback in every open project, so its name must be ours alone.
_CALLBACK = "Ribbon.OnReliabilityButton"


def custom_ui() -> str:
    """The part's XML."""
    root = Element("customUI", xmlns="http://schemas.microsoft.com/office/2009/07/customui")
    tabs = SubElement(SubElement(root, "ribbon"), "tabs")
    tab = SubElement(tabs, "tab", id="xlreliability_tab", label=menu.TITLE)
    group = SubElement(tab, "group", id="xlreliability_group", label="xlreliability")
    for item in menu.items():
        look = {"size": "large", "imageMso": item.icon, "supertip": item.tip}
        if item.children:
            submenu = SubElement(group, "menu", _named(item) | look, itemSize="large")
            for child in item.children:
                SubElement(submenu, "button", _named(child), description=child.tip, onAction=_CALLBACK)
        else:
            SubElement(group, "button", _named(item) | look, onAction=_CALLBACK)
    return tostring(root, encoding="unicode")


def _named(item: menu.Item) -> dict[str, str]:
    return {"id": re.sub(r"\W", "_", f"xlreliability {item.key}"), "label": item.label, "tag": item.key}
