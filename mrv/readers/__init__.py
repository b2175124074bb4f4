"""Files to checked records. Nothing here knows the database."""
