"""No file can take the server down: what happens when the process that reads one crashes, hangs or swells."""

import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from dataclasses import replace
from functools import partial

import psutil
import pytest

import mrv
from methodologies.core.problems import Refusal
from mrv.auth.users import add_user, grant
from mrv.store.snapshot import load_snapshot
from mrv.web import isolation
from mrv.web.app import create_app
from mrv.web.uploads import Staging
from mrv.web.workers import pool
from mrv.web.workers.limits import Limits
from mrv.web.workers.pool import POOL, Busy, Pool
from mrv.web.workers.protocol import Job
from tests.readers.truths import RECENT_PLANT
from tests.support import ROOT
from tests.web import mishaps
from tests.web.support import PASSWORD, Visitor, upload

HOME = "/projects/recent"
CRASHED = "The program that reads files failed on this one"


def report(month=1):
    return f"月份,入炉量(t)\n2021-{month:02},5\n"


def send(visitor, *names):
    files = [upload(name, report(month)) for month, name in enumerate(names, 1)]
    return visitor.open(f"{HOME}/imports").press("Read the files", file=files)


def limit(app, **limits):
    site = app.extensions["mrv"]
    app.extensions["mrv"] = replace(site, limits=replace(site.limits, **limits))


def events(db):
    with db.reading() as session:
        return load_snapshot(session, "recent").head.number


def do(worker, work, *args):
    return worker.do(Job(work, args, {}, "en", Limits(60, 1000))).value


def eventually(condition):
    for _ in range(1200):
        if condition():
            return True
        time.sleep(0.1)
    return False


def has_ended(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() == psutil.STATUS_ZOMBIE
    return True


@pytest.fixture
def recent(plant):
    mrv.add_project(plant, RECENT_PLANT)
    grant(plant, "owner", "recent", "owner")


@pytest.fixture
def unlucky(monkeypatch):
    """From when it is called, a file meets what its name says."""

    def job(work, *more):
        return Job(partial(mishaps.unluckily, work), *more)

    return lambda: monkeypatch.setattr(isolation, "Job", job)


@pytest.mark.parametrize(
    ("name", "limits", "said"),
    [
        ("crash-reading.csv", {}, CRASHED),
        ("panic-reading.csv", {}, CRASHED),
        ("spin-reading.csv", {"seconds": 3}, "The 3 seconds that the server allows for reading ran out at this file"),
        ("swell-reading.csv", {"megabytes": 500}, "for reading (500 MB) ran out at this file"),
    ],
)
def test_the_refusal_names_the_file_and_the_others_can_go_on(recent, app, owner, unlucky, name, limits, said):
    unlucky()
    send(owner, "warming.csv")
    usual = app.extensions["mrv"]
    limit(app, **limits)
    page = send(owner, "a.csv", name, "c.csv")
    (notice,) = page.texts('//*[@class="notice bad"]/p')
    assert (page.status, notice.startswith(name), said in notice, "Nothing was stored" in notice) == (422, *[True] * 3)
    app.extensions["mrv"] = usual
    aside = owner.open(page.path, method="POST", data={"csrf_token": owner.csrf_token, "set_aside": "1"})
    assert "2 new" in aside.text
    listing = aside.press("Confirm the import").text
    assert ("I2" in listing, f"{name} could not be read, and was not imported" in listing) == (True, True)


def test_a_crash_under_the_lock_stores_nothing_and_leaves_no_lock(db, unlucky, caplog):
    mrv.add_project(db, RECENT_PLANT)
    add_user(db, "owner", PASSWORD)
    grant(db, "owner", "recent", "owner")
    owner, before = Visitor(create_app(db), "owner"), events(db)
    preview = send(owner, "a.csv", "abort-storing.csv")
    unlucky()
    page = preview.press("Confirm the import")
    assert (page.status, f"abort-storing.csv: {CRASHED}" in page.text, events(db)) == (422, True, before)
    assert "'abort-storing.csv', sent by 'owner': exit code" in caplog.text
    mrv.record(db, "recent", "diesel", "2021-03", 5, unit="t", source="a ledger")
    assert events(db) == before + 1
    assert "I1" in send(owner, "a.csv").press("Confirm the import").text
    assert mrv.audit(db, "recent").passed


def test_a_crash_in_the_commit_is_not_said_to_have_stored_nothing(recent, owner, unlucky):
    unlucky()
    page = send(owner, "crash-committing.csv").press("Confirm the import")
    assert ("either all of it is stored or none is" in page.text, "Nothing was stored" in page.text) == (True, False)


def test_the_grids_and_earlier_answers_are_read_in_a_worker_too(recent, owner, unlucky):
    send(owner, "crash-reading.csv").press("Confirm the import")
    grid = owner.open(f"{send(owner, 'crash-reading.csv').path}/files/0?at=B1")
    grid.press("Apply")
    unlucky()
    for page in (owner.open(grid.path), owner.open(f"{HOME}/imports/I1/sheet"), send(owner, "crash-reading.csv")):
        assert (page.status, f"crash-reading.csv: {CRASHED}" in page.text) == (422, True)
    assert "crash-reading.csv：读取程序处理该文件时出错" in owner.open(f"{grid.path}?lang=zh").text
    assert owner.open(f"{HOME}/imports/I1/original").response.data == report().encode()


def test_a_real_file_that_needs_too_much_memory(recent, app, owner):
    """A small page whose cells, with no mishap arranged, take hundreds of megabytes."""
    POOL.stop()  # One that earlier tests have used may be that large already.
    limit(app, megabytes=200)
    page = "<table>" + ("<tr>" + "<td>1" * 20) * 19_000
    refused = owner.open(f"{HOME}/imports").press("Read the files", file=[upload("big.xls", page)])
    assert "big.xls: The memory that the server allows for reading (200 MB) ran out" in refused.text


def test_others_work_while_a_file_hangs(recent, app, owner, unlucky):
    unlucky()
    other = Visitor(app, "owner")
    with ThreadPoolExecutor(1) as thread:
        hanging = thread.submit(send, owner, "hang-reading.csv")
        try:
            assert eventually(lambda: POOL._users)
            assert "I1" in send(other, "a.csv").press("Confirm the import").text
            assert not hanging.done()
        finally:
            POOL.stop()
    assert hanging.result().status == 422


class Idle:
    """Stands in for a worker where only the counting is tested."""

    is_alive, megabytes = True, 0


def test_no_user_takes_every_worker_and_no_crowd_every_thread(monkeypatch):
    monkeypatch.setattr(pool, "Worker", Idle)
    own = Pool()

    def borrow(user):
        with own.lent_to(user):
            return user

    with ThreadPoolExecutor(pool.MOST_WAITING) as threads, ExitStack() as held:
        for _ in range(pool.MOST_PER_USER):
            held.enter_context(own.lent_to("greedy"))
        waiting = [threads.submit(borrow, "greedy") for _ in range(pool.MOST_WAITING)]
        assert eventually(lambda: own._waiting == pool.MOST_WAITING)
        held.enter_context(own.lent_to("other"))
        with pytest.raises(Busy):
            borrow("third")
    assert [each.result() for each in waiting] == ["greedy"] * pool.MOST_WAITING


def test_a_busy_server_says_so_and_keeps_the_upload(recent, owner, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pool, "MOST_WORKERS", 0)
        patch.setattr(pool, "WAIT_SECONDS", 0.01)
        page = send(owner, "a.csv")
    assert (page.status, page.response.headers["Retry-After"], "Try again" in page.text) == (503, "60", True)
    assert "1 new" in owner.open(page.path).text


def test_a_worker_is_kept_warm_and_one_that_died_idle_is_replaced():
    def pid():
        with POOL.lent_to("owner") as worker:
            return do(worker, mishaps.chatter)

    first = pid()
    assert first == pid() != os.getpid()
    psutil.Process(first).kill()
    assert eventually(lambda: not POOL._idle[-1].is_alive)
    assert pid() != first


_SERVER = """
import sys
from mrv.web.uploads import Staging
from mrv.web.workers.limits import Limits
from mrv.web.workers.pool import POOL
from mrv.web.workers.protocol import Job
from tests.web import mishaps

staging = Staging()
with POOL.lent_to("owner") as worker:
    worker.do(Job(mishaps.chatter, (), {}, "en", Limits(100, 1000)))
    mishap, path, seconds = sys.argv[1:]
    worker.do(Job(mishaps.report_then, (getattr(mishaps, mishap), path), {}, "en", Limits(int(seconds), 1000)))
"""


@pytest.mark.parametrize(("mishap", "seconds"), [("hang", "600"), ("spin", "3")])
def test_nothing_outlives_a_server_that_is_killed(tmp_path, monkeypatch, mishap, seconds):
    noted, environment = tmp_path / "pid", os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", _SERVER, mishap, noted, seconds], cwd=ROOT, env=environment) as server:
        assert eventually(noted.exists)
        server.kill()
    assert eventually(lambda: has_ended(int(noted.read_text(encoding="utf-8"))))
    (abandoned,) = tmp_path.glob("mrv-uploads-*")
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    living = [Staging(), Staging()]
    assert (abandoned.exists(), len(list(tmp_path.glob("mrv-uploads-*")))) == (False, len(living))


def test_the_limits_can_be_set(plant, monkeypatch):
    monkeypatch.setenv("MRV_READ_SECONDS", "900")
    assert create_app(plant).extensions["mrv"].limits == Limits(900, 2048)
    monkeypatch.setenv("MRV_READ_MEGABYTES", "2 GB")
    with pytest.raises(Refusal, match="MRV_READ_MEGABYTES is “2 GB”, but must be a whole number"):
        create_app(plant)
