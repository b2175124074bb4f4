"""What this methodology's data files declare."""

from methodologies.core.glossary import Glossary
from methodologies.core.text import Catalog, packaged_toml
from methodologies.tools.incineration.rules import Rules
from methodologies.vocabulary import COMMON_READINGS

PACKAGE = "methodologies.acm0022"

say = Catalog(PACKAGE, "acm0022")
report_text = Catalog(PACKAGE, "report")
GLOSSARY = Glossary("methodologies.tools", "methodologies.tools.incineration", PACKAGE)

RULES = Rules("acm0022", PACKAGE, say, GLOSSARY, {"anaerobic": 28, "partly_flared": 29, "fully_flared": 30, "slip": 31})

#: An incinerator has no pretreatment temperature to keep to.
READING_NAMES = (
    *(name for name in COMMON_READINGS if name != "pretreatment_temperature"),
    *packaged_toml(PACKAGE, "readings.toml"),
)
USUAL_READINGS = ("waste_fed", "electricity_generated", "electricity_exported", "electricity_purchased", "diesel")
