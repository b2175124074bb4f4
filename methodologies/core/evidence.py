"""What a project's settings assert, and documents may therefore be attached to."""

from collections.abc import Collection

from methodologies.core.project import DECLARATIONS, PARAMETERS, Project
from methodologies.core.text import Text

#: For each kind of subject, the label of each by its key. ``declaration:lawful`` names one.
Subjects = dict[str, dict[str, Text]]


def evidence_subjects(project: Project) -> Subjects:
    """Each declaration, plain setting and settable parameter that the project's methodology declares."""
    declared = project.declared
    declarations = declared[DECLARATIONS].fields if DECLARATIONS in declared else ()
    return {
        "declaration": {field.key: field.label for field in declarations},
        "setting": {key: setting.label for key, setting in declared.items() if not setting.fields},
        "parameter": settable_parameters(project),
    }


def asserted(project: Project, parameters_read: Collection[str]) -> Subjects:
    """Those that a result rests on: own parameters that it read, settings that cite a source, and declarations."""
    keys = {
        "parameter": [entry["name"] for entry in project.own_parameters if entry["name"] in parameters_read],
        "setting": [key for key in project.sources if key in project.settings],
        "declaration": [key for key, is_made in project.declarations.items() if is_made],
    }
    labels = evidence_subjects(project)
    return {kind: {key: labels[kind][key] for key in named} for kind, named in keys.items()}


def settable_parameters(project: Project) -> dict[str, Text]:
    """The label of each parameter to which the project may give its own value."""
    if PARAMETERS not in project.declared:
        return {}
    return next(dict(field.choices) for field in project.declared[PARAMETERS].fields if field.key == "name")
