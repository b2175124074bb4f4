"""Kill imports and submissions at random points: `python -m tests.faults.kill_at_random --help`.

After each kill, the database must hold all of the change or none of it, pass its audit, and let the command run again.
"""

import argparse
import gc
import os
import random
import shutil
import tempfile
import uuid
from collections import Counter
from contextlib import ExitStack
from datetime import date
from functools import cache
from pathlib import Path
from unittest.mock import patch

from sqlalchemy import create_engine, text

import mrv
from mrv.store.engine import make_engine, url_of
from mrv.store.tables import METADATA
from tests.faults.killing import Stage, kill, run, stretches_of
from tests.plant import settings, stored_plant
from tests.support import ticket_file

#: Points are aimed in these shares. Drawn evenly over time, few would fall in the write, which is short.
AIM = {Stage.BEFORE_THE_WRITE: 10, Stage.DURING_THE_WRITE: 50, Stage.IN_THE_COMMIT: 25, Stage.AFTER_THE_COMMIT: 15}


class SqliteCopy:
    """A database that can be put back as `original` is."""

    name = "SQLite"

    def __init__(self, original):
        self._original = original
        self.location = str(original.with_name("killed.db"))

    def reset(self):
        for file in self._original.parent.glob("killed.db*"):
            file.unlink()
        shutil.copy(self._original, self.location)

    def settle(self, db):
        with db.reading() as session:
            assert session.scalar(text("PRAGMA quick_check")) == "ok"


class PostgresCopy:
    name = "PostgreSQL"

    def __init__(self, original, server, stack):
        engine = create_engine(url_of(server), isolation_level="AUTOCOMMIT")
        stack.callback(engine.dispose)
        self._execute = stack.enter_context(engine.connect()).exec_driver_sql
        self._template, self._killed = (f"mrv_kill_{uuid.uuid4().hex}" for _ in range(2))
        template, self.location = (
            engine.url.set(database=name).render_as_string(hide_password=False)
            for name in (self._template, self._killed)
        )
        for name in (self._template, self._killed):
            self._execute(f"CREATE DATABASE {name}")
            stack.callback(self._execute, f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")
        with mrv.Database(template, "owner") as db:
            db.restore(original)

    def reset(self):
        self._execute(f"DROP DATABASE {self._killed} WITH (FORCE)")
        self._execute(f"CREATE DATABASE {self._killed} TEMPLATE {self._template}")

    def settle(self, db):
        """The server may still be carrying out the dead client's commit. Its lock is free once it has finished."""
        with db.together("p"):
            pass


class Trial:
    """One command on one kind of database. Rows are counted before it and after an undisturbed run."""

    def __init__(self, copy, command):
        self.copy, self.command = copy, command
        self._args = ["--db", copy.location, "--user", "owner", "--lang", "en", *command]
        self._db = mrv.Database(copy.location, "owner")
        copy.reset()
        self._nothing = self._rows()
        # This also loads all that the command needs, so that the forked ones start warm.
        undisturbed = run(self._args)
        assert undisturbed.exit_code == 0, undisturbed.output
        self._all = self._rows()
        assert self._all != self._nothing
        copy.reset()
        self._stretches = stretches_of(self._args)

    def kill_once(self, chance):
        """The stage of the death, and whether the change was stored. A run that outlives its point does not count."""
        stage = None
        while stage is None:
            (aim,) = chance.choices(list(AIM), list(AIM.values()))
            within = [stretch for stretch in self._stretches if stretch.stage == aim]
            (stretch,) = chance.choices(within, [stretch.seconds for stretch in within])
            self.copy.reset()
            stage = kill(self._args, stretch.mark, chance.random() * stretch.seconds)
        try:
            return stage, self.check(stage)
        except Exception as error:
            error.add_note(f"mrv {' '.join(self.command)} on {self.copy.name} died {stage.name}, in {stretch}")
            raise

    def check(self, stage):
        self.copy.settle(self._db)
        audit = mrv.audit(self._db)
        assert audit.passed, audit.faults
        rows = self._rows()
        assert rows in (self._nothing, self._all), f"a part was stored: {rows}"
        is_stored = rows == self._all
        assert stage == Stage.IN_THE_COMMIT or is_stored == (stage == Stage.AFTER_THE_COMMIT)
        again = run(self._args)
        is_submitted_already = is_stored and self.command[0] == "submit"
        assert again.exit_code == (1 if is_submitted_already else 0), again.output
        assert not is_submitted_already or "submitted" in again.output, again.output
        assert self._rows() == self._all, "running it again did not store it exactly once"
        return is_stored

    def _rows(self):
        """It closes the database, so that no connection is open when the next process is forked."""
        with self._db, self._db.reading() as session:
            return {name: session.scalar(text(f"SELECT count(*) FROM {name}")) for name in METADATA.tables}


def made_up_plant(folder):
    """Its database, and the commands to kill."""
    with mrv.Database(folder / "original.db", "owner") as db:
        stored_plant(db, settings(crediting_end=date(2020, 6, 30)))
    tickets, fuel, correction = ticket_file(folder / "tickets.csv", 12), folder / "fuel.csv", folder / "correction.csv"
    fuel.write_text("month,lpg (t)\n2019-01,1\n2019-02,2\n", encoding="utf-8")
    correction.write_text("month,diesel (t)\n2019-01,3\n2019-02,4\n", encoding="utf-8")
    return folder / "original.db", [
        ["import", "p", str(tickets), str(fuel)],
        ["submit", "p", "--year", "1"],
        ["import", "p", str(correction), "--replace", "--reason", "corrected"],
        ["submit", "p", "--year", "1-2"],
    ]


def kill_at_random(points, seed, server=None):
    """Yields the database, the command, the stage and whether it was stored, for each kill that passed its checks."""
    with ExitStack() as stack:
        # An engine that is used again need not compile its SQL again. Its connections are new each time.
        stack.enter_context(patch("mrv.store.database.make_engine", cache(make_engine)))
        original, commands = made_up_plant(Path(stack.enter_context(tempfile.TemporaryDirectory())))
        on_sqlite = on_server = [Trial(SqliteCopy(original), command) for command in commands]
        if server:
            copy = PostgresCopy(original, server, stack)
            on_server = [Trial(copy, command) for command in commands]
        # A forked process then need not copy the memory that the collector would walk through.
        gc.freeze()
        stack.callback(gc.unfreeze)
        for point in range(points):
            turn, command = divmod(point, len(commands))
            trial = (on_server if turn % 10 == 0 else on_sqlite)[command]
            yield trial.copy.name, trial.command[0], *trial.kill_once(random.Random(f"{seed}/{point}"))


def main():
    parser = argparse.ArgumentParser(description=__doc__, epilog="With MRV_TEST_POSTGRES, a tenth are on that server.")
    parser.add_argument("--points", type=int, default=1000)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    if not hasattr(os, "fork"):
        parser.error("this needs a system that can fork, such as Linux")
    counts = Counter()
    for outcome in kill_at_random(options.points, options.seed, os.environ.get("MRV_TEST_POSTGRES")):
        counts[outcome] += 1
        if counts.total() % 50 == 0 or counts.total() == options.points:
            show(counts)


def show(counts):
    for (database, command, stage, is_stored), number in sorted(counts.items()):
        when, kept = stage.name.lower().replace("_", " "), "all" if is_stored else "nothing"
        print(f"{number:5}  {database:10}  {command}  killed {when:16}  {kept} stored")
    print(f"{counts.total()} kills so far, and each passed its checks.\n", flush=True)


if __name__ == "__main__":
    main()
