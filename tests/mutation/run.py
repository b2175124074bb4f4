"""Plant small faults in a copy of one area's code, and list those that its tests do not notice. See docs/testing.md."""

import argparse
import ast
import json
import os
import shlex
import shutil
import signal
import tempfile
import tomllib
import zlib
from collections import Counter
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
AREAS = tomllib.loads((HERE / "areas.toml").read_text(encoding="utf-8"))

#: These change wording, or put None where it crashes at once.
UNUSED_OPERATORS = ["string.wrap", "string.lower", "string.upper", "argument", "assignment"]
PYTEST_OPTIONS = ["--tb=no", "--assert=plain", "--disable-plugin-autoload", "-pno:cacheprovider"]
PYTEST_OPTIONS += ["-pno:unraisableexception"]
#: By pytest's exit code. mutmut writes 33 where no test reaches the function.
VERDICTS = {0: "survived", 33: "survived", 1: "killed", None: "not run"}


class Undecorate(ast.NodeTransformer):
    """mutmut passes over a decorated function, so ``@property`` becomes ``name = property(name)`` after it."""

    def visit_FunctionDef(self, function):
        decorators = [ast.unparse(decorator) for decorator in function.decorator_list]
        if decorators not in (["property"], ["cached_property"], ["contextmanager"]):
            return function
        function.decorator_list = []
        return [function, *ast.parse(f"{function.name} = {decorators[0]}({function.name})").body]


def copy_code(area, folder):
    for package in ("methodologies", "mrv", "tests"):
        shutil.copytree(
            ROOT / package, folder / package, dirs_exist_ok=True, ignore=shutil.ignore_patterns("__pycache__")
        )
    for package in ("methodologies", "mrv"):
        # In a folder that it has used before, mutmut renews only the Python files.
        data_only = shutil.ignore_patterns("__pycache__", "*.py")
        shutil.copytree(ROOT / package, folder / "mutants" / package, dirs_exist_ok=True, ignore=data_only)
    shutil.copy2(ROOT / "pyproject.toml", folder)
    for name in area["files"]:
        tree = Undecorate().visit(ast.parse((ROOT / name).read_text(encoding="utf-8")))
        (folder / name).write_text(ast.unparse(tree), encoding="utf-8")
        shutil.copystat(ROOT / name, folder / name)


def configure(area, folder):
    wanted = " and ".join(f"not ({words})" for words in ["postgresql", *area.get("leave_out", [])])
    # Given to pytest and not to mutmut, which would forget every result whenever a test file joins the list.
    selection = ["-o", f"testpaths={' '.join(area['tests'])}", "-k", wanted]
    os.environ["PYTEST_ADDOPTS"] = shlex.join([*selection, "-p", "likely_killers"])
    options = {
        "source_paths": ["methodologies", "mrv"],
        "only_mutate": area["files"],
        "pytest_add_cli_args": PYTEST_OPTIONS,
        "disable_mutation_types": UNUSED_OPERATORS,
        "timeout_constant": 5.0,
        "use_git_change_detection": False,
    }
    with (folder / "pyproject.toml").open("a", encoding="utf-8") as file:
        file.write("\n[tool.mutmut]\n")
        file.writelines(f"{key} = {json.dumps(value)}\n" for key, value in options.items())


def run_mutmut(mutants, minutes):
    """mutmut reads its settings from the working folder, so it is imported only now."""
    import faults
    import mutmut.__main__ as command

    faults.install()
    # mutmut sorts the mutants by this. In a fixed, scrambled order, a run that stops early is a fair sample.
    command.estimated_worst_case_time = lambda mutant: zlib.crc32(mutant.encode("utf-8"))
    signal.signal(signal.SIGALRM, signal.default_int_handler)
    signal.alarm(60 * minutes)
    # One worker only: see tests/prepared.py.
    command.cli(["run", "--max-children", "1", *mutants], standalone_mode=False)
    signal.alarm(0)


def report(area):
    """Prints what was not killed, and the counts."""
    from mutmut.mutation.data import SourceFileMutationData
    from mutmut.mutation.diff_apply import get_diff_for_mutant

    counts = Counter()
    for name in area["files"]:
        results = SourceFileMutationData(path=Path(name))
        results.load()
        for mutant, exit_code in results.exit_code_by_key.items():
            verdict = VERDICTS.get(exit_code, "timed out or crashed")
            counts[verdict] += 1
            if verdict not in ("killed", "not run"):
                lines = get_diff_for_mutant(mutant, path=name).splitlines()[2:]
                print(f"{verdict}: {mutant}", *(line for line in lines if line.startswith(("-", "+"))), sep="\n")
    print(f"{counts.total()} mutants:", ", ".join(f"{count} {verdict}" for verdict, count in counts.most_common()))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("area", choices=AREAS)
    parser.add_argument("mutants", nargs="*", help="run only these; * stands for any text")
    parser.add_argument("--folder", type=Path, help="keep the copy and its results here, and go on from them")
    parser.add_argument("--minutes", type=int, default=0, help="stop after this long, and report what has been run")
    given = parser.parse_args()
    area = AREAS[given.area]
    with tempfile.TemporaryDirectory() as temporary:
        folder = (given.folder or Path(temporary)).resolve() / given.area
        if folder.is_relative_to(ROOT):
            parser.error("--folder must be outside the checkout")
        copy_code(area, folder)
        configure(area, folder)
        os.chdir(folder)
        run_mutmut(given.mutants, given.minutes)
        report(area)
        os.chdir(ROOT)


if __name__ == "__main__":
    main()
