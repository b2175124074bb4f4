"""Putting data in: projects, imported files, typed records, meters and evidence."""
