"""One module for each parser. Each has `SEEDS`, `WORDS` to splice into them, and `check`, which raises on a fault."""

NAMES = ("dates", "numbers", "units", "delimited", "markup", "layouts", "bundles")
