"""What each release stored must open, whole, in every later one.

A folder in tests/data/released holds a database and a bundle as that version wrote them, with the made-up
`carryover` case taken through review, and what the version printed of them. Never regenerate one.
"""

import hashlib
import json
import shutil

import pytest

import mrv
from mrv.auth.users import authenticate
from tests.support import DATA

RELEASES = pytest.mark.parametrize("release", sorted((DATA / "released").iterdir()), ids=lambda path: path.name)
P = "carryover"


def printed(release):
    return json.loads((release / "printed.json").read_text(encoding="utf-8"))


def contains(now, then):
    """Later versions may add keys, but keep every one, and its value."""
    if isinstance(then, dict):
        return all(key in now and contains(now[key], value) for key, value in then.items())
    if isinstance(then, list):
        return len(now) == len(then) and all(map(contains, now, then))
    return now == (pytest.approx(then) if isinstance(then, float) else then)


@RELEASES
def test_its_database_opens_whole_and_works_on(release, db, cli_on_both, tmp_path):
    shutil.copy(release / "mrv.db", tmp_path / "copy.db")
    db.restore(tmp_path / "copy.db")
    then = printed(release)
    assert [
        command for command, output in then.items() if not contains(cli_on_both.json(*command.split()), output)
    ] == []
    assert authenticate(db, "clerk", "a made-up password").roles == {P: "owner"}
    cli_on_both("evidence", "get", P, "E1", "-o", "evidence")
    assert (
        hashlib.sha256((tmp_path / "evidence").read_bytes()).hexdigest()
        == then[f"evidence list {P}"]["evidence"][0]["sha256"]
    )
    cli_on_both("report", P, "--year", 3, "-o", "frozen.html")
    assert f"{then[f'calc {P}']['years'][2]['issuable']:,}" in (tmp_path / "frozen.html").read_text(encoding="utf-8")
    mrv.submit(db, P, 4)
    cli_on_both("audit", "--head", then[f"status {P}"]["head"])


@RELEASES
def test_its_database_file_opens_in_place(release, cli):
    shutil.copy(release / "mrv.db", cli.database)
    assert contains(cli.json("calc", P), printed(release)[f"calc {P}"])


@RELEASES
def test_its_bundle_passes_the_audit(release, cli):
    assert cli.json("audit", release / "bundle.zip", "--head", printed(release)[f"status {P}"]["head"])["passed"]
