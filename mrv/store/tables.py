"""Every table, for the code that must know them all: migrations, backup, audit and bundles."""

from mrv.store import account_models, import_models, models, review_models

__all__ = ["ENTRIES", "METADATA", "account_models", "import_models", "models", "review_models"]

METADATA = models.Base.metadata

#: The tables whose rows the event chain covers one by one, by name.
ENTRIES: dict[str, type[models.ChainedRow]] = {
    mapper.class_.__tablename__: mapper.class_
    for mapper in sorted(models.Base.registry.mappers, key=lambda mapper: mapper.class_.__tablename__)
    if issubclass(mapper.class_, models.ChainedRow)
}
