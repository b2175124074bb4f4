"""This methodology's catalogs."""

from methodologies.core.glossary import Glossary
from methodologies.core.text import Catalog

say = Catalog("methodologies.chengdu", "chengdu")
interpretation = Catalog("methodologies.chengdu", "interpretation")
GLOSSARY = Glossary("methodologies.chengdu")
