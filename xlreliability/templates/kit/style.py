"""Colours, cell styles and number formats. Sizes are in pixels."""

from typing import Any

NAVY, BLUE, ORANGE, GREEN, RED, GREY = "#17365D", "#2A6FB0", "#E07B28", "#3C9A6B", "#B3261E", "#66707A"
RULE, YELLOW = "#D9DEE4", "#FFF9E0"
SERIES_COLOURS = (BLUE, ORANGE, GREEN, GREY, RED)
MANY_COLOURS = (BLUE, GREEN, RED, "#7B4EA3", "#1B9AAA", "#8C6239", "#D1569B", "#8A8F1F", NAVY, "#000000")

LINE_HEIGHT = 19
ROW_HEIGHT = 22
LETTER_WIDTH = 6.4
PAGE_SHAPE = 1.4  # height over width of an A4 page inside its margins, less some slack

TEXT = "General"
WHOLE = "#,##0"
NUMBER = "0.000"
TIME = "[>=1000]#,##0;[>=10]0.0;0.000"
ANY_SIZE = "[>=100]#,##0;[>=0.1]0.00#;0.00E+00"
RATE = "0.00E+00"
PERCENT = "0.00%"
PROBABILITY = "0.0000"
MONEY = "[>=10]#,##0;[=0]0;#,##0.00"

RULED: dict[str, Any] = {"bottom": 1, "bottom_color": RULE}
_BOXED = {"border": 1, "border_color": RULE}
_APART = {"left": 5, "left_color": "#FFFFFF"}
STYLES: dict[str, dict[str, Any]] = {
    "title": {"font_size": 20, "bold": True, "font_color": NAVY},
    "heading": {"font_size": 13, "bold": True, "font_color": NAVY, "bottom": 2, "bottom_color": BLUE},
    "note": {"font_color": GREY, "text_wrap": True, "align": "left"},
    "answer": {"font_size": 14, "font_color": NAVY, "bg_color": "#E8F0F8", "text_wrap": True, "indent": 1},
    "problem": {"bold": True, "font_color": RED, "shrink": True},
    "caption": {"bold": True, "font_color": NAVY, "align": "center", "shrink": True},
    "header": {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True, "align": "right"},
    "band": {"bold": True, "font_color": NAVY, "bg_color": "#E8F0F8", "align": "center", **_APART},
    "text": {"align": "left", "shrink": True},
    "prose": {"align": "left", "text_wrap": True},
    "number": {"align": "right", "shrink": True},
    "result": {"align": "right", "shrink": True, "bold": True, "font_color": NAVY},
    "name": {"font_color": GREY, "font_size": 9, "align": "right"},
    "input": {"font_color": "#0B3FBF", "bg_color": YELLOW, "align": "right", "shrink": True, **_BOXED},
    "entry": {"font_color": "#0B3FBF", "shrink": True},
}
BASE = {"font_name": "Calibri", "font_size": 11, "valign": "vcenter"}
