"""CDM ACM0022, version 03.0, "Alternative waste treatment processes": its incineration branch."""

BUILDS_ON = ("methodologies.tools.incineration",)
