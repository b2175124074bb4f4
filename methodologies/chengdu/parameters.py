"""The parameters of one calculation."""

from methodologies.chengdu.defaults import picked_row
from methodologies.chengdu.project import setting
from methodologies.chengdu.wording import say
from methodologies.core.text import Text, joined
from methodologies.tools.defaults import Default
from methodologies.tools.parameters import ProjectParameters


class Parameters(ProjectParameters):
    """With the table of the stack's CH4 factors, whose row no single setting picks."""

    def picked(self, default: Default) -> tuple[str, Text]:
        if default.by != "stack":
            return super().picked(default)
        row = picked_row(default, self.project.settings)
        operation, _, bed = row.rpartition("_")
        return row, joined([setting("operation").choices[operation], say(f"bed.{bed}")])
