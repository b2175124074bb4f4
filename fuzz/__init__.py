"""Fuzzing of the parsers. See README.md."""
