"""The operations on arrays, against those on single terms."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from methodologies.core import term
from methodologies.core.term import Term, walk
from mrv.calculation.calculation import load_calculation
from mrv.outlook import arrays
from tests.support import load_case

BUILT = {
    "same": lambda a, b, c: a.named("x", ""),
    "add": lambda a, b, c: a + b,
    "subtract": lambda a, b, c: a - b,
    "multiply": lambda a, b, c: a * b,
    "divide": lambda a, b, c: a / b,
    "negate": lambda a, b, c: -a,
    "sum": lambda a, b, c: term.total([a, b, c]),
    "exp": lambda a, b, c: term.exp(a),
    "max": term.maximum,
    "min": term.minimum,
    "floor": lambda a, b, c: term.floor(a),
    "round": lambda a, b, c: term.rounded(a, 1),
    "less": lambda a, b, c: term.less(a, b),
    "if": term.choose,
}
VALUES = st.sampled_from([None, 0, 1]) | st.integers(-640, 640).map(lambda n: n / 64)


def test_both_have_the_same_operations():
    assert arrays.OPERATIONS.keys() == term.OPERATIONS.keys() == BUILT.keys()


@pytest.mark.parametrize("operation", BUILT)
@given(rows=st.lists(st.tuples(VALUES, VALUES, VALUES), min_size=1, max_size=8))
def test_they_agree_also_on_what_is_unknown(operation, rows):
    leaves = [Term(1.0) for _ in range(3)]
    root, columns = BUILT[operation](*leaves), dict(zip(leaves, np.array(rows, dtype=float).T, strict=True))
    expected = np.array([BUILT[operation](*map(Term, row)).value for row in rows], dtype=float)
    assert root.operation == operation
    np.testing.assert_allclose(arrays.evaluate([root], columns, columns.get, len(rows))[0], expected, rtol=1e-12)


@pytest.mark.parametrize("case", ["by-type", "carryover", "fossil-limit", "mid-month", "one-percent"])
def test_a_whole_result_comes_out_the_same_from_its_leaves(lite, case):
    roots = [
        one for year in load_calculation(lite, load_case(lite, case)).result.years for one in year.figures.values()
    ]
    leaves = {one for one in walk(roots) if one.source}
    found = arrays.evaluate(roots, leaves, lambda leaf: np.array([leaf.value], dtype=float), 1)
    np.testing.assert_allclose(found[:, 0], np.array([root.value for root in roots], dtype=float), rtol=1e-9)
