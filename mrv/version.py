"""The software's version, which submissions and bundles record."""

VERSION = "0.2.0"
