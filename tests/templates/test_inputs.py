"""Every input is live, and none of them reaches the Paper check."""

import pytest

from tests.templates.books import Calculated, address, single_inputs

# What to type where the example is empty, or where a tenth less would not do.
TYPED = {
    "equipment": "Mixers",
    "units": 30,
    "spares": 3,
    "crews": 2,
    "failed_at_start": 4,
    "horizon": 500,
    "chosen_part": "Cable sections",
    "bins": 4,
    "time_unit": "km",
}
TIMES = {address("pump-drive", "times", n): 9000 * n**0.7 for n in range(1, 25)}


@pytest.mark.parametrize(("name", "start"), [("biogas-reserve", {}), ("electric-drill", {}), ("pump-drive", TIMES)])
def test_each_input_moves_the_results_but_not_the_paper_check(name, start):
    old = dict(Calculated(name, inputs=start).result.values)
    printed = {at: value for at, value in old.items() if at.startswith("Paper check!")}
    assert printed
    for key, cell in single_inputs(name).items():
        book = Calculated(name, inputs=start | {key: TYPED[key] if key in TYPED else 0.9 * cell.value})
        new = dict(book.result.values)
        assert not book.errors, key
        assert sum(new.get(at) != value for at, value in old.items()) > (cell.value is not None), key
        assert printed.items() <= new.items(), key
