"""This package's catalogs."""

from methodologies.core.text import Catalog

PACKAGE = "methodologies.tools.incineration"

say = Catalog(PACKAGE, "incineration")
interpretation = Catalog(PACKAGE, "interpretation")
planning_text = Catalog(PACKAGE, "planning")
report_text = Catalog(PACKAGE, "report")
