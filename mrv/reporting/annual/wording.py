"""This package's catalog."""

from methodologies.core.text import Catalog

say = Catalog("mrv.reporting.annual", "annual")
