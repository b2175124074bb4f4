"""This methodology's catalogs."""

from methodologies.core.glossary import Glossary
from methodologies.core.text import Catalog

say = Catalog("methodologies.chengdu", "chengdu")
planning_text = Catalog("methodologies.chengdu", "planning")
report_text = Catalog("methodologies.chengdu", "report")
GLOSSARY = Glossary("methodologies.tools", "methodologies.tools.incineration", "methodologies.chengdu")
