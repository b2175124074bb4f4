"""A pytest plugin that first runs the tests which have killed other mutants of the same function, or else module."""

import os
from collections import Counter
from pathlib import Path

#: One line for each kill, in mutmut's working folder: the function, a tab and the test.
KILLS = "kills.tsv"


def _mutated_function():
    """Empty in the runs in which mutmut has planted no fault."""
    return os.environ.get("MUTANT_UNDER_TEST", "").rpartition("__mutmut_")[0]


def pytest_collection_modifyitems(config, items):
    function, path = _mutated_function(), config.rootpath / KILLS
    if function and path.exists():
        module = function.rpartition(".")[0]
        kills = [line.split("\t") for line in path.read_text(encoding="utf-8").splitlines()]
        in_function = Counter(test for mutated, test in kills if mutated == function)
        in_module = Counter(test for mutated, test in kills if mutated.startswith(f"{module}."))
        items.sort(key=lambda item: (-in_function[item.nodeid], -in_module[item.nodeid]))


def pytest_exception_interact(node):
    if function := _mutated_function():
        with Path(node.config.rootpath, KILLS).open("a", encoding="utf-8") as file:
            file.write(f"{function}\t{node.nodeid}\n")
