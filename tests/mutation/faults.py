"""The faults that we plant besides mutmut's own. They join its table of operators, so its version is pinned."""

import libcst as cst
from mutmut.mutation import file_mutation, mutators

_OPPOSITE_FUNCTIONS = {"min": "max", "minimum": "maximum", "any": "all"}
_OPPOSITE_FUNCTIONS |= {opposite: name for name, opposite in _OPPOSITE_FUNCTIONS.items()}
_OPPOSITE_SIDES = {'"raised"': '"lowered"', '"lowered"': '"raised"'}


def skip_check(node):
    """``if stored != expected:`` becomes ``if False:``."""
    yield node.with_changes(test=cst.Name("False"))


def skip_call(node):
    """A call that stands alone, such as ``_require_earlier(...)``, is not made. Notes for the report are spared."""
    if isinstance(node.value, cst.Call) and _name_of(node.value.func) != "rests_on":
        yield cst.Pass()


def opposite_function(node):
    if opposite := _OPPOSITE_FUNCTIONS.get(_name_of(node.func)):
        # Not every module that imports one of `minimum` and `maximum` imports the other.
        home = "__import__('methodologies.core.term').core.term." if opposite.endswith("mum") else ""
        yield node.with_changes(func=cst.parse_expression(home + opposite))


def opposite_side(node):
    """A doubtful reading is raised where it should be lowered, or the reverse."""
    if opposite := _OPPOSITE_SIDES.get(node.value.replace("'", '"')):
        yield node.with_changes(value=opposite)


def _name_of(function):
    name = function.attr if isinstance(function, cst.Attribute) else function
    return name.value if isinstance(name, cst.Name) else None


def install():
    mutators.mutation_operators.extend(
        [
            (cst.If, "check", skip_check),
            (cst.Expr, "call", skip_call),
            (cst.Call, "function", opposite_function),
            (cst.SimpleString, "side", opposite_side),
        ]
    )
    # What goes into a message is wording.
    file_mutation.NEVER_MUTATE_FUNCTION_CALLS.add("say")
