"""From a file's bytes to its sheets, whatever program saved it."""
