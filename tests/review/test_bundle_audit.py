"""A bundle's manifest and results, each forged in a way that only one check notices."""

import hashlib
import json
import warnings
import zipfile

import pytest

import mrv
from mrv.review import bundle_audit
from tests.plant import settings
from tests.prepared import prepared, refused

RESULT = "results/calc.json"


def fill(db, folder):
    mrv.add_project(db, settings())
    (folder / "fuel.csv").write_text("month,diesel (t)\n2019-01,1", encoding="utf-8")
    mrv.import_files(db, "p", [folder / "fuel.csv"])


_EXPORTED = {}


class Bundle:
    """Its `members` and its `manifest` may be edited before it is written."""

    def __init__(self, folder):
        self.path = folder / "p.zip"
        if not _EXPORTED:
            with prepared(fill) as db:
                mrv.export_bundle(db, "p", self.path)
            with zipfile.ZipFile(self.path) as archive:
                _EXPORTED.update({name: archive.read(name) for name in archive.namelist()})
        self.members = dict(_EXPORTED)
        self.manifest = json.loads(self.members.pop("manifest.json"))

    def forge(self, name, content):
        """With the manifest made to match."""
        self.members[name] = content
        self.manifest["members"][name] = hashlib.sha256(content).hexdigest()

    def written(self, *first):
        with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(self.path, "w") as archive:
            for name, content in [*first, *self.members.items(), ("manifest.json", json.dumps(self.manifest))]:
                archive.writestr(name, content)
        return self.path

    def faults(self, *first):
        result = mrv.audit_bundle(self.written(*first))
        assert ("bundle_recomputed" in [note.code for note in result.notes]) == result.passed
        return [(fault.message.code, fault.place) for fault in result.faults]


@pytest.fixture
def bundle(tmp_path):
    return Bundle(tmp_path)


def test_a_bundle_that_was_unpacked_and_zipped_again_with_its_folders_passes(bundle):
    assert bundle.faults(("records/", b"")) == []


def test_members_that_the_manifest_does_not_describe_are_each_named(bundle):
    bundle.members |= {"README.txt": b"Trust us", "extra.txt": b"slipped in"}
    del bundle.members[RESULT]
    assert bundle.faults(("results/monthly.csv", b"what a person would open")) == [
        ("twice", "results/monthly.csv"),
        ("member.edited", "README.txt"),
        ("member.missing", RESULT),
        ("member.added", "extra.txt"),
    ]


def test_a_manifest_must_name_the_head_of_its_records(bundle):
    bundle.manifest["head"] = "0" * 64
    assert bundle.faults() == [("other_head", "manifest.json")]


def test_a_table_that_cannot_be_read_fails_the_audit(bundle):
    bundle.forge("records/readings.csv", bundle.members["records/readings.csv"].replace(b"2019-01-01", b"soon"))
    assert bundle.faults() == [("member.unreadable", "records/readings.csv")]


def test_forged_results_are_each_noticed(bundle):
    result = json.loads(bundle.members[RESULT])
    result["years"][0]["issuable"] = 7
    del result["eligible"], result["years"][0]["vintages"]
    bundle.forge(RESULT, json.dumps(result).encode("utf-8"))
    bundle.forge("results/monthly.csv", b"")
    assert [str(fault) for fault in mrv.audit_bundle(bundle.written()).faults] == [
        "results/monthly.csv: it was edited after the bundle was written.",
        f"{RESULT}: it has eligible = None, but the records give True.",
        f"{RESULT}: it has issuable_Y1 = 7, but the records give 0.",
    ]


@pytest.mark.parametrize("content", [b"[]", b'{"years": 1}'])
def test_results_of_another_shape_are_a_fault_and_no_crash(bundle, content):
    bundle.forge(RESULT, content)
    assert set(bundle.faults()) == {("result_differs", RESULT)}


def test_a_result_that_states_a_figure_twice_is_not_believed(bundle):
    bundle.forge(RESULT, bundle.members[RESULT].replace(b'"issuable": ', b'"issuable": 9, "issuable": '))
    assert set(bundle.faults()) == {("result_differs", RESULT)}


@pytest.mark.parametrize(
    ("change", "code"),
    [({"format": 2}, "bundle_newer"), ({"schema": "9999_later"}, "bundle_newer"), ({"members": []}, "no_manifest")],
)
def test_a_manifest_that_this_version_cannot_follow_is_refused(bundle, change, code):
    bundle.manifest |= change
    assert refused(mrv.audit_bundle, bundle.written()) == [code]


def test_a_bundle_that_unpacks_to_too_much_is_refused(bundle, monkeypatch):
    monkeypatch.setattr(bundle_audit, "MOST_GIGABYTES", 1e-6)
    assert refused(mrv.audit_bundle, bundle.written()) == ["too_large"]
