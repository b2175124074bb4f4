"""The term graph, worked through for many draws at once. NaN stands for a value that is unknown."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from methodologies.core.term import Term, walk

Values = NDArray[np.float64]


def _unless_unknown(needed: Any, value: Any) -> Any:
    return np.where(np.isnan(needed), np.nan, value)


#: `methodologies.core.term.OPERATIONS`, for arrays.
OPERATIONS: Mapping[str, Callable[..., Any]] = {
    "same": lambda value: value,
    "add": np.add,
    "subtract": np.subtract,
    "multiply": np.multiply,
    "divide": lambda above, below: above / np.where(below == 0, np.nan, below),
    "negate": np.negative,
    "sum": lambda *values: reduce(np.add, values),
    "exp": np.exp,
    "max": lambda *values: reduce(np.maximum, values),
    "min": lambda *values: reduce(np.minimum, values),
    "floor": np.floor,
    "round": lambda value, places: np.round(value, int(places)),
    "less": lambda left, right: _unless_unknown(left + right, left < right),
    "if": lambda condition, then, otherwise: _unless_unknown(condition, np.where(condition, then, otherwise)),
}


def evaluate(roots: Sequence[Term], varied: Collection[Term], values_of: Callable[[Term], Values], size: int) -> Values:
    """A row for each root, when the `varied` terms take their `values_of` and all others follow.

    Only what a varied term reaches is worked out again, and an array is dropped after its last use.
    """
    terms = list(walk(roots))
    uses = Counter([*roots, *(operand for term in terms for operand in term.operands)])
    arrays: dict[Term, Values] = {}

    def current(term: Term) -> Any:
        return arrays.get(term, np.nan if term.value is None else term.value)

    for term in terms:
        if term in varied:
            arrays[term] = values_of(term)
        elif any(operand in arrays for operand in term.operands):
            arrays[term] = OPERATIONS[term.operation](*map(current, term.operands))
        for operand in term.operands:
            uses[operand] -= 1
            if not uses[operand]:
                arrays.pop(operand, None)
    return np.array([np.broadcast_to(current(root), size) for root in roots])
