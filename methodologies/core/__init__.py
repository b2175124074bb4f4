"""The engine: terms, wording, settings and results. It knows no methodology's rules."""
