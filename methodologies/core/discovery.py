"""Finding the crediting methodologies: each is a folder of this package with a ``methodology.py``."""

from functools import cache
from importlib import import_module
from importlib.resources.abc import Traversable
from importlib.util import find_spec
from pkgutil import iter_modules
from typing import Any

import methodologies


@cache
def methodology_folders() -> dict[str, Traversable]:
    """Each folder by its package's name. None is imported, so the vocabulary can read theirs before they need it."""
    packages = [module.name for module in iter_modules(methodologies.__path__, "methodologies.") if module.ispkg]
    folders = {package: _folder(package) for package in sorted(packages)}
    return {package: folder for package, folder in folders.items() if folder.joinpath("methodology.py").is_file()}


def _folder(package: str) -> Traversable:
    spec: Any = find_spec(package)
    folder: Traversable = spec.loader.get_resource_reader(package).files()
    return folder


def report_packages(package: str) -> list[str]:
    """Where a methodology's templates and report wording are: its package, then any that its ``BUILDS_ON`` names."""
    return [package, *getattr(import_module(package), "BUILDS_ON", ())] if package else []
