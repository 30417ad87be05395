"""The warnings of a calculation: values that may differ from Excel's, and formulas that may not do what was meant."""

from collections.abc import Iterator

from xlreliability.headless.addresses import Area, Place
from xlreliability.headless.diagnose import witness
from xlreliability.headless.diagnose.dependents import Dependents
from xlreliability.headless.diagnose.errors import Errors
from xlreliability.headless.runtime.calculation import Calculation

_REACHES = "INDIRECT or OFFSET may reach a cell that is warned of or was not calculated; see to those cells first"
_DEPENDS = "it depends on {}, which may differ from Excel's value; see that warning"
_FORMULA_REPLACED = "an input has replaced this cell's formula; if that was not meant, set the cells that it used"
_AS_DISPLAYED = "it is set to round values to the precision displayed, which was not done; turn that off in Excel"
_NOT_TRACED = "too many cells depend on those not calculated to name them all; rely on no result until those are mended"
_NOT_FOLLOWED = "too many cells depend on those warned of to name them all; check the results in Excel"


def warnings(calculation: Calculation, errors: Errors, disputes: witness.Disputes) -> dict[str, list[str]]:
    book, noted = calculation.copy.workbook.book, calculation.copy.found.warnings
    general = {place: dict.fromkeys(found) for place, found in calculation.calls.supplied.warnings.items()}
    for place, found in noted.items():
        if any(found.values()):
            general.setdefault(place, {}).update({warning: None for warning in found if found[warning]})
    for place in witness.confirmed(calculation, [place for place in general if place[0] < len(book.sheets)]):
        del general[place]
    disputes = {place: dispute for place, dispute in disputes.items() if place[1:] not in book.sheets[place[0]].inputs}
    origins = {*general, *(place for place, dispute in disputes.items() if not dispute.slight)}
    followed = Dependents(calculation, origins, errors.uncalculated)
    listed = [(place, warning) for place, found in general.items() for warning in found]
    listed += [(place, dispute.warning) for place, dispute in disputes.items()]
    listed += [(place, _REACHES) for place in followed.reaching]
    listed += [(place, _DEPENDS.format(book.label(at))) for place, at in followed.origins.items() if place != at]
    of_book = [_AS_DISPLAYED] * book.precision_as_displayed
    of_book += [_NOT_TRACED] * (not errors.traced) + [_NOT_FOLLOWED] * (not followed.complete)
    by_label = {book.label(place): [_FORMULA_REPLACED] for place in book.replaced}
    by_label |= {"workbook": of_book} if of_book else {}
    for place, warning in sorted([*listed, *_advice(calculation)]):
        by_label.setdefault(book.label(place), []).append(warning)
    return by_label


def _advice(calculation: Calculation) -> Iterator[tuple[Place, str]]:
    """For formulas that give what Excel gives."""
    calls, layout = calculation.calls, calculation.layout
    for place, found in calculation.copy.found.warnings.items():
        yield from ((place, warning) for warning, may_differ in found.items() if not may_differ)
    for place, (height, width) in calls.cut_short.items():
        if height * width > 1:
            remedy = "pick a value with INDEX, or enter it as an array formula or a spill"
            yield place, f"this plain formula shows only the first of {height:,}×{width:,} values; {remedy}"
    for place, area in layout.written.items():
        result = calls.arrays.get(place, [[None]])
        if place not in layout.dynamic and (len(result) > area.height or len(result[0]) > area.width):
            needed = Area.at(area.top, area.left, len(result), len(result[0]))
            yield place, f"the array formula in {area} shows only part of its result; enter it over {needed}"
