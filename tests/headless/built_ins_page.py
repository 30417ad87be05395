"""The lists in udf_docs/built-ins.md. Run `python -m tests.headless.built_ins_page` to bring them up to date."""

import re
import textwrap
from pathlib import Path

import formulon

from xlreliability.headless.builtins import FAMILIES, REPLACEMENTS, trust
from xlreliability.headless.engine import calculator

PAGE = Path(__file__).parents[2] / "udf_docs" / "built-ins.md"


def excel_functions():
    """The names that formulon knows, without those that only files use."""
    book = formulon.Workbook.create_default()
    names = {book.function_name_at(index) for index in range(book.function_count())}
    return {name for name in names if name[0] != "_"} - {"ANCHORARRAY", "SINGLE"}


def lists():
    others = excel_functions() - REPLACEMENTS.keys() - trust.MEASURED
    warned = set(filter(calculator.knows, others))
    families = {
        title: sorted(n for n in REPLACEMENTS if REPLACEMENTS[n].family == module.__name__)
        for title, module in FAMILIES.items()
    }
    rows = [f"| {title} | {', '.join(members)} |" for title, members in families.items()]
    paragraphs = {"measured": trust.MEASURED - REPLACEMENTS.keys(), "warned": warned, "missing": others - warned}
    texts = {key: textwrap.fill(", ".join(sorted(names)), 120) for key, names in paragraphs.items()}
    return {"supplied": "\n".join(["| Family | Functions |", "|---|---|", *rows]), **texts}


def updated(page):
    found = lists()
    return re.sub(
        r"(<!-- (\w+) -->\n).*?(<!-- end -->)", lambda m: f"{m[1]}{found[m[2]]}\n{m[3]}", page, flags=re.DOTALL
    )


if __name__ == "__main__":
    PAGE.write_text(updated(PAGE.read_text("utf-8")), "utf-8")
