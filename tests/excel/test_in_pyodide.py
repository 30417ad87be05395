"""The plugin for xlwings Lite in a real Pyodide, which is 32-bit and has an older numpy and scipy.

Set XLRELIABILITY_PYODIDE to the folder of a Pyodide distribution that holds numpy and scipy. It runs under node.
"""

import os
import pickle
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path
from unittest.mock import patch

import pytest

import xlreliability
from tests import test_field_cases
from xlreliability.cells.arguments import Choice
from xlreliability.cells.values import as_grid
from xlreliability.functions import FUNCTIONS, Function, example_cells
from xlreliability.templates import TEMPLATES, shipped

PYODIDE = os.environ.get("XLRELIABILITY_PYODIDE")
pytestmark = pytest.mark.skipif(not (PYODIDE and shutil.which("node")), reason="needs node and XLRELIABILITY_PYODIDE")

NODE = """
const [distribution, checkout, work, script] = process.argv.slice(1);
require(distribution + "/pyodide.js").loadPyodide({ indexURL: distribution + "/" }).then(async (python) => {
  await python.loadPackage(["numpy", "scipy"]);
  for (const [path, root] of [["/checkout", checkout], ["/work", work]]) python.mountNodeFS(path, root);
  python.runPython(script);
});
"""
REPLAY = """
import pathlib, pickle, sys
sys.dont_write_bytecode = True
sys.path.insert(0, "/checkout")
from xlreliability.functions import FUNCTIONS
calls = pickle.loads(pathlib.Path("/work/calls").read_bytes())
pathlib.Path("/work/results").write_bytes(pickle.dumps([FUNCTIONS[name].evaluate(*cells) for name, cells in calls]))
"""


def examples_with_every_choice():
    for function in FUNCTIONS.values():
        cells = example_cells(function)
        function.evaluate(*cells)
        cells += [None] * (len(function.arguments) - len(cells))
        for place, argument in enumerate(function.arguments):
            for option in argument.kind.options if isinstance(argument.kind, Choice) else ():
                function.evaluate(*cells[:place], option, *cells[place + 1 :])


@pytest.fixture(scope="module")
def replayed(tmp_path_factory):
    """Each call of the examples, the templates and the field cases: its function, and its results here and there."""
    calls, evaluate = {}, Function.evaluate

    def recording(function, *cells):
        result = evaluate(function, *cells)
        if function.name != "RELIABILITY_ERRORS":
            calls[function.name, pickle.dumps(cells)] = result
        return result

    with patch.object(Function, "evaluate", recording):
        examples_with_every_choice()
        for name in TEMPLATES:
            xlreliability.recalc(shipped(name))
        for case in test_field_cases.SIMULATED:
            with suppress(AssertionError):  # whether the results are right is that test's business
                test_field_cases.assert_checks(case)
    work = tmp_path_factory.mktemp("pyodide")
    (work / "calls").write_bytes(pickle.dumps([(name, pickle.loads(cells)) for name, cells in calls]))
    checkout = Path(xlreliability.__file__).parents[1]
    subprocess.run(["node", "-e", NODE, Path(PYODIDE).resolve(), checkout, work, REPLAY], check=True, timeout=900)
    results = pickle.loads((work / "results").read_bytes())
    return [(name, here, there) for ((name, _), here), there in zip(calls.items(), results, strict=True)]


@pytest.mark.parametrize("name", sorted(FUNCTIONS.keys() - {"RELIABILITY_ERRORS"}))
def test_pyodide_gives_the_same_results(replayed, name):
    pairs = [(as_grid(here), as_grid(there)) for called, here, there in replayed if called == name]
    assert pairs
    for here, there in pairs:
        assert len(here) == len(there), there[0]
        for expected, found in zip(here, there, strict=True):
            wanted = [pytest.approx(x, rel=1e-8, abs=1e-12) if type(x) is float else str(x) for x in expected]
            assert [x if type(x) is float else str(x) for x in found] == wanted, found
