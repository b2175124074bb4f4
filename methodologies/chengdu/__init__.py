"""Chengdu's 碳惠天府 methodology 能源替代类-03: power from the incineration of municipal solid waste."""

from methodologies.chengdu.calculation import calculate
from methodologies.chengdu.project import read_project

__all__ = ["calculate", "read_project"]

BUILDS_ON = ("methodologies.tools.incineration",)
