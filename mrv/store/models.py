"""The tables of the event chain and of monitoring data.

Nothing is updated or deleted, but for a chain's own length and head. Keys are counted per project under the
project's write lock, so rows move between databases as they are.
"""

from datetime import date
from decimal import Decimal
from typing import Any, ClassVar

from sqlalchemy import Dialect, ForeignKey, LargeBinary, MetaData, Text, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column


class Exact(TypeDecorator[Decimal]):
    """A decimal kept as its digits: SQLite would store `Numeric` as a float."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: Decimal | None, dialect: Dialect) -> str | None:
        return None if value is None else str(value)

    def process_result_value(self, value: str | None, dialect: Dialect) -> Decimal | None:
        return None if value is None else Decimal(value)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {str: Text, Decimal: Exact, bytes: LargeBinary}


class ChainRow(Base):
    """One project's chain of events: how long it is, and the hash of its last event."""

    __tablename__ = "chains"
    project: Mapped[str] = mapped_column(primary_key=True)
    length: Mapped[int]
    head: Mapped[str]


class EventRow(Base):
    """One change. `detail` is JSON, and so is `digests`: each row's hash, by table and id."""

    __tablename__ = "events"
    project: Mapped[str] = mapped_column(ForeignKey("chains.project"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[str]
    user: Mapped[str]
    action: Mapped[str]
    reason: Mapped[str]
    detail: Mapped[str]
    digests: Mapped[str] = mapped_column(deferred=True)
    previous: Mapped[str]
    hash: Mapped[str]


class ChainedRow(Base):
    """A row that an event wrote, and whose hash that event holds."""

    __abstract__ = True
    project: Mapped[str] = mapped_column(ForeignKey("chains.project"), primary_key=True, sort_order=-1)
    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)
    event: Mapped[int] = mapped_column(sort_order=-1)


class SettingsRow(ChainedRow):
    """A version of the project file, as JSON. The latest counts."""

    __tablename__ = "settings"
    content: Mapped[str]


class FileRow(ChainedRow):
    """A file kept by its hash. Its bytes are in `file_parts`."""

    __tablename__ = "files"
    sha256: Mapped[str]
    parts: Mapped[int]


class FilePartRow(Base):
    """A zlib-compressed piece of a file. The file's SHA-256 vouches for it."""

    __tablename__ = "file_parts"
    project: Mapped[str] = mapped_column(ForeignKey("chains.project"), primary_key=True)
    file_id: Mapped[int] = mapped_column(primary_key=True)
    part: Mapped[int] = mapped_column(primary_key=True)
    data: Mapped[bytes]


class ImportRow(ChainedRow):
    """One imported file. `options` is JSON: how the user said to read it."""

    __tablename__ = "imports"
    name: Mapped[str]
    sha256: Mapped[str]
    options: Mapped[str]


class WithdrawalRow(ChainedRow):
    """From here on, one `record`, or all that an import stored, no longer counts.

    `record` is the reference of a reading, a sample, a piece of evidence or a declared gap.
    """

    __tablename__ = "withdrawals"
    import_id: Mapped[int | None]
    record: Mapped[str | None]


class RecordEntry(ChainedRow):
    """A record with its origin. Of those with one key, the latest that is not withdrawn counts."""

    __abstract__ = True
    import_id: Mapped[int | None]
    file: Mapped[str]
    sheet: Mapped[str]
    cell: Mapped[str]
    source: Mapped[str]


class ReadingRow(RecordEntry):
    """A `mrv.records.Reading`. `invoices` is JSON, or NULL if there are none."""

    __tablename__ = "readings"
    name: Mapped[str]
    first_day: Mapped[date]
    last_day: Mapped[date]
    kind: Mapped[str]
    value: Mapped[Decimal]
    typed: Mapped[str]
    typed_unit: Mapped[str]
    estimated: Mapped[bool]
    invoices: Mapped[str | None]


class GapRow(ChainedRow):
    """A `mrv.store.gaps.DeclaredGap`. `readings` is JSON."""

    __tablename__ = "gaps"
    first_day: Mapped[date]
    last_day: Mapped[date]
    readings: Mapped[str]


class SampleRow(RecordEntry):
    """A `mrv.records.Sample`. `shares` and `cells` are JSON."""

    __tablename__ = "samples"
    day: Mapped[date]
    name: Mapped[str]
    point: Mapped[str]
    shares: Mapped[str]
    cells: Mapped[str]
