"""The tables of weighbridge tickets, of how imports overlap, and of how a project's files are read."""

from datetime import date
from typing import Any

from sqlalchemy import BigInteger
from sqlalchemy.orm import Mapped, mapped_column

from mrv.store.models import Base, ChainedRow


class TicketRow(Base):
    """One weighing. Weights are in grams, and `time` in seconds since 1970 on the plant's own clock.

    An import's tickets of one day have consecutive ids, which its `TicketTotalRow` gives, so no index is needed.
    Only a `kind` of ``waste`` counts. `checksum` tells which ticket of an altered day it was.
    """

    __tablename__ = "tickets"
    # No foreign key: checking one for each ticket would double the time of an import into PostgreSQL.
    __table_args__: Any = {"sqlite_with_rowid": False}  # noqa: RUF012
    project: Mapped[str] = mapped_column(primary_key=True)
    id: Mapped[int] = mapped_column(primary_key=True)
    import_id: Mapped[int]
    sheet: Mapped[str]
    row: Mapped[int]
    number: Mapped[str]
    time: Mapped[int] = mapped_column(BigInteger)
    vehicle: Mapped[str]
    cargo: Mapped[str]
    kind: Mapped[str]
    gross: Mapped[int | None] = mapped_column(BigInteger)
    tare: Mapped[int | None] = mapped_column(BigInteger)
    net: Mapped[int] = mapped_column(BigInteger)
    checksum: Mapped[int]


class TicketTotalRow(ChainedRow):
    """The waste on one import's tickets of one day. Accounting reads these, and never the tickets.

    `digest` is the hash of those `tickets`, from `first_id` on, which brings them into the event chain.

    Where they replace earlier ones, it is as in a ledger. Each of the `reversals` takes an earlier load's weight off
    `grams`, and is itself one of `loads`: the number of loads changes by ``loads - 2 * reversals``.
    `notes` is JSON, of ticket ids: those that are ``replaced``, those whose ``weights`` do not add up, and the pairs
    that were weighed ``twice``.
    """

    __tablename__ = "ticket_totals"
    import_id: Mapped[int]
    day: Mapped[date]
    loads: Mapped[int]
    grams: Mapped[int] = mapped_column(BigInteger)
    digest: Mapped[str]
    first_id: Mapped[int]
    tickets: Mapped[int]
    reversals: Mapped[int]
    notes: Mapped[str | None]


class OverlapRow(ChainedRow):
    """An import left out `skipped` records or tickets that an earlier one holds, and `replaced` some of its tickets."""

    __tablename__ = "import_overlaps"
    import_id: Mapped[int]
    earlier_id: Mapped[int]
    skipped: Mapped[int]
    replaced: Mapped[int]


class MappingRow(ChainedRow):
    """What a label or a cargo means in this project. The latest for a label counts."""

    __tablename__ = "mappings"
    label: Mapped[str]
    meaning: Mapped[str]


class ImportLayoutRow(ChainedRow):
    """The layout that an import was read with, as JSON."""

    __tablename__ = "import_layouts"
    import_id: Mapped[int]
    content: Mapped[str]


class LayoutRow(ChainedRow):
    """A layout that the project remembers, as JSON. The latest of a name counts, and one with no content removes it."""

    __tablename__ = "layouts"
    name: Mapped[str]
    content: Mapped[str | None]
