"""The tiny plant at each stage of review, as steps for `prepared`.

By eq. 2, 5 and 13, its year y reduces 11,475 × (1 − e^(−0.185 y)) + 2,663.46 − 216.42 t: 4,385.1 t and then 5,995.9 t.
Each MWh that it buys takes 0.5257 t off.
"""

import mrv
from tests.plant import settings, stored_plant
from tests.support import sql

FIRST, SECOND = 4385, 5995


def two_years(db, _folder):
    stored_plant(db, settings(2))


def submit_first(db, _folder):
    mrv.submit(db, "p", 1)


def submit_second(db, _folder):
    mrv.submit(db, "p", 2)


def verify_first(db, _folder):
    mrv.verify(verifier(db), "p", 1)


def verify_second(db, _folder):
    mrv.verify(verifier(db), "p", 2)


def issue_first(db, _folder):
    mrv.issue(db, "p", 1, "A-1")


DRAFT = (two_years,)
ONE_SUBMITTED = (*DRAFT, submit_first)
BOTH_SUBMITTED = (*ONE_SUBMITTED, submit_second)
ONE_VERIFIED = (*BOTH_SUBMITTED, verify_first)
BOTH_VERIFIED = (*ONE_VERIFIED, verify_second)
ONE_ISSUED = (*BOTH_VERIFIED, issue_first)


def verifier(db):
    return db.as_user("verifier")


def states(db):
    """By year, from the last step stored. A year that has taken no step is left out."""
    return dict(sql(db.name, "SELECT year, state FROM steps WHERE project = 'p' ORDER BY id"))


def buy(db, month, mwh):
    mrv.record(db, "p", "electricity_purchased", month, mwh, reason="an invoice")
