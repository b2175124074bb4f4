"""A layout says how to read a file. This package holds it, and applies it with no guessing."""
