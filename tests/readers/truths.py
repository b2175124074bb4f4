"""The made-up plant files, and what their authors computed from the figures that they wrote into them.

`ordinary` and `blind` were written by models that had not seen the reader. `blind` holds the files of later sets
that it did not read rightly at the first try. Each file of `misread` follows a public bug report or a published layout.
"""

import json
from collections import defaultdict
from datetime import date

import pytest

from tests.support import PLANT, case_settings

RECENT_PLANT = case_settings(
    "carryover", id="recent", crediting_start=date(2020, 1, 1), crediting_end=date(2021, 12, 31)
)
TRUTHS = {
    PLANT / folder / name: truth
    for folder in ("ordinary", "misread", "blind")
    for name, truth in json.loads((PLANT / folder / "truth.json").read_text(encoding="utf-8")).items()
}


def plant_file(folder, number):
    (path,) = [path for path in TRUTHS if path.parent.name == folder and path.name.startswith(f"{number:02d}")]
    return path


def stored_by_month(cli, project):
    """A span goes under the month of its last day, and COD is the plain mean, as in the truths."""
    values = defaultdict(list)
    for each in cli.json("records", project)["readings"]:
        if each["status"] == "current":
            values[each["reading"], each["period"].split("/")[-1][:7], each["kind"]].append(float(each["value"]))
    for ticket in cli.json("tickets", project, "--counted", "--limit", 10**6)["tickets"]:
        values["waste_received", ticket["time"][:7], "tickets"].append(ticket["net_kg"] / 1000)
    return {key: sum(own) / (len(own) if key[0] == "cod" else 1) for key, own in values.items()}


def assert_true_to(path, cli, project):
    """All that the file holds is stored, and nothing else."""
    truth, stored = TRUTHS[path], stored_by_month(cli, project)
    needed, optional = (
        {(name, month): value for name, months in truth.get(part, {}).items() for month, value in months.items()}
        for part in ("readings", "also_true")
    )
    for (name, month, _kind), value in stored.items():
        true = [each[name, month] for each in (needed, optional) if (name, month) in each]
        assert value in [pytest.approx(each, rel=1e-4) for each in true], (name, month)
    assert {key for key, value in needed.items() if value} <= {key[:2] for key in stored}
    samples = [
        {"date": each["date"], **{waste: float(share) for waste, share in each["shares"].items() if float(share)}}
        for each in cli.json("records", project)["samples"]
    ]
    true_samples = [{key: value for key, value in each.items() if value} for each in truth.get("samples", [])]
    assert len(samples) == len(true_samples)
    for sample in true_samples:
        assert pytest.approx(sample, abs=0.02) in samples
