"""What pyproject.toml puts in the wheel. `.ci/run` builds one, and compares it with the files that git tracks."""

import shutil
import subprocess
import tomllib

import pytest

from tests.support import ROOT, program

SETUPTOOLS = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["tool"]["setuptools"]


def packed(root):
    patterns = SETUPTOOLS["package-data"]
    return {
        file.relative_to(root).as_posix()
        for package, folder in SETUPTOOLS["package-dir"].items()
        for pattern in patterns["*"] + patterns.get(package, [])
        for file in (root / folder).glob(pattern)
        if file.is_file()
    }


def test_every_tracked_file_goes_in():
    if not (ROOT / ".git").exists():
        pytest.skip("needs a git checkout")
    command = [program("git"), "ls-files", "-z", *SETUPTOOLS["package-dir"].values()]
    tracked = subprocess.check_output(command, cwd=ROOT, encoding="utf-8").split("\0")
    left_out = {name for name in tracked if (ROOT / name).is_file()} - packed(ROOT)
    assert (len(tracked) > 400, left_out) == (True, set()), "name them in pyproject.toml's package-data"


def test_a_stray_file_stays_out(tmp_path):
    shutil.copytree(ROOT / "mrv" / "web", tmp_path / "mrv" / "web")
    before = packed(tmp_path)
    for stray in ("stray.db", "tickets.csv", "report.html", "web/static/月报.xlsx", "web/templates/base.html.orig"):
        (tmp_path / "mrv" / stray).touch()
    assert ("mrv/web/templates/base.html" in before, packed(tmp_path)) == (True, before)
