"""What this methodology declares as data: its key, wording, symbols, readings and defaults."""

from methodologies.core.glossary import Glossary
from methodologies.core.text import Catalog, packaged_toml
from methodologies.tools.defaults import read_defaults

KEY = "boiler-heat"
PACKAGE = "methodologies.boiler"
READING_NAMES = ("waste_received", "diesel", "heat_exported")

say = Catalog(PACKAGE, "boiler")
report_text = Catalog(PACKAGE, "report")
GLOSSARY = Glossary(PACKAGE)
DEFAULTS = read_defaults(packaged_toml(PACKAGE, "parameters.toml"), say)
