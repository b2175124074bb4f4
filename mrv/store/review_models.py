"""The tables of review: a year's steps, findings, evidence and meters."""

from datetime import date
from decimal import Decimal

from sqlalchemy.orm import Mapped

from mrv.store.models import ChainedRow


class StepRow(ChainedRow):
    """A year's move into `state`. `last_day` is the year's own, and `sha256` names its frozen state's file."""

    __tablename__ = "steps"
    year: Mapped[int]
    action: Mapped[str]
    state: Mapped[str]
    last_day: Mapped[date]
    sha256: Mapped[str | None]
    tonnes: Mapped[int | None]
    note: Mapped[str]


class IssuanceRow(ChainedRow):
    """The authority's issuance for a year. It stands whatever is corrected later.

    `repaid` is what it held back for an excess that another year was issued.
    """

    __tablename__ = "issuances"
    year: Mapped[int]
    tonnes: Mapped[int]
    repaid: Mapped[int]
    reference: Mapped[str]


class FindingRow(ChainedRow):
    """A verifier's finding. `subject` is a record's reference, a symbol, or empty. `month` is as ``2019-03``."""

    __tablename__ = "findings"
    year: Mapped[int]
    kind: Mapped[str]
    subject: Mapped[str]
    text: Mapped[str]
    month: Mapped[str | None]


class ReplyRow(ChainedRow):
    """An answer to a finding, or the note that closes it. `evidence` is references, with spaces."""

    __tablename__ = "replies"
    finding_id: Mapped[int]
    text: Mapped[str]
    closes: Mapped[bool]
    evidence: Mapped[str | None]


class EvidenceRow(ChainedRow):
    """A document attached to one record, import, parameter, setting, declaration or meter."""

    __tablename__ = "evidence"
    subject: Mapped[str]
    name: Mapped[str]
    sha256: Mapped[str]
    note: Mapped[str]


class MeterRow(ChainedRow):
    """A version of a meter: the latest with its name counts. `max_error` is in per cent."""

    __tablename__ = "meters"
    name: Mapped[str]
    reading: Mapped[str]
    max_error: Mapped[Decimal]
    first_day: Mapped[date | None]
    last_day: Mapped[date | None]


class CalibrationRow(ChainedRow):
    """A calibration: the latest for a meter and first day counts. `error` is what it found, in per cent."""

    __tablename__ = "calibrations"
    meter: Mapped[str]
    first_day: Mapped[date]
    last_day: Mapped[date]
    error: Mapped[Decimal | None]
    certificate: Mapped[str]
    withdrawn: Mapped[bool]


class FlagNoteRow(ChainedRow):
    """An answer to a flag, its acceptance, or the finding that it became. `evidence` is references, with spaces."""

    __tablename__ = "flag_notes"
    flag: Mapped[str]
    basis: Mapped[str]
    act: Mapped[str]
    text: Mapped[str]
    evidence: Mapped[str]
    finding_id: Mapped[int | None]
