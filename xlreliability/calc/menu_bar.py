"""The Reliability menu as LibreOffice's configuration of add-ons."""

from collections.abc import Sequence
from typing import TYPE_CHECKING
from xml.etree.ElementTree import Element, SubElement, tostring

from xlreliability.calc.extension.formulas import MENU

if TYPE_CHECKING:
    from xlreliability.menu import Item

_ROOT = {
    "xmlns:oor": "http://openoffice.org/2001/registry",
    "oor:name": "Addons",
    "oor:package": "org.openoffice.Office",
}


def configuration() -> str:
    """The text of Addons.xcu."""
    from xlreliability import menu

    root = Element("oor:component-data", _ROOT)
    bar = SubElement(SubElement(root, "node", {"oor:name": "AddonUI"}), "node", {"oor:name": "OfficeMenuBar"})
    _add(bar, MENU, menu.TITLE, "", menu.items())
    return tostring(root, encoding="unicode", xml_declaration=False)


def _add(parent: Element, name: str, title: str, url: str, children: Sequence["Item"]) -> None:
    node = SubElement(parent, "node", {"oor:name": name, "oor:op": "replace"})
    properties = {"Title": title, "URL": url, "Target": "_self", "Context": "com.sun.star.sheet.SpreadsheetDocument"}
    for key, value in properties.items():
        SubElement(SubElement(node, "prop", {"oor:name": key}), "value").text = value
    if children:
        submenu = SubElement(node, "node", {"oor:name": "Submenu"})
        for place, item in enumerate(children):  # LibreOffice sorts them by name
            _add(
                submenu,
                f"item{place:02}",
                item.label,
                f"service:{MENU}?{item.key}" if item.action else "",
                item.children,
            )
