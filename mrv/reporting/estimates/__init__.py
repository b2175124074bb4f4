"""An estimate as tables, charts and a report."""
