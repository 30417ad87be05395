"""Systems, against the enumeration of their states in exact fractions, and closed forms."""

import itertools
import math
import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest

import xlreliability as xr
from tests.support import assert_error, close, sheet
from xlreliability.models.system import diagram


def random_structure(chance, names, depth):
    """The text, and a test of a set of working parts that shares nothing with the product."""
    if not depth or chance.random() < 0.2:
        name = chance.choice(names)
        return name, lambda up: name in up
    texts, tests = zip(*(random_structure(chance, names, depth - 1) for _ in range(chance.randint(2, 4))), strict=True)
    k = chance.randint(1, len(texts))
    words = {1: " OR ", len(texts): " AND "}
    text = f"({words[k].join(texts)})" if k in words else f"{k} OF ({', '.join(texts)})"
    return text, lambda up: sum(test(up) for test in tests) >= k


def enumerated(works, chances):
    total = Fraction(0)
    for states in itertools.product((True, False), repeat=len(chances)):
        if works({name for name, up in zip(chances, states, strict=True) if up}):
            total += math.prod(p if up else 1 - p for p, up in zip(chances.values(), states, strict=True))
    return total


@pytest.mark.parametrize("pivots", [False, True])
@pytest.mark.parametrize("seed", range(30))
def test_random_structures_match_enumeration(seed, pivots, monkeypatch):
    if pivots:
        monkeypatch.setattr(diagram, "_QUICK", 0)
        monkeypatch.setattr(diagram, "MOST_PIVOTS", 1 + seed % 7)
    chance = random.Random(seed)
    names = [f"p{i}" for i in range(chance.randint(2, 7))]
    text, works = random_structure(chance, names, chance.randint(1, 3))
    p = [chance.choice([chance.random(), 1 - 10 ** -chance.uniform(3, 12), 1e-9]) for _ in names]
    exact = dict(zip(names, map(Fraction, p), strict=True))
    up = enumerated(works, exact)
    assert xr.system_p(text, names, p) == close(float(up))
    assert xr.system_q(text, names, p) == close(float(1 - up))
    assert xr.system_p(text, names, np.c_[p, np.ones(len(p)), p]) == close(np.array([float(up), 1, float(up)]))
    for name, birnbaum, criticality in xr.system_importance(text, names, p)[1:]:
        slope = enumerated(works, exact | {name: 1}) - enumerated(works, exact | {name: 0})
        assert birnbaum == pytest.approx(float(slope), rel=1e-15, abs=1e-300)
        assert criticality == pytest.approx(float(slope * (1 - exact[name]) / (1 - up)), rel=1e-15, abs=1e-200)


def test_supplies_that_every_stage_shares():
    stages = [", ".join(f"p{stage}_{line} AND s{line}" for line in range(10)) for stage in range(20)]
    text = " AND ".join(f"7 OF ({stage})" for stage in stages)
    names = [f"s{line}" for line in range(10)] + [f"p{stage}_{line}" for stage in range(20) for line in range(10)]

    def binomial(n, k, p):
        return math.comb(n, k) * p**k * (1 - p) ** (n - k)

    expected = sum(
        binomial(10, live, 0.97) * sum(binomial(live, k, 0.9) for k in range(7, live + 1)) ** 20 for live in range(11)
    )
    assert xr.system_p(text, names, [0.97] * 10 + [0.9] * 200) == close(expected, 1e-12)


def test_a_long_chain_of_overlapping_pairs():
    names, p = [f"p{i}" for i in range(1500)], 0.99
    last_up, last_down = p, 1 - p
    for _ in names[1:]:
        last_up, last_down = (last_up + last_down) * p, last_up * (1 - p)
    text = " AND ".join(f"({a} OR {b})" for a, b in itertools.pairwise(names))
    assert xr.system_p(text, names, p) == close(last_up + last_down, 1e-11)


@pytest.mark.parametrize(
    ("scales", "shapes"),
    [
        ([900, 1200, 5000], [0.3, 2.5, 1]),
        ([1e-9, 3e-7, 2e-8], [8, 0.1, 0.15]),
        ([1000, 10, 990], [400, 0.5, 5000]),
        ([1e12, 1, 1e6], [1, 1, 3]),
    ],
)
def test_mean_life_matches_mpmath(scales, shapes):
    def integrand(u):
        a, b, c = (
            mpmath.exp(-min(mpmath.exp(k * (u - mpmath.log(s))), 1e5)) for s, k in zip(scales, shapes, strict=True)
        )
        return mpmath.exp(u) * a * (b + c - b * c)

    steps = (-40, -15, -5, -2, 0, 1, 2, 3, 4, 6)
    marks = sorted({math.log(s) + step / k for s, k in zip(scales, shapes, strict=True) for step in steps})
    expected = float(mpmath.quad(integrand, [marks[0] - 60, *marks]))
    assert xr.system_mean("a AND (b OR c)", ["a", "b", "c"], scales, shapes) == close(expected, 1e-10)


def test_a_mean_life_beyond_a_cell_is_an_error():
    assert_error(sheet("SYSTEM_MEAN", "a", ["a"], [1000.0], [0.001]), "#NUM!", "too large")


def test_spelling_is_free():
    names = ["Name", "Насос  1", None, "P-101", 7.0, "or", "a]b"]
    p = ["Probability", 0.5, None, "0,9", 0.8, 0.7, 0.6]
    text = " [насос 1] and\n1 of (p-101; 7) Or [OR] AND [a]]b] "
    assert sheet("SYSTEM_P", text, names, p) == close(1 - (1 - 0.5 * 0.98) * (1 - 0.42))


def test_the_shapes_of_ranges():
    assert sheet("SYSTEM_P", "a OR b", [["a", "b"]], [[0.5, 0.5]]) == 0.75
    assert sheet("SYSTEM_P", "a OR b", ["a", "b"], [[0.5, 0.5]]) == 0.75
    assert sheet("SYSTEM_P", "a", "a", [[0.5, 0.25]]) == [[0.5, 0.25]]
    block = [["Early", "Late", None], [0.5, 0.0, None], [None] * 3, [0.5, "0,5", None]]
    assert sheet("SYSTEM_P", "a OR b", ["Part", "a", None, "b"], block) == [[0.75, 0.5]]
    assert_error(sheet("SYSTEM_P", "a OR b", ["a", "b"], [[0.5, 0.5], [0.5, None]]), "#VALUE!", "row 2, column 2")
    assert_error(sheet("SYSTEM_P", "a OR b", ["a", "b"], [[0.5, 90.0], [0.5, 0.5]]), "#NUM!", "row 1, column 2", "90%")


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("motor AND fan", ['"fan" at character 11', "nearest name is fan1"]),
        ("motor AND oil pump", ["character 11", "nearest name is [Oil pump]"]),
        ("motor fan1", ['"fan1" at character 7', "AND, OR"]),
        ("motor AND (fan1 OR motor", ["ends too soon", "closes character 11"]),
        ("motor AND", ["ends too soon", "a part's name"]),
        ("motor) OR fan1", ['")" at character 6']),
        ("motor AND OR fan1", ['"OR" at character 11']),
        ("3 OF (motor, fan1)", ['"3" at character 1', "from 1 to 2"]),
        ("0 OF (motor, fan1)", ["from 1 to 2"]),
        ("2 OF motor, fan1", ["character 6", "list in brackets"]),
        ("motor AND [oil pump", ["character 11", "never closed"]),
        ("motor AND NOT fan1", ['"NOT" at character 11', "AND, OR and OF alone"]),
        ("motor&fan1", ["the words AND and OR"]),
        ("__import__('os')", ["character 1", "not in names"]),
    ],
)
def test_a_mistake_is_named_by_its_position(text, words):
    assert_error(sheet("SYSTEM_P", text, ["motor", "fan1", "Oil pump"], [0.9] * 3), "#VALUE!", *words)


@pytest.mark.parametrize("name", ["SYSTEM_P", "SYSTEM_IMPORTANCE"])
def test_a_name_listed_twice_is_refused(name):
    assert_error(sheet(name, "a", ["Part", "a", "b", "A "], ["p", 0.9, 0.9, 0.8]), "#NUM!", "row 4", 'repeats "a"')


def test_a_system_that_cannot_fail_has_no_criticality():
    table = sheet("SYSTEM_IMPORTANCE", "a OR b", ["a", "b"], [1.0, 0.5])
    assert table[1][1] == 0.5
    assert_error(table[1][2], "#NUM!", "cannot fail")


def test_limits_are_stated():
    assert_error(sheet("SYSTEM_P", "a OR " * 7000 + "a", "a", 0.5), "#NUM!", "at most 32,767")
    assert_error(sheet("SYSTEM_P", "(" * 66 + "a" + ")" * 66, "a", 0.5), "#NUM!", "over 64 deep")
    assert sheet("SYSTEM_P", "(" * 64 + "a" + ")" * 64, "a", 0.5) == 0.5
    chance, names = random.Random(1), [f"p{i}" for i in range(120)]
    tangle = " OR ".join(" AND ".join(chance.sample(names, 3)) for _ in range(300))
    assert_error(sheet("SYSTEM_P", tangle, names, 0.5), "#NUM!", "over 100,000 nodes")
