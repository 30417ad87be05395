import math

import pytest
from pytest import approx

from tests.templates.books import Calculated, address, example

NAME = "electric-drill"
MEANS = [1559, 358.198, 198.006, 40.926, 41.465, 21.016, 16.53]
REPAIRS = [24, 8, 4, 1, 2, 10, 3]


def equation_5(repair, mean, alpha, shape, survival):
    age = (-alpha * math.log(survival)) ** (1 / shape)
    return repair / (mean + repair) * -math.expm1(-(1 / mean + 1 / repair) * age)


def test_the_string_and_the_drill():
    book = example(NAME)
    down_per_up = sum(repair / mean for repair, mean in zip(REPAIRS, MEANS, strict=True))
    assert book["result_downtime"] == approx(down_per_up / (1 + down_per_up))
    assert book["result_first_failure"] == approx(9.2236, abs=5e-5)
    assert book["result_worst_part"] == "Electric drill"
    assert book["result_worst_share"] == approx(10 / 21.016 / down_per_up)
    assert book["result_part_downtime"] == approx(10 / 31.016)
    assert book["result_paper_downtime"] == approx(equation_5(10, 21.016, 132.06, 1.55, 0.9))
    assert book["result_exact_downtime"] == approx(0.081474, rel=5e-4)
    assert book["result_cycle_downtime"] == approx(0.364068, rel=1e-5)
    assert book["result_longest_repair"] == approx(21.016 * 0.05 / 0.95)


def test_the_mean_check():
    means = [1559.385, 358.743, 198.190, 40.934, 41.466, 20.999, 16.532]
    assert example(NAME).table("Parts", "Table 1")["Mean life, h"] == approx(means, abs=1e-3)
    check = example(NAME).table("Paper check", "Table 1")
    assert check["Printed"][:7] == MEANS
    assert check["Computed"][:7] == approx(means, abs=1e-3)


@pytest.mark.parametrize(("figure", "part"), [(1, (1559, 19729.2, 1.33)), (7, (16.53, 151.8, 1.72))])
def test_the_figures_plot_equation_5(figure, part):
    curves = example(NAME).table("Workings", f"Figure {figure}")
    for level in (0.9, 0.95, 0.98, 0.99):
        assert curves[f"P = {level}"][1:] == approx([equation_5(r, *part, level) for r in curves["Repair time, h"][1:]])


def test_the_longest_repair_by_equation_5_meets_the_target_or_is_any():
    limits = example(NAME).table("Downtime", "Downtime ratios")["Longest repair by (5), h"]
    assert equation_5(limits[5], 21.016, 132.06, 1.55, 0.9) == approx(0.05)
    assert equation_5(1e9, 1559, 19729.2, 1.33, 0.99) < 0.05
    book = Calculated(NAME, inputs={"survival": 0.99})
    assert not book.errors
    assert book.table("Downtime", "Downtime ratios")["Longest repair by (5), h"][0] == "any"


def test_one_exponential_part_with_no_mean_time():
    book = Calculated(NAME, [("=1+1", 200, 1, None, 50)])
    assert not book.errors
    assert book["result_worst_part"] == "=1+1"
    assert (book["result_downtime"], book["result_first_failure"]) == approx((0.2, 200))
    assert book["result_exact_downtime"] == approx(book["result_paper_downtime"], rel=1e-5)


def test_many_parts_all_count_and_ties_are_all_ranked():
    book = Calculated(NAME, [(f"Part {n}", 1000, 1, None, 1) for n in range(24)] + [("Last", 1000, 1, None, 26)])
    assert not book.errors
    assert book["result_downtime"] == approx(0.05 / 1.05)
    assert book.table("Workings", "The costliest")["Part"] == ["Last", *(f"Part {n}" for n in range(9))]


def test_a_cleared_row_drops_its_part():
    columns = ("part_names", "part_alphas", "part_shapes", "part_mtbfs", "part_repair_times")
    book = Calculated(NAME, inputs={address(NAME, column, 6): None for column in columns})
    assert not book.errors
    assert book["result_worst_part"] == "Cable sections"


@pytest.mark.parametrize(
    ("inputs", "told"),
    [
        ({address(NAME, "part_alphas", 6): 23.35}, "alpha must be scale^shape"),
        ({address(NAME, "part_repair_times", 2): None}, "Repair time: type a number above 0"),
        ({"chosen_part": "Pump"}, "type a name from the Parts sheet"),
    ],
)
def test_the_sentence_names_the_fault(inputs, told):
    assert told in Calculated(NAME, inputs=inputs).answer
