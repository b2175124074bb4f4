"""The names that are Chengdu's own, read from its declarations so that a new one is covered at once."""

import re

from methodologies.chengdu import methodology
from methodologies.core.glossary import Glossary
from methodologies.core.project import DECLARATIONS, PARAMETERS, SOURCES
from methodologies.core.text import packaged_toml
from methodologies.vocabulary import POINTS, READINGS

_SETTINGS = {setting.key: setting for setting in methodology.settings()}
_COMMON_SETTINGS = {*packaged_toml("methodologies.core", "settings.toml"), DECLARATIONS, PARAMETERS, SOURCES}

SYMBOLS = set(methodology.GLOSSARY.symbols()) - set(Glossary().symbols())
SETTINGS = (_SETTINGS.keys() - _COMMON_SETTINGS) | {field.key for field in _SETTINGS[DECLARATIONS].fields}
#: The vocabulary has a few of the same words, such as wastewater.
NAMES = (SYMBOLS | SETTINGS) - {*READINGS, *POINTS}

#: Those that cannot be taken for an ordinary word, letter or unit.
UNMISTAKABLE = {name for name in NAMES if "_" in name or (name.isupper() and len(name) > 2)}
_SCHEME = "(?i:chengdu)|成都|碳惠天府|Central China|华中|CDCER|1 ?% ?(?:rule|规则)|50 ?% ?(?:check|limit|检查)"
ANYWHERE = re.compile(rf"(?<![A-Za-z0-9_])(?:{'|'.join(sorted(UNMISTAKABLE))})(?![A-Za-z0-9_])|{_SCHEME}")
