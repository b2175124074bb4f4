"""A forecast and an uncertainty run as tables and charts."""
