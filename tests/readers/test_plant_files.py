"""Files that the reader's authors did not design, through the command line, and again from the stored layout."""

import re

import pytest

from tests.readers.truths import TRUTHS, assert_true_to, plant_file, stored_by_month

#: The one fact that a file lacks.
NEEDS = {plant_file("ordinary", 36): ["--density", "0.84"]}
REFUSED = [plant_file("misread", number) for number in (7, 8, 13)]


def short_name(path):
    return f"{path.parent.name}-{path.name[:2]}"


@pytest.mark.parametrize("path", [path for path in TRUTHS if path not in REFUSED], ids=short_name)
def test_a_file_gives_what_its_author_wrote_into_it(cli, recent, path):
    truth = TRUTHS[path]
    said = cli("import", recent, path, *NEEDS.get(path, truth.get("options", []))).output
    assert_true_to(path, cli, recent)
    assert re.search(truth.get("must_say", ""), said.replace(path.name, ""), re.IGNORECASE)
    assert cli.json("audit", "--originals")["passed"]


@pytest.mark.parametrize("path", REFUSED, ids=short_name)
def test_a_file_that_cannot_be_right_is_refused_with_its_cause(cli, recent, path):
    said = cli("import", recent, path, code=1).stderr
    assert re.search(TRUTHS[path]["must_say"], said.replace(path.name, ""), re.IGNORECASE)
    assert stored_by_month(cli, recent) == {}
